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
/** Everything that an edit code or an edit word can put around the digits: before, body, exponent and after. */
const EDITED = new RegExp(
  `^((?:[-+−(<* ]|${CURRENCY})*)([.,]?\\d(?:[\\d.,'’]|[ \\u00a0\\u202f](?=\\d{3}))*)` +
    `([EeD][-+]\\d{1,3})?((?:[-+−)>%* ]|CR|Cr|cr|DR|Dr|dr|DB|${CURRENCY})*)$`,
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
const USUAL = /^(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d*)(?:\.\d+)?-?$/;
const MOST_USUAL_LENGTH = 15;

function withoutCommas(text: string): string {
  let [joined, start] = ['', 0];
  for (let comma = text.indexOf(','); comma >= 0; comma = text.indexOf(',', start)) {
    joined += text.slice(start, comma);
    start = comma + 1;
  }
  return joined + text.slice(start);
}

export function usualNumber(text: string): EditedNumber | undefined {
  if (text.length > MOST_USUAL_LENGTH || !USUAL.test(text)) return undefined;
  const isNegative = text.endsWith('-');
  const printed = isNegative ? text.slice(0, -1) : text;
  const unsigned = withoutCommas(printed);
  const point = printed.indexOf('.');
  return {
    plain: isNegative ? `-${unsigned}` : unsigned,
    decimals: point < 0 ? 0 : printed.length - point - 1,
    digits: point < 0 ? unsigned.length : unsigned.length - 1,
    isGrouped: unsigned.length < printed.length,
    hasLeadingZero: false,
    isScientific: false,
    isPercent: false,
    currency: '',
    sign: isNegative ? '-' : '',
  };
}

/** Reads a number as a report prints it, or gives nothing. */
export function readNumber(text: string, mark: DecimalMark): EditedNumber | undefined {
  const usual = mark === '.' ? usualNumber(text) : undefined;
  if (usual) return usual;
  if (mark === ',' && /\.\d\d?-?$/.test(text)) return undefined;
  const edited = EDITED.exec(text);
  if (!edited) return undefined;
  const [, before = '', body = '', exponent = '', after = ''] = edited;
  const parts = BODIES[mark].exec(body);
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
