import { formatDate, localTime } from '../../core/dates.js';
import { quote } from '../syntax.js';
import { scalar } from './scalars.js';
import type { ValueType } from './value-type.js';

const DATE_FORMS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  /^(?<year>(?:19|2\d)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<month>\d\d?)[-/.](?<day>\d\d?)[-/.](?<year>\d\d|\d{4})$/,
  /^(?<month>\d\d)(?<day>\d\d)(?<year>\d\d|\d{4})$/,
];

function readDate(text: string): string | undefined {
  const parts = DATE_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year = '', month = '', day = '' } = parts;
  // @compat IBM i reads a year of two digits as one from 1940 to 2039.
  const century = year.length === 4 ? '' : Number(year) < 40 ? '20' : '19';
  const date = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return formatDate(localTime(date, '12:00:00')) === date ? date : undefined;
}

/** A day, held as 2026-12-21. It may also be written month first, as IBM i does by default. */
export const calendarDate: ValueType<string> = scalar({
  hint: 'Date',
  length: 10,
  expected: 'a date such as 2026-12-31, or month first as in 12/31/26 and 123126',
  read: ({ text }) => readDate(text),
});

/** A time of day, held as 09:30:00. */
export const timeOfDay: ValueType<string> = scalar({
  hint: 'Time',
  length: 10,
  expected: 'a time such as 0930, 093000 or 09:30',
  read({ text }) {
    const parts = /^(\d\d?):(\d\d)(?::(\d\d))?$/.exec(text) ?? /^(\d\d)(\d\d)(\d\d)?$/.exec(text);
    if (!parts) return undefined;
    const [, hours = '', minutes = '', seconds = '00'] = parts;
    const isValid = Number(hours) < 24 && Number(minutes) < 60 && Number(seconds) < 60;
    return isValid ? `${hours.padStart(2, '0')}:${minutes}:${seconds}` : undefined;
  },
  format: quote,
});
