import type { Table } from '../table.js';
import { readValue, type Value } from '../values/column-type.js';

function jsonOf({ kind, text }: Value): string {
  if (kind === 'blank') return 'null';
  return kind === 'number' ? text : JSON.stringify(text);
}

/** An array with one object for each row, keyed by the headings. */
export function* json({ columns, rows }: Table): Generator<string> {
  const keys = columns.map(({ heading }) => JSON.stringify(heading));
  let separator = '';
  yield '[';
  for (const row of rows) {
    const members = columns.map(({ type }, index) => `${keys[index]}:${jsonOf(readValue(row[index] ?? '', type))}`);
    yield `${separator}\n{${members.join(',')}}`;
    separator = ',';
  }
  yield '\n]\n';
}
