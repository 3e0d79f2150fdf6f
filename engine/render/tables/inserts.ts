import { Failure } from '../../core/messages.js';
import { substitute } from '../../core/substitution/substitute.js';
import type { Extract, Table } from './table.js';

/** A report's own text may hold braces that are no insert, and those stay as they are. */
function withDates(text: string, now: number): string {
  return text.replace(/\{[A-Za-z]{4},[^{}]*\}/g, (insert) => {
    try {
      return substitute(insert, { now }, 'text');
    } catch (error) {
      if (error instanceof Failure) return insert;
      throw error;
    }
  });
}

/** Fills the date inserts in a report's titles and column headings. Its rows are data, and are left alone. */
export function withInserts(extract: Extract, now: number): Extract {
  const headed = (table: Table): Table => ({
    ...table,
    columns: table.columns.map((column) => ({ ...column, heading: withDates(column.heading, now) })),
  });
  const { detail, totals, further, other } = extract;
  function* otherRows(): Generator<string[]> {
    for (const row of other?.rows ?? []) yield row.map((text) => withDates(text, now));
  }
  return {
    ...extract,
    detail: headed(detail),
    totals: totals && headed(totals),
    further: further.map(headed),
    other: other && { ...other, rows: { [Symbol.iterator]: otherRows } },
  };
}
