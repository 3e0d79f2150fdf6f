import type { DecimalMark } from '../settings.js';

export interface EditedNumber {
  /** Digits with an optional minus, point and exponent. It is text so that no digit is lost. */
  plain: string;
  decimals: number;
  /** How many digits a spreadsheet must hold. */
  digits: number;
  isGrouped: boolean;
  hasLeadingZero: boolean;
  isScientific: boolean;
  isPercent: boolean;
  currency: string;
  /** How it showed that it is negative. */
  sign: '' | '-' | 'CR' | '(';
}

const CURRENCY = 'R\\$|[A-Z]{0,2}\\$|[€£¥₹₩₪¤]|EUR|USD|GBP|CHF|CAD|AUD|JPY|SEK|NOK|DKK|PLN|kr\\.?|zł|Kč';
/** Everything that an edit code or an edit word can put around the digits. */
const EDITED = new RegExp(
  `^(?<before>(?:[-+−(<* ]|${CURRENCY})*)(?<body>[.,]?\\d(?:[\\d.,'’]|[ \\u00a0\\u202f](?=\\d{3}))*)` +
    `(?<exponent>[EeD][-+]\\d{1,3})?(?<after>(?:[-+−)>%* ]|CR|Cr|cr|DR|Dr|dr|DB|${CURRENCY})*)$`,
);
const CURRENCY_SIGN = new RegExp(CURRENCY);
const BODIES: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|0\d{0,2}(?:,\d{3})+(?=\.))(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+|0\d{0,2}(?:\.\d{3})+(?=,))(?:,(\d+))?$/,
};

function signOf(before: string, after: string): EditedNumber['sign'] | undefined {
  const marks = before + after;
  if (marks === '') return '';
  const isOpened = /[(<]/.test(before);
  if (isOpened !== /[)>]/.test(after) || (marks.match(/[-+−(<]|CR/gi)?.length ?? 0) > 1) return undefined;
  if (isOpened) return '(';
  if (/CR/i.test(after)) return 'CR';
  return /[-−]/.test(marks) ? '-' : '';
}

/** Most numbers are like 1,234.50- and need none of the rest. */
const USUAL = /^([1-9]\d{0,2}(?:,\d{3})+|[1-9]\d*)(?:\.(\d+))?(-?)$/;
const MOST_USUAL_LENGTH = 15;

function usualNumber([, grouped = '', fraction = '', minus]: RegExpExecArray): EditedNumber {
  const isGrouped = grouped.includes(',');
  const whole = isGrouped ? grouped.replaceAll(',', '') : grouped;
  return {
    plain: fraction ? `${minus}${whole}.${fraction}` : minus + whole,
    decimals: fraction.length,
    digits: whole.length + fraction.length,
    isGrouped,
    hasLeadingZero: false,
    isScientific: false,
    isPercent: false,
    currency: '',
    sign: minus ? '-' : '',
  };
}

/** Reads a number as a report prints it, or gives nothing. */
export function readNumber(text: string, mark: DecimalMark): EditedNumber | undefined {
  const usual = mark === '.' && text.length <= MOST_USUAL_LENGTH ? USUAL.exec(text) : null;
  if (usual) return usualNumber(usual);
  if (mark === ',' && /\.\d\d?-?$/.test(text)) return undefined;
  const { before = '', body = '', exponent = '', after = '' } = EDITED.exec(text)?.groups ?? {};
  const parts = body ? BODIES[mark].exec(body) : null;
  const sign = signOf(before, after);
  if (!parts || sign === undefined) return undefined;
  const [, grouped = '', fraction = ''] = parts;
  const written = grouped.replace(/\D/g, '');
  const whole = written.replace(/^0+/, '');
  const significant = (whole + fraction.replace(/0+$/, '')).replace(/^0+/, '');
  const minus = sign && significant ? '-' : '';
  return {
    plain: `${minus}${whole || '0'}${fraction && `.${fraction}`}${exponent.replace(/[eD]/, 'E')}`,
    decimals: fraction.length,
    digits: significant.length,
    isGrouped: written.length < grouped.length,
    hasLeadingZero: written.length > 1 && written.startsWith('0'),
    isScientific: exponent !== '',
    isPercent: after.includes('%'),
    currency: CURRENCY_SIGN.exec(before + after)?.[0] ?? '',
    sign,
  };
}

export function isNumber(text: string): boolean {
  if (USUAL.test(text)) return true;
  return EDITED.test(text) && (readNumber(text, '.') ?? readNumber(text, ',')) !== undefined;
}
