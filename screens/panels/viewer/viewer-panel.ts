import { counted, Failure, information, warning } from '../../../engine/core/messages.js';
import { sliceColumns, widthOf } from '../../../engine/core/text.js';
import type { Hit } from '../../../engine/spool/report/find.js';
import type { ReportView } from '../../../engine/spool/report/report-view.js';
import { type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import { Field } from '../../display/field.js';
import type { Workstation } from '../../workstation.js';
import { drawMore } from '../legend.js';
import { type KeyAction, Panel } from '../panel.js';
import { type Position, type ReportLine, ReportLines } from './report-lines.js';

const FIRST_ROW = 6;
/** Enough for the tallest terminal, so that a resize needs no reading. */
const LINES_HELD = 150;
const CONTROL_HELP = {
  title: 'Control',
  paragraphs: [
    'P5\tPage 5. P+5 and P-5 go five pages on or back.',
    '+5, -5\tFive lines on or back.',
    'W20\tStarts at column 20. W+5 and W-5 shift the window.',
    'T, B\tThe top, the bottom.',
  ],
};
const FIND_HELP = {
  title: 'Find',
  paragraphs: ['Type some text and press Enter or F16. F16 again finds the next. Letter case does not matter.'],
};

function ruler(first: number, width: number): string {
  const mark = (column: number): string =>
    column === 1 ? '*' : column % 10 === 0 ? String((column / 10) % 10) : column % 5 === 0 ? '+' : '.';
  return Array.from({ length: width }, (_, index) => mark(first + index)).join('');
}

/** DSPSPLF. */
export class ViewerPanel extends Panel {
  private readonly report: ReportLines;
  private readonly control = new Field({ length: 10 });
  private readonly find = new Field({ length: 200 });
  private top: Position = { page: 1, line: 1 };
  private left = 1;
  private lines: ReportLine[] = [];
  private hit: (Hit & { text: string }) | undefined;

  constructor(
    ui: Workstation,
    private readonly view: ReportView,
  ) {
    super(ui);
    this.legendLines = 1;
    this.report = new ReportLines(view);
    for (const text of view.warnings) ui.tell(warning('GBR0605', text));
  }

  private get height(): number {
    return this.ui.display.size.rows - FIRST_ROW - 2;
  }

  private get width(): number {
    return this.ui.display.size.columns - 2;
  }

  protected override async prepare(): Promise<void> {
    this.lines = await this.report.from(this.top, LINES_HELD);
  }

  protected title(): string {
    return this.view.title;
  }

  protected overview(): string[] {
    return ['Shows the report as it would print. Page Down and Page Up move through it, and F19 and F20 across it.'];
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const { top, left, width, height } = this;
    const right = canvas.columns - 25;
    canvas.put(2, canvas.put(2, 2, 'File  . . . . . :   '), this.view.file.name);
    canvas.put(2, right, `Page/Line   ${top.page}/${top.line}`);
    canvas.put(3, 2, 'Control . . . . .');
    canvas.field(3, 22, 10, this.control);
    canvas.help({ row: 3, column: 1, width: right }, CONTROL_HELP);
    canvas.put(3, right, `Columns     ${left} - ${left + width - 1}`);
    canvas.put(4, 2, 'Find  . . . . . .');
    canvas.field(4, 22, right - 24, this.find);
    canvas.help({ row: 4, column: 1, width: right }, FIND_HELP);
    canvas.put(4, right, `Total pages ${this.report.pageCount}`);
    canvas.put(5, 2, ruler(left, width), LEGEND);
    for (const [index, line] of this.lines.slice(0, height).entries()) this.drawLine(canvas, FIRST_ROW + index, line);
    drawMore(canvas, lastRow, this.lines.length > height);
  }

  private drawLine(canvas: Canvas, row: number, { text, runs, page, line }: ReportLine): void {
    const { left, width, hit } = this;
    canvas.put(row, 2, sliceColumns(text, left - 1, left - 1 + width));
    const restyle = (column: number, length: number, style: Parameters<Canvas['restyle']>[1]): void => {
      const [from, to] = [Math.max(column, left), Math.min(column + length, left + width)];
      canvas.restyle({ row, column: from - left + 2, width: to - from }, style);
    };
    for (const { column, text: part, bold, underline } of runs) {
      if (bold || underline) restyle(column, widthOf(part), { underline, ...(bold ? HEADING : {}) });
    }
    if (hit?.page === page && hit.line === line) restyle(hit.column, hit.width, { ...HEADING, reverse: true });
  }

  protected override ownKeys(): KeyAction[] {
    return [
      { key: 'F16', label: 'Find', run: () => this.search() },
      { key: 'F17', label: 'Top', run: () => this.obey('T') },
      { key: 'F18', label: 'Bottom', run: () => this.obey('B') },
      { key: 'F19', label: 'Left', run: () => this.shiftTo(this.left - this.width) },
      { key: 'F20', label: 'Right', run: () => this.shiftRight() },
    ];
  }

  private shiftTo(column: number): void {
    this.left = Math.max(1, column);
  }

  /** It stops where the widest line ends, so that the last columns are seen with as much as fits before them. */
  private shiftRight(): void {
    const furthest = Math.max(...this.lines.map(({ text }) => widthOf(text))) - this.width + 1;
    if (furthest > this.left) this.shiftTo(Math.min(this.left + this.width, furthest));
    else this.ui.tell(information('GBR1030', 'There is nothing further to the right.'));
  }

  protected override async page(direction: 1 | -1): Promise<void> {
    const isAtEnd = direction > 0 ? this.lines.length <= this.height : this.top.page === 1 && this.top.line === 1;
    if (isAtEnd)
      this.ui.tell(information('CPF5203', `Already at the ${direction > 0 ? 'bottom' : 'top'} of the file.`));
    else this.top = await this.report.moved(this.top, direction * this.height);
  }

  protected async enter(): Promise<void> {
    const control = this.control.value.toUpperCase().replaceAll(' ', '');
    this.control.isInError = false;
    if (control) await this.obey(control);
    else if (this.find.value && (this.cursor.field === this.find || this.find.value !== this.hit?.text))
      await this.search();
    else this.close('done');
  }

  private async obey(control: string): Promise<void> {
    const { report } = this;
    const [, kind, sign, digits] = /^([PW]?)([+-]?)(\d{1,7})$/.exec(control) ?? [];
    const amount = Number(digits) * (sign === '-' ? -1 : 1);
    if (control === 'T') this.top = { page: 1, line: 1 };
    else if (control === 'B') this.top = await report.moved(await report.last(), 1 - this.height);
    else if (kind === 'W') this.shiftTo(sign ? this.left + amount : amount);
    else if (kind === 'P') this.toPage(sign ? this.top.page + amount : amount);
    else if (kind === '') this.top = await report.moved(sign ? this.top : { page: this.top.page, line: 0 }, amount);
    else {
      this.control.isInError = true;
      this.control.offer(control);
      throw new Failure('GBR1031', `${control} is not a control. Try P5, +5, W20, T or B.`, {
        cause: 'Control moves about the report.',
        remedy: 'To look for text, use Find.',
      });
    }
    this.control.value = '';
  }

  private toPage(page: number): void {
    const { pageCount } = this.report;
    if (page > pageCount) this.ui.tell(information('GBR1032', `The file has only ${counted(pageCount, 'page')}.`));
    this.top = { page: Math.min(Math.max(page, 1), pageCount), line: 1 };
  }

  private async search(): Promise<void> {
    const text = this.find.value;
    this.cursor.focus(this.find);
    if (!text) return this.ui.tell(information('GBR1033', 'Type the text to find, then press F16.'));
    this.find.offer(text);
    const isShown = this.lines
      .slice(0, this.height)
      .some(({ page, line }) => page === this.hit?.page && line === this.hit.line);
    const after = this.hit?.text === text && isShown ? this.hit : { ...this.top, column: 0 };
    const next = await this.firstHit(text, after);
    const hit = next ?? (await this.firstHit(text, { page: 1, line: 1, column: 0 }));
    this.hit = hit && { ...hit, text };
    if (!hit) return this.ui.tell(warning('CPF3438', `${text} was not found in the file.`));
    this.top = await this.report.moved(hit, -Math.min(2, hit.line - 1));
    if (hit.column < this.left || hit.column + hit.width > this.left + this.width)
      this.shiftTo(hit.column + hit.width + 10 - this.width);
    const where = `page ${hit.page}, line ${hit.line}, column ${hit.column}`;
    this.ui.tell(
      information('GBR1034', next ? `Found on ${where}.` : `The search went on from the top. Found on ${where}.`),
    );
  }

  private firstHit(text: string, after: Position & { column: number }): Promise<Hit | undefined> {
    return this.ui.work(async ({ signal, progress }) => {
      for await (const found of this.view.find(text, after, signal)) {
        if (typeof found !== 'number') return found;
        progress(`Searching page ${found} of ${this.report.pageCount}`);
      }
      return undefined;
    });
  }
}
