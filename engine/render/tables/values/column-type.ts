import type { DecimalMark, TableSettings } from '../settings.js';
import { type DateForm, isEmptyDate, readDate } from './dates.js';
import type { Evidence } from './evidence.js';
import { type EditedNumber, readNumber } from './numbers.js';

export interface NumberType {
  kind: 'number';
  mark: DecimalMark;
  decimals: number;
  isGrouped: boolean;
  isScientific: boolean;
  isPercent: boolean;
  currency: string;
  sign: EditedNumber['sign'];
}

export type ColumnType = { kind: 'text' } | NumberType | { kind: 'date'; form: DateForm };

export const TEXT: ColumnType = { kind: 'text' };

/** `long` is a number with more digits than a spreadsheet or a double holds. */
export interface Value {
  kind: 'blank' | 'text' | 'number' | 'long' | 'date';
  text: string;
}

const BLANK: Value = { kind: 'blank', text: '' };
const MOST_DIGITS = 15;
/** The share of its values that must read as numbers or dates for a column to be of that type. The rest stay text. */
const MOST = 0.8;
const IDENTIFIER =
  /#|\b(no|nr|nbr|num|number|id|code|ref|account|acct|customer|cust|vendor|supplier|invoice|item|part|sku|zip|postcode|plz|phone|tel|ean|upc|ssn|serial|konto|kunde|artikel|beleg)\b|(nummer|nr)\b/i;
const MEASURE = /\b(of|qty|quantity|count|total|amount|amt|value|balance|price|cost|days|units|sum|weight)\b/i;
const ORDER_NAMES: Partial<Record<DateForm, string>> = {
  MDY: 'month/day/year',
  DMY: 'day/month/year',
  YMD: 'year/month/day',
};

/** Reads one cell as its column's type. What does not read so is kept as text. */
export function readValue(text: string, type: ColumnType): Value {
  if (text === '') return BLANK;
  if (type.kind === 'date') {
    const date = readDate(text, type.form);
    if (date) return { kind: 'date', text: date };
    if (isEmptyDate(text) || /^[-–—]+$/.test(text)) return BLANK;
  } else if (type.kind === 'number') {
    const number = readNumber(text, type.mark);
    if (number) return { kind: number.digits > MOST_DIGITS ? 'long' : 'number', text: number.plain };
    if (/^[-–—]+$/.test(text)) return BLANK;
  }
  return { kind: 'text', text };
}

/** The forms that read the most of a column's values, if that is enough to make it a column of dates. */
function dateForms({ dates, count, emptyDates, bare }: Evidence): DateForm[] {
  const best = Math.max(0, ...[...dates.values()].map((seen) => seen.count));
  if (best === 0 || best < (count - emptyDates) * (bare > emptyDates ? 1 : MOST)) return [];
  return [...dates].filter(([, seen]) => seen.count === best).map(([form]) => form);
}

/** Chooses between forms that all fit. `why` is given when the choice could be wrong. */
function chooseForm(column: Evidence, told: DateForm[], settings: TableSettings): { form: DateForm; why?: string } {
  const forms = dateForms(column);
  const [first = 'MDY'] = forms;
  if (forms.length === 1) return { form: first };
  const sibling = told.find((form) => forms.includes(form));
  if (sibling) return { form: sibling, why: 'like the other dates' };
  const job = settings.dateOrder ?? 'MDY';
  const isDotted = column.dottedDates > 0 && forms.includes('DMY');
  if (forms.includes('MDY') && forms.includes('DMY')) {
    if (isDotted && job === 'MDY') return { form: 'DMY', why: 'as dates with full stops are' };
    return forms.includes(job) ? { form: job, why: "the job's date format" } : { form: 'MDY', why: 'by default' };
  }
  if (job === 'YMD') return { form: job, why: "the job's date format" };
  // Day and month are clear, and the year is at one end or the other. A report's dates lie close together.
  const yearsSpanned = (form: DateForm): number => {
    const { first: from = '', last = '' } = column.dates.get(form) ?? {};
    return Number.parseInt(last, 10) - Number.parseInt(from, 10);
  };
  const isYearFirst = !isDotted && first !== job && yearsSpanned('YMD') + 2 < yearsSpanned(first);
  return isYearFirst ? { form: 'YMD', why: 'which keeps them closest' } : { form: first };
}

function markOf({ numbers }: Evidence): DecimalMark | undefined {
  if (numbers['.'].count === numbers[','].count) return undefined;
  return numbers['.'].count > numbers[','].count ? '.' : ',';
}

function numberType(column: Evidence, mark: DecimalMark): ColumnType {
  const { count, decimals, isGrouped, isScientific, percents, currencies, sign } = column.numbers[mark];
  if (count === 0 || count < column.count * MOST || column.hasLongDigits || column.dialled > count / 2) return TEXT;
  const isNamed = IDENTIFIER.test(column.heading) && !MEASURE.test(column.heading);
  if (column.hasLeadingZero && decimals === 0 && sign === '') return TEXT;
  // Account 1000.10 is not account 1000.1, and one code with a letter in it shows that the others are codes too.
  if (isNamed && sign === '' && currencies.size === 0 && (decimals === 0 ? !isGrouped : column.hasLeadingZero)) {
    return TEXT;
  }
  if (column.bare === count && count < column.count && !MEASURE.test(column.heading)) return TEXT;
  // To drop the signs of several currencies would make unlike amounts look alike.
  if (currencies.size > 1) return TEXT;
  const [currency = ''] = currencies;
  return { kind: 'number', mark, decimals, isGrouped, isScientific, isPercent: percents === count, currency, sign };
}

/** Types each column from all of its values. Where those leave a doubt, the other columns settle it. */
export function decideTypes(columns: Evidence[], settings: TableSettings, warn: (text: string) => void): ColumnType[] {
  const told = columns.flatMap((column) => {
    const forms = dateForms(column);
    const ordered = forms.filter((form) => form !== 'YMD');
    if (ordered.length === 1 && forms.length === 2) return [chooseForm(column, [], settings).form];
    return forms.length === 1 ? forms : [];
  });
  const marks = columns.filter((column) => numberType(column, markOf(column) ?? '.') !== TEXT).map(markOf);
  const votes = (mark: DecimalMark): number => marks.filter((vote) => vote === mark).length;
  const hasDottedDates = columns.some((column) => column.dottedDates > 0 && dateForms(column).length > 0);
  const usualMark = votes(',') > votes('.') || (votes('.') === 0 && hasDottedDates) ? ',' : '.';

  return columns.map((column) => {
    const forms = dateForms(column);
    if (forms.length === 0) return numberType(column, settings.decimalMark ?? markOf(column) ?? usualMark);
    const { form, why } = chooseForm(column, forms.length === 2 && forms.includes('YMD') ? [] : told, settings);
    if (why) warn(`The dates in ${column.heading || 'a column'} are ambiguous: read as ${ORDER_NAMES[form]}, ${why}.`);
    return { kind: 'date', form };
  });
}
