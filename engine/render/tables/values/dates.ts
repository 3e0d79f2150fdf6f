import { remembered } from '../../../core/remembered.js';
import type { DateOrder } from '../settings.js';

/** `named` is a date whose month is a word, and `julian` a year and a day of it. */
export type DateForm = DateOrder | 'named' | 'julian';
export const DATE_FORMS: readonly DateForm[] = ['MDY', 'DMY', 'YMD', 'named', 'julian'];

const MONTH_NAMES = [
  'jan january januar janv janvier ene enero gen gennaio',
  'feb february februar fév févr février febrero febbraio',
  'mar march mär märz mrz mars marzo mrt',
  'apr april avr avril abr abril aprile',
  'may mai mayo mag maggio mei',
  'jun june juni juin junio giu giugno',
  'jul july juli juil juillet julio lug luglio',
  'aug august août ago agosto',
  'sep sept september septembre septiembre set settembre',
  'oct october okt oktober octobre octubre ott ottobre',
  'nov november novembre noviembre',
  'dec december dez dezember déc décembre dic diciembre dicembre',
];
const MONTHS = new Map(MONTH_NAMES.flatMap((names, index) => names.split(' ').map((name) => [name, index + 1])));
const SHORTEST_DATE = 5;
const LONGEST_DATE = 32;
const SEPARATED = /^(\d{1,2}|\d{4})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})$/;
const DAY_FIRST = /^(\d{1,2})[-/. ]{0,2}(\p{L}{3,10})[-/., ]{0,2}(\d{4}|\d\d)$/u;
const MONTH_FIRST = /^(\p{L}{3,10})[-/. ]{1,3}(\d{1,2})[-/, ]{1,2}(\d{4}|\d\d)$/u;
const YEAR_FIRST = /^(\d{4})[-/ ](\p{L}{3,10})[-/ ](\d{1,2})$/u;

/** @compat IBM i reads a two-digit year as 1940 to 2039. */
function yearOf(text: string): number {
  const year = Number(text);
  if (text.length === 2) return year + (year < 40 ? 2000 : 1900);
  return text.length === 4 && year >= 1800 && (year < 2200 || year === 9999) ? year : Number.NaN;
}

function isoOf(yearText = '', month: number | string = '', day: number | string = ''): string | undefined {
  const year = yearOf(yearText);
  if (String(month).length > 2 || String(day).length > 2) return undefined;
  const [monthNumber, dayNumber] = [Number(month), Number(day)];
  if (!(year > 0 && monthNumber >= 1 && monthNumber <= 12 && dayNumber >= 1)) return undefined;
  if (dayNumber > 28 && dayNumber > new Date(Date.UTC(year, monthNumber, 0)).getUTCDate()) return undefined;
  return `${year}-${String(monthNumber).padStart(2, '0')}-${String(dayNumber).padStart(2, '0')}`;
}

function readNamed(text: string): string | undefined {
  if (!/\d$/.test(text) || text.length === SHORTEST_DATE) return undefined;
  const month = (name = ''): number => MONTHS.get(name.toLowerCase()) ?? 0;
  const dayFirst = DAY_FIRST.exec(text);
  if (dayFirst) return isoOf(dayFirst[3], month(dayFirst[2]), dayFirst[1]);
  const monthFirst = MONTH_FIRST.exec(text);
  if (monthFirst) return isoOf(monthFirst[3], month(monthFirst[1]), monthFirst[2]);
  const yearFirst = YEAR_FIRST.exec(text);
  return yearFirst ? isoOf(yearFirst[1], month(yearFirst[2]), yearFirst[3]) : undefined;
}

function readJulian(text: string): string | undefined {
  const [, yearText = '', day] = /^(\d\d|\d{4})[-/.](\d{3})$/.exec(text) ?? [];
  const date = new Date(Date.UTC(yearOf(yearText), 0, Number(day)));
  return date.getUTCFullYear() === yearOf(yearText) ? date.toISOString().slice(0, 10) : undefined;
}

/** The three fields of a date that has no separators. Seven digits are IBM's CYYMMDD. */
function bareFields(text: string, order: DateOrder): (string | undefined)[] {
  if (!/^\d{5,8}$/.test(text)) return [];
  if (order === 'YMD') {
    const year = text.length === 7 ? String(1900 + Number(text.slice(0, 3))) : text.slice(0, -4);
    return [year, text.slice(-4, -2), text.slice(-2)];
  }
  const whole = text.padStart(text.length > 6 ? 8 : 6, '0');
  return [whole.slice(0, 2), whole.slice(2, 4), whole.slice(4)];
}

function dateIn(text: string, form: DateForm): string | undefined {
  if (form === 'named') return readNamed(text);
  if (form === 'julian') return readJulian(text);
  const separated = SEPARATED.exec(text);
  const [first, second, third] = separated ? [separated[1], separated[3], separated[4]] : bareFields(text, form);
  if (form === 'YMD') return isoOf(first, second, third);
  return form === 'MDY' ? isoOf(third, first, second) : isoOf(third, second, first);
}

/** What a text is in each form. A report has few dates, and many times each. */
export const readDates = remembered((text) => DATE_FORMS.map((form) => dateIn(text, form)));

/** The date as 2026-12-21, or nothing if the text is no date of that form. */
export function readDate(text: string, form: DateForm): string | undefined {
  return readDates(text)[DATE_FORMS.indexOf(form)];
}

/** Whether it has the look of a date, which digits alone have not. */
export function looksLikeDate(text: string): boolean {
  if (text.length < SHORTEST_DATE || text.length > LONGEST_DATE) return false;
  return SEPARATED.test(text) || readNamed(text) !== undefined;
}

/** What a program prints for a date field that was never filled. */
export function isEmptyDate(text: string): boolean {
  return /^(0{1,4}([-/.])00?\2(00|0000)|0{6,8}|0|0001-01-01|[/.]\s*[/.])$/.test(text);
}
