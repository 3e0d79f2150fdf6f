import { fit, printable, widthOf, wrap } from '../../../engine/core/text.js';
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

/** F1 on a value that has been cut shows all of it. */
function helpInFull<Row>(
  canvas: Canvas,
  row: number,
  { heading, start, width, help }: PlacedColumn<Row>,
  text: string,
): void {
  canvas.help(
    { row, column: start, width },
    { title: heading.replace('\n', ' '), paragraphs: [help, `In full\t${text}`] },
  );
}

export function drawCells<Row>(
  canvas: Canvas,
  columns: readonly PlacedColumn<Row>[],
  row: number,
  data: Row,
  style?: (row: Row, column: string) => Style | undefined,
): void {
  for (const column of columns) {
    const text = printable(String(column.value(data)));
    canvas.put(row, column.start, fit(text, column.width, column.align), style?.(data, column.id));
    if (widthOf(text) > column.width) helpInFull(canvas, row, column, text);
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
  for (const column of columns) {
    const { start, width, value } = column;
    const text = printable(String(value(data)));
    const [first = '', ...rest] = wrap(text, width);
    canvas.put(row, start, first);
    if (rest.length === 0) continue;
    canvas.put(row + 1, start, fit(rest.join(' '), width));
    if (rest.length > 1) helpInFull(canvas, row + 1, column, text);
    lines = 2;
  }
  return lines;
}
