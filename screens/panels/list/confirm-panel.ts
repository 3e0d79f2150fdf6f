import { type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import type { Workstation } from '../../workstation.js';
import { drawMore } from '../legend.js';
import { Panel } from '../panel.js';
import type { PlacedColumn } from './list-screen.js';
import { drawCells, drawHeadings } from './table.js';

export interface Confirmation<Row> {
  title: string;
  /** Such as "4=Delete". */
  choices: string;
  rows: { option: string; row: Row }[];
  columns(width: number): PlacedColumn<Row>[];
}

const FIRST_ROW = 8;

/** The rows of a list that a destructive option is about to act on. Enter agrees. */
export class ConfirmPanel<Row> extends Panel {
  private top = 0;
  private height = 1;

  constructor(
    ui: Workstation,
    private readonly confirmation: Confirmation<Row>,
  ) {
    super(ui);
    this.legendLines = 1;
  }

  protected title(): string {
    return this.confirmation.title;
  }

  protected overview(): string[] {
    return [
      'Nothing has been done yet. Enter acts on every row that is listed, on all pages. F12 goes back to the options.',
    ];
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const { choices, rows } = this.confirmation;
    const columns = this.confirmation.columns(canvas.columns);
    this.height = lastRow - FIRST_ROW;
    canvas.put(3, 2, `Press Enter to confirm your choices for ${choices}.`, LEGEND);
    canvas.put(4, 2, 'Press F12 to return to change your choices.', LEGEND);
    canvas.put(FIRST_ROW - 1, 2, 'Opt', HEADING);
    drawHeadings(canvas, columns, FIRST_ROW - 1, lastRow);
    for (const [index, { option, row }] of rows.slice(this.top, this.top + this.height).entries()) {
      canvas.put(FIRST_ROW + index, 2, option.padStart(2));
      drawCells(canvas, columns, FIRST_ROW + index, row);
    }
    drawMore(canvas, lastRow, this.top + this.height < rows.length);
  }

  protected override page(direction: 1 | -1): unknown {
    const top = Math.max(0, this.top + direction * this.height);
    if (top === this.top || top >= this.confirmation.rows.length) return super.page(direction);
    this.top = top;
    return undefined;
  }

  protected enter(): void {
    this.close('done');
  }
}
