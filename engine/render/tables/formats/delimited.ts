import type { Table } from '../table.js';
import { readValue, type Value } from '../values/column-type.js';

/** What a spreadsheet would run as a formula. An apostrophe in front makes it text. */
export const FORMULA_START = /^\s*[=+\-@]/;

export function textField(text: string, separator: ',' | '\t'): string {
  const needsQuotes = separator === ',' ? /[",\r\n]/ : /^"|[\t\r\n]/;
  const safe = FORMULA_START.test(text) ? `'${text}` : text;
  return needsQuotes.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** CSV or TSV: one heading row, then plain numbers, bare identifiers and ISO dates. */
export function* delimited({ columns, rows }: Table, separator: ',' | '\t'): Generator<string> {
  const field = ({ kind, text }: Value): string => (kind === 'text' ? textField(text, separator) : text);
  yield `${columns.map(({ heading }) => field({ kind: 'text', text: heading })).join(separator)}\n`;
  for (const row of rows) {
    yield `${columns.map(({ type }, index) => field(readValue(row[index] ?? '', type))).join(separator)}\n`;
  }
}
