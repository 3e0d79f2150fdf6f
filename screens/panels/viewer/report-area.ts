import { sliceColumns, widthOf } from '../../../engine/core/text.js';
import type { Place } from '../../../engine/spool/report/find.js';
import { CAUTION, type Canvas, HEADING, LEGEND, type Point, type Style, TEXT } from '../../display/canvas.js';
import { type Row, ruler } from './layout.js';

/** Columns of one line that are drawn in another style. */
export interface Mark {
  column: number;
  width: number;
  style: Partial<Style>;
}

export interface AreaShape {
  /** The screen column of the first column shown. */
  start: number;
  width: number;
  /** The first column of the report that is shown after the frozen ones. */
  left: number;
  frozenColumns: number;
}

const ROW_STYLES: Record<Row['kind'], Style> = {
  text: TEXT,
  overprint: CAUTION,
  special: { colour: 'turquoise' },
  hex: LEGEND,
  break: LEGEND,
};
const ROW_SIGNS: Partial<Record<Row['kind'], string>> = { overprint: 'O', special: 'S' };

/** The part of the screen that shows the report. It maps between places in the report and points on the screen. */
export class ReportArea {
  private readonly drawn = new Map<number, Row>();

  constructor(
    private readonly canvas: Canvas,
    private readonly shape: AreaShape,
  ) {}

  /** The runs of report columns that a row shows, each with the screen column at which it starts. */
  private segments(offset: number): { first: number; width: number; at: number }[] {
    const { start, width, left, frozenColumns } = this.shape;
    const moving = { first: left + offset, width: width - frozenColumns, at: start + frozenColumns };
    return frozenColumns > 0 ? [{ first: 1, width: frozenColumns, at: start }, moving] : [moving];
  }

  drawRuler(screenRow: number): void {
    for (const { first, width, at } of this.segments(0)) this.canvas.put(screenRow, at, ruler(first, width), LEGEND);
    this.canvas.restyle({ row: screenRow, column: this.shape.start, width: this.shape.frozenColumns }, HEADING);
  }

  drawBreak(screenRow: number, row: Row, character: string): void {
    const label = `${character.repeat(3)} Page ${row.page + 1} `;
    this.canvas.put(screenRow, this.shape.start, label.padEnd(this.shape.width, character), LEGEND);
  }

  drawRow(screenRow: number, row: Row, marks: readonly Mark[]): void {
    const { canvas } = this;
    canvas.put(screenRow, 1, ROW_SIGNS[row.kind] ?? '', HEADING);
    if (row.kind === 'special') return void canvas.put(screenRow, this.shape.start + 1, row.text, ROW_STYLES.special);
    if (row.kind === 'text') this.drawn.set(screenRow, row);
    const asPrinted = row.runs
      .filter(({ bold, underline, overprint }) => (bold || underline) && !overprint)
      .map(({ column, text, bold, underline }) => ({
        column,
        width: widthOf(text),
        style: bold ? { ...HEADING, bold, underline } : { underline },
      }));
    for (const { first, width, at } of this.segments(row.offset)) {
      canvas.put(screenRow, at, sliceColumns(row.text, first - 1, first - 1 + width), ROW_STYLES[row.kind]);
      for (const mark of [...asPrinted, ...marks]) {
        const [from, to] = [Math.max(mark.column, first), Math.min(mark.column + mark.width, first + width)];
        canvas.restyle({ row: screenRow, column: at + from - first, width: to - from }, mark.style);
      }
    }
  }

  placeAt({ row: screenRow, column }: Point): Place | undefined {
    const row = this.drawn.get(screenRow);
    const segment = row && this.segments(row.offset).findLast(({ at }) => at <= Math.max(column, this.shape.start));
    return segment && { page: row.page, line: row.line, column: segment.first + Math.max(0, column - segment.at) };
  }

  pointOf({ page, line, column }: Place): Point | undefined {
    for (const [screenRow, row] of this.drawn) {
      const segment = this.segments(row.offset).find(({ first, width }) => column >= first && column < first + width);
      if (segment && row.page === page && row.line === line)
        return { row: screenRow, column: segment.at + column - segment.first };
    }
    return undefined;
  }
}
