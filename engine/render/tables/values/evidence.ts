import { widthOf } from '../../../core/text.js';
import type { DecimalMark } from '../settings.js';
import { DATE_FORMS, type DateForm, isEmptyDate, looksLikeDate, readDates } from './dates.js';
import { type EditedNumber, isNumber, readNumber, usualNumber } from './numbers.js';

const DATE_HEADING =
  /date|datum|fecha|\b(dt|dat|data|dob|due|born|hired|posted|shipped|opened|expires|expiry|fällig)\b|dte?$/i;
/** What stands in for a value that is missing or did not fit. It says nothing about its column. */
const PLACEHOLDER = /^([-–—*#?.+]+|n\/?a|n\.a\.|nil|null|none)$/i;

const [SLASH, ZERO, NINE] = [0x2f, 0x30, 0x39];
/** Such as D12, or "PULLEY 15MM". The second has no year at its end, and is too long for a placeholder. */
const WORDS = /^(?:[A-Z]\d+|[ -~]{4,}[A-Za-z])$/;
const CODE = /^0\d{1,14}$/;
const SHORT_DATE = /^\d\d\/\d\d\/\d\d$/;

/** What a column's values have in common when they are read with one decimal mark. */
export class NumberEvidence {
  count = 0;
  decimals = 0;
  isGrouped = false;
  isScientific = false;
  percents = 0;
  sign: EditedNumber['sign'] = '';
  readonly currencies = new Set<string>();

  add(number: EditedNumber | undefined): void {
    if (!number) return;
    this.count++;
    this.decimals = Math.max(this.decimals, number.decimals);
    this.isGrouped ||= number.isGrouped;
    this.isScientific ||= number.isScientific;
    this.sign ||= number.sign;
    if (number.isPercent) this.percents++;
    if (number.currency) this.currencies.add(number.currency);
  }
}

/** What all the values of one column say about its type, in constant memory. */
export class Evidence {
  longest = 0;
  /** Values that are neither blank nor placeholders. */
  count = 0;
  /** Values that are digits and nothing else. */
  bare = 0;
  hasLeadingZero = false;
  hasLongDigits = false;
  /** Values such as +4420794601, which read as numbers but are for dialling. */
  dialled = 0;
  emptyDates = 0;
  dottedDates = 0;
  readonly numbers: Record<DecimalMark, NumberEvidence> = { '.': new NumberEvidence(), ',': new NumberEvidence() };
  readonly dates = new Map<DateForm, { count: number; first: string; last: string }>();
  private readonly isDateHeading: boolean;
  private last = '';

  constructor(readonly heading: string) {
    this.isDateHeading = DATE_HEADING.test(heading);
  }

  add(text: string): void {
    // A value that is carried down says nothing new.
    if (text === '' || text === this.last) return;
    this.last = text;
    if (this.addUsual(text)) {
      this.longest = Math.max(this.longest, text.length);
      return;
    }
    this.longest = Math.max(this.longest, widthOf(text));
    this.addAny(text);
  }

  /** Shorter ways to the same end as `addAny`, for the kinds of value that most of a report is. */
  private addUsual(text: string): boolean {
    if (text.charCodeAt(2) === SLASH) return this.addShortDate(text);
    if (this.isDateHeading) return false;
    if (text.charCodeAt(0) > NINE) return this.addWords(text);
    return text.charCodeAt(0) === ZERO ? this.addCode(text) : this.addUsualNumber(text);
  }

  private addAny(text: string): void {
    if (PLACEHOLDER.test(text)) return;
    this.count++;
    if (isEmptyDate(text)) this.emptyDates++;
    if (!/\d/.test(text)) return;
    const isBare = /^\d+$/.test(text);
    if (this.isDateHeading || (!isBare && looksLikeDate(text))) this.addDate(text);
    if (isBare) this.bare++;
    if (isBare && text.length > 15) this.hasLongDigits = true;
    if (/^0\d[\d ]*$/.test(text)) this.hasLeadingZero = true;
    if (/^\+\d[\d ]{8,}$/.test(text)) this.dialled++;
    const withPoint = readNumber(text, '.');
    this.numbers['.'].add(withPoint);
    this.numbers[','].add(/[.,]/.test(text) ? readNumber(text, ',') : withPoint);
  }

  private addWords(text: string): boolean {
    if (!WORDS.test(text) || isNumber(text)) return false;
    this.count++;
    return true;
  }

  private addShortDate(text: string): boolean {
    if (!SHORT_DATE.test(text) || text.startsWith('00')) return false;
    this.count++;
    this.addDate(text);
    return true;
  }

  private addCode(text: string): boolean {
    if (!CODE.test(text) || text.endsWith('000000')) return false;
    this.count++;
    this.bare++;
    this.hasLeadingZero = true;
    this.numbers['.'].count++;
    this.numbers[','].count++;
    return true;
  }

  /** Such as 1,234.50-, which can be no date, code or placeholder. */
  private addUsualNumber(text: string): boolean {
    const number = usualNumber(text);
    if (!number) return false;
    const isWhole = number.decimals === 0 && !number.isGrouped;
    this.count++;
    if (isWhole && !number.sign) this.bare++;
    this.numbers['.'].add(number);
    if (isWhole) this.numbers[','].add(number);
    else if (number.decimals === 0 || number.decimals > 2) this.numbers[','].add(readNumber(text, ','));
    return true;
  }

  private addDate(text: string): void {
    if (text.includes('.')) this.dottedDates++;
    const dates = readDates(text);
    for (let index = 0; index < dates.length; index++) {
      const form = DATE_FORMS[index] as DateForm;
      const date = dates[index];
      if (!date) continue;
      const seen = this.dates.get(form);
      if (!seen) {
        this.dates.set(form, { count: 1, first: date, last: date });
        continue;
      }
      seen.count++;
      if (date < seen.first) seen.first = date;
      if (date > seen.last) seen.last = date;
    }
  }
}
