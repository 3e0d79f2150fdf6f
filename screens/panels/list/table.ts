import { fit, printable, wrap } from '../../../engine/core/text.js';
import { type Canvas, HEADING, type Style } from '../../display/canvas.js';
import type { PlacedColumn } from './list-screen.js';

export function headingLines<Row>(columns: readonly PlacedColumn<Row>[]): number {
  return columns.some(({ heading }) => heading.includes('\n')) ? 2 : 1;
}

/** Draws the headings so that they end on `row`, and gives each column its help down to `lastRow`. */
export function drawHeadings<Row>(
  canvas: Canvas,
  columns: readonly PlacedColumn<Row>[],
  row: number,
  lastRow: number,
): void {
  canvas.put(row, 2, 'Opt', HEADING);
  for (const { heading, start, width, align, help } of columns) {
    const lines = heading.split('\n');
    for (const [index, line] of lines.entries())
      canvas.put(row - lines.length + 1 + index, start, fit(line, width, align), HEADING);
    canvas.help(
      { row: row - 1, column: start, width: width + 1, height: lastRow - row + 2 },
      { title: lines.join(' '), paragraphs: [help] },
    );
  }
}

export function drawCells<Row>(
  canvas: Canvas,
  columns: readonly PlacedColumn<Row>[],
  row: number,
  data: Row,
  style?: (row: Row, column: string) => Style | undefined,
): void {
  for (const { id, start, width, align, value } of columns) {
    canvas.put(row, start, fit(printable(String(value(data))), width, align), style?.(data, id));
  }
}

/** Draws a row on one line or, if a cell needs it, two. Returns how many. */
export function drawWrappedCells<Row>(
  canvas: Canvas,
  columns: readonly PlacedColumn<Row>[],
  row: number,
  data: Row,
): number {
  let lines = 1;
  for (const { start, width, value } of columns) {
    const [first = '', ...rest] = wrap(printable(String(value(data))), width);
    canvas.put(row, start, first);
    if (rest.length === 0) continue;
    canvas.put(row + 1, start, fit(rest.join(' '), width));
    lines = 2;
  }
  return lines;
}
