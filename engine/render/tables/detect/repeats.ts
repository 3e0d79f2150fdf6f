import type { Grid } from './grid.js';
import { share } from './statistics.js';

export interface SampleRow {
  cells: string[];
  hasValues: boolean;
  /** A total or a blank line comes before it. */
  opensGroup: boolean;
  opensPage: boolean;
}

/** Whether a column is blank because it would repeat the row above, and not because it has no value. */
function isSuppressed(rows: readonly SampleRow[], index: number): boolean {
  const filled = rows.filter(({ cells }) => cells[index]);
  const blankShare = 1 - filled.length / rows.length;
  if (!rows[0]?.cells[index] || blankShare === 0) return false;
  const values = filled.map(({ cells }) => cells[index] ?? '');
  const repeats = filled.filter(({ opensPage }, at) => !opensPage && values[at] === values[at - 1]);
  if (repeats.length > filled.length / 10 || values.every((value) => !/[\p{L}\d]/u.test(value))) return false;
  const openers = rows.filter(({ opensGroup, opensPage }) => opensGroup && !opensPage);
  const isSpaced = openers.length > rows.length * 0.9;
  if (openers.length > 0 && !isSpaced) return share(openers, ({ cells }) => cells[index]) >= 0.9;
  const isSorted = values.every((value, at) => value.localeCompare(values[at - 1] ?? '', 'en', { numeric: true }) >= 0);
  return blankShare >= (isSorted ? 0.3 : 0.5);
}

/**
 * The columns that are printed only when they change, outermost first. They start at the left: a blank further in
 * is a blank, unless it comes and goes with the column before it.
 */
export function suppressedColumns({ columns, first }: Grid, rows: readonly SampleRow[]): number[] {
  if (!isSuppressed(rows, first)) return [];
  const found = [first];
  for (let index = first + 1; index < columns.length - 1 && columns[index]?.kind !== 'measure'; index++) {
    const outer = found.at(-1) ?? first;
    const goesWithOuter = share(rows, ({ cells }) => Boolean(cells[index]) === Boolean(cells[outer])) >= 0.95;
    const isInner = rows.every(({ cells }) => cells[index] || !cells[outer]) && isSuppressed(rows, index);
    if (!goesWithOuter && !(isInner && share(rows, ({ cells }) => !cells[index]) >= 0.35)) break;
    found.push(index);
  }
  return found;
}

/** Whether each row that lacks the first column finishes a row that lacks values. */
export function hasValuesLast({ first }: Grid, rows: readonly SampleRow[]): boolean {
  const before = rows.filter((_, at) => rows[at + 1] && !rows[at + 1]?.cells[first]);
  return share(before, ({ hasValues }) => !hasValues) >= 0.9;
}
