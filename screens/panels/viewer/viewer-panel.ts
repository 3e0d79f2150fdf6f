import { Commands } from '../../../engine/cl/commands.js';
import { explain } from '../../../engine/core/explain.js';
import { information } from '../../../engine/core/messages.js';
import { formatJob } from '../../../engine/core/names.js';
import type { Hit, Place } from '../../../engine/spool/report/find.js';
import type { ReportView } from '../../../engine/spool/report/report-view.js';
import type { ViewerOptions } from '../../../engine/spool/report/viewer-options.js';
import { type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import { Field } from '../../display/field.js';
import type { FunctionKey } from '../../terminal/keys.js';
import type { Ending, Workstation } from '../../workstation.js';
import { drawMore } from '../legend.js';
import { type KeyAction, Panel } from '../panel.js';
import { drawHeader, headerHeight } from './header.js';
import type { Layout, Mode, Row } from './layout.js';
import { askDisplayOptions, askScanOptions } from './option-forms.js';
import { type Mark, ReportArea } from './report-area.js';
import { ReportWindow } from './report-window.js';
import { parseFind, Scanner } from './scanner.js';
import { isControl, Viewport } from './viewport.js';

const BREAK_CHARACTERS = { '*NONE': '', '*SOLID': '─', '*BROKEN': '-', '*DOTS': '.' };
/** What can be done with the pages in view. */
const PAGE_COMMANDS: [key: FunctionKey, label: string, command: string][] = [
  ['F6', 'Print pages', 'RPRSPLF'],
  ['F7', 'Save pages', 'CPYSPLF'],
  ['F8', 'Mail pages', 'EMLSPLE'],
];

/**
 * DSPSPLF. To draw on a report, extend it: `cursorPlace` says where the cursor is, `marksOn` colours parts of lines,
 * `ownKeys` adds keys, and `reservedRows` keeps rows under the report free to draw on after `super.drawBody`.
 */
export class ViewerPanel extends Panel {
  protected reservedRows = 0;
  protected readonly viewport: Viewport;
  private readonly window: ReportWindow;
  private readonly scanner: Scanner;
  private readonly findField = new Field({ length: 200 });
  private readonly controlField = new Field({ length: 10 });
  private readonly typedBefore: { text: string; field: Field }[] = [];
  private options: ViewerOptions;
  private mode: Mode;
  private area: ReportArea | undefined;
  private hit: Hit | undefined;
  private isCursorDueAtHit = false;
  private retrieved = 0;

  constructor(
    ui: Workstation,
    protected readonly view: ReportView,
  ) {
    super(ui);
    this.options = view.viewerOptions();
    this.mode = view.opening.fold ? 'fold' : 'normal';
    this.window = new ReportWindow(view, this.layout());
    this.viewport = new Viewport(this.window, (message) => ui.tell(message));
    this.scanner = new Scanner(ui, view);
    this.cursor.fallback = this.findField;
  }

  override async show(): Promise<Ending> {
    const { page, find } = this.view.opening;
    for (const remark of this.view.remarks) this.ui.tell(remark);
    await this.viewport.toPage(page ?? 1);
    await this.prepare();
    const hasOverprint = this.window
      .rows(this.viewport.height)
      .some(({ runs }) => runs.some(({ overprint }) => overprint));
    if (hasOverprint) this.ui.tell(information('GBR1036', 'Some characters are printed over others. F10 shows them.'));
    if (find) {
      this.findField.value = `'${find}'`;
      await this.scan(false).catch((error: unknown) => this.ui.tell(explain(error)));
    }
    const stop = this.ui.follow([this.view.changes], this, () => this.reload());
    return super.show().finally(stop);
  }

  private get control(): Field {
    return this.options.FIELDS === '*COMBINED' ? this.findField : this.controlField;
  }

  /** A terminal of 132 columns shows all 132, where IBM i shows 130. */
  private get textColumns(): { start: number; width: number } {
    const { columns } = this.ui.display.size;
    if (columns < 132) return { start: 2, width: columns - 2 };
    const start = columns === 132 && this.mode !== 'specials' ? 1 : 2;
    return { start, width: columns - start + 1 };
  }

  private layout(): Layout {
    const { BLANKS, TRAILERS, PAGEBREAK } = this.options;
    return {
      mode: this.mode,
      width: this.textColumns.width,
      ccsid: this.view.ccsid,
      showsBlanks: BLANKS,
      showsTrailers: TRAILERS,
      showsBreaks: PAGEBREAK !== '*NONE',
    };
  }

  /** Fits the viewport to the terminal and the options, and returns the screen row of the report's first line. */
  private fit(): number {
    const { FULLSCREEN, RULER, MATCHCASE } = this.options;
    const firstRow =
      headerHeight({ control: this.control, find: this.findField, isFullScreen: FULLSCREEN }) + (RULER ? 2 : 1);
    this.hasTitle = !FULLSCREEN;
    this.legendLines = FULLSCREEN ? 0 : 1;
    this.scanner.matchCase = MATCHCASE;
    this.viewport.height = this.ui.display.size.rows - firstRow - (FULLSCREEN ? 0 : 2) - this.reservedRows;
    this.viewport.width = this.textColumns.width;
    this.viewport.isFolded = this.mode === 'fold';
    this.window.setLayout(this.layout());
    return firstRow;
  }

  protected override async prepare(): Promise<void> {
    this.fit();
    await this.window.load();
  }

  private async reload(): Promise<void> {
    if (!this.view.refresh()) return;
    this.window.forget();
    if (this.viewport.isFollowing) await this.viewport.toBottom();
    await this.prepare();
  }

  /** A copy of a report would escape the authority of its queue, and be missing from its trail. */
  protected override print(): void {
    this.ui.tell(information('GBR4706', 'The Print key does not copy a report. F6 in DSPSPLF prints its pages.'));
  }

  protected title(): string {
    return this.view.title;
  }

  protected overview(): string[] {
    return [
      'Shows the report as it would print. Page Down and Page Up move through it, and F19 and F20 across it. With the cursor on the report, its line and column are shown at the top right.',
      'F23 freezes the lines above the cursor and the columns to its left, so that they stay in view. F10 shows overprinted characters (O) and fonts and bar codes (S).',
    ];
  }

  /** Where the cursor is in the report, if it is there. */
  protected cursorPlace(): Place | undefined {
    const { at } = this.cursor;
    return at && !this.cursor.field ? this.area?.placeAt(at) : undefined;
  }

  protected marksOn({ page, line }: Row): Mark[] {
    const { hit } = this;
    return hit?.page === page && hit.line === line ? [{ ...hit, style: { ...HEADING, reverse: true } }] : [];
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const { viewport, options } = this;
    const firstRow = this.fit();
    const { headings, body, hasMore } = viewport.visible();
    const area = new ReportArea(canvas, {
      ...this.textColumns,
      left: viewport.left,
      frozenColumns: viewport.frozenColumns,
    });
    this.area = area;
    for (const [index, row] of [...headings, ...body].entries()) {
      if (row.kind === 'break') area.drawBreak(firstRow + index, row, BREAK_CHARACTERS[options.PAGEBREAK]);
      else area.drawRow(firstRow + index, row, row.kind === 'text' ? this.marksOn(row) : []);
    }
    const atHit = this.isCursorDueAtHit && this.hit && area.pointOf(this.hit);
    if (atHit) this.cursor.moveTo(atHit);
    this.isCursorDueAtHit = false;
    const place = this.cursorPlace();
    if (options.RULER) area.drawRuler(firstRow - 1);
    if (options.RULER && place)
      canvas.restyle({ row: firstRow - 1, column: this.cursor.at?.column ?? 0, width: 1 }, { reverse: true });
    const top = body[0] ?? headings[0];
    drawHeader(canvas, {
      file: this.view.file,
      control: this.control,
      find: this.findField,
      isFullScreen: options.FULLSCREEN,
      pageAndLine: `${top?.page ?? 1}/${top?.line ?? 1}`,
      columns: viewport.isFolded ? 'all, folded' : `${viewport.left} - ${viewport.right}`,
      readout: place && `Line ${place.line}, column ${place.column}`,
    });
    if (options.FULLSCREEN) return;
    canvas.put(lastRow, 2, this.stateNote(), LEGEND);
    drawMore(canvas, lastRow, hasMore);
  }

  private stateNote(): string {
    const { frozen, isFollowing } = this.viewport;
    const following = isFollowing ? 'Following the file.' : 'The file is still open. F18 follows it.';
    const notes = [
      frozen.lines + frozen.columns > 0 && `Frozen: lines ${frozen.lines}, columns ${frozen.columns}.`,
      this.view.isOpen && following,
    ];
    return notes.filter(Boolean).join(' ');
  }

  protected override ownKeys(): KeyAction[] {
    const { viewport } = this;
    const modeKey = (key: FunctionKey, mode: Mode, label: string): KeyAction => ({
      key,
      label: this.mode === mode ? 'Normal' : label,
      run: () => this.setMode(this.mode === mode ? 'normal' : mode),
    });
    const commands = this.ui.session.site.use(Commands);
    const available = PAGE_COMMANDS.filter(([, , name]) => commands.find(name)?.params.PAGERANGE);
    return [
      { key: 'F1', label: 'Help', run: (attention) => this.help(attention), isMain: false },
      { key: 'F16', label: 'Find', run: () => this.scan(false), isMain: true },
      { key: 'F19', label: 'Left', run: () => viewport.shift(-1), isMain: true },
      { key: 'F20', label: 'Right', run: () => viewport.shift(1), isMain: true },
      { key: 'F5', label: 'Refresh', run: () => this.reload() },
      ...available.map(([key, label, name]) => ({ key, label, run: () => this.withPagesInView(name) })),
      { key: 'F9', label: 'Retrieve', run: () => this.retrieve() },
      modeKey('F10', 'specials', 'Specials'),
      modeKey('F11', 'fold', 'Fold'),
      { key: 'F13', label: 'Display options', run: () => this.changeDisplayOptions() },
      { key: 'F14', label: 'Scan options', run: () => this.changeScanOptions() },
      { key: 'F15', label: 'Find back', run: () => this.scan(true) },
      { key: 'F17', label: 'Top', run: () => viewport.obey('T') },
      { key: 'F18', label: 'Bottom', run: () => viewport.obey('B') },
      { key: 'F21', label: 'All hits', run: () => this.listHits() },
      modeKey('F22', 'hex', 'Hex'),
      {
        key: 'F23',
        label: viewport.frozen.lines + viewport.frozen.columns > 0 ? 'Unfreeze' : 'Freeze',
        run: () => this.freeze(),
      },
    ];
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
  }

  private async changeDisplayOptions(): Promise<void> {
    this.options = await askDisplayOptions(this.ui, this.options);
    this.cursor.focus(this.control);
  }

  private async changeScanOptions(): Promise<void> {
    const { FROMCOL, TOCOL, PAGES, ...options } = await askScanOptions(this.ui, {
      ...this.options,
      ...this.scanner.limits,
    });
    this.scanner.limits = { FROMCOL, TOCOL, PAGES };
    this.options = options;
  }

  private withPagesInView(command: string): Promise<Ending> {
    const { id, name, job, number } = this.view.file;
    const { body } = this.viewport.visible();
    const pages = body.filter(({ kind }) => kind !== 'break').map(({ page }) => page);
    const parameters = `PAGERANGE(${pages[0] ?? 1} ${pages.at(-1) ?? 1})`;
    return this.ui.run(`${command} FILE(${name}) JOB(${formatJob(job)}) SPLNBR(${number}) ID(${id})`, {
      prompt: true,
      fixed: true,
      parameters,
    });
  }

  private freeze(): void {
    const { viewport } = this;
    const wasFrozen = viewport.frozen.lines + viewport.frozen.columns > 0;
    const place = this.cursorPlace();
    viewport.frozen =
      place && !wasFrozen ? { lines: place.line - 1, columns: place.column - 1 } : { lines: 0, columns: 0 };
    if (!wasFrozen && !place)
      this.ui.tell(
        information('GBR1037', 'Put the cursor on the first line and column that are to move, then press F23.'),
      );
  }

  private remember(field: Field): void {
    if (this.typedBefore.at(-1)?.text !== field.value) this.typedBefore.push({ text: field.value, field });
    this.retrieved = 0;
  }

  private retrieve(): void {
    const earlier = this.typedBefore.at(-1 - (this.retrieved++ % this.typedBefore.length));
    if (!earlier) return this.ui.tell(information('GBR1002', 'Nothing has been typed here yet.'));
    const field = earlier.field === this.findField ? this.findField : this.control;
    field.offer(earlier.text);
    this.cursor.focus(field);
  }

  protected override page(direction: 1 | -1): Promise<void> {
    return this.viewport.turn(direction);
  }

  protected async enter(): Promise<void> {
    const { control, findField } = this;
    control.isInError = false;
    if (control.value && (control !== findField || isControl(control.value))) {
      this.remember(control);
      control.offer(control.value);
      control.isInError = true;
      await this.viewport.obey(control.value.replaceAll(' ', ''));
      control.isInError = false;
      control.value = '';
    } else if (findField.value) {
      await this.scan(false);
    } else {
      // @compat Enter with nothing typed leaves the display, as on IBM i.
      this.close('done');
    }
  }

  private textToFind(): ReturnType<typeof parseFind> | undefined {
    const { findField } = this;
    if (findField.value) {
      this.remember(findField);
      return parseFind(findField.value);
    }
    this.cursor.focus(findField);
    this.ui.tell(information('GBR1033', 'Type the text to find first.'));
    return undefined;
  }

  private async scan(isBackKey: boolean): Promise<void> {
    const isRepeat = this.typedBefore.at(-1)?.text === this.findField.value;
    const wanted = this.textToFind();
    if (!wanted) return;
    const backward = wanted.end ? wanted.end === 'L' : isBackKey;
    const after = wanted.end ? this.scanner.edge(backward) : this.scanStart(backward, isRepeat);
    // Without its F or L, so that the next F16 goes on from this hit.
    this.findField.offer(
      parseFind(wanted.text).text === wanted.text && wanted.text === wanted.text.trim()
        ? wanted.text
        : `'${wanted.text}'`,
    );
    this.remember(this.findField);
    await this.showHit(await this.scanner.next(wanted.text, after, backward));
  }

  /** The cursor if it is on the report, else the last hit if that is in view, else the edge of the screen. */
  private scanStart(backward: boolean, isRepeat: boolean): Place {
    const { body, headings } = this.viewport.visible();
    const { hit } = this;
    const isHitInView = isRepeat && hit && this.area?.pointOf(hit) !== undefined;
    const isCursorMeant = !hit || isHitInView || !isRepeat;
    const place = (isCursorMeant ? this.cursorPlace() : undefined) ?? (isHitInView ? hit : undefined);
    const edge = (backward ? body.at(-1) : body[0]) ?? headings[0] ?? { page: 1, line: 1 };
    return place ?? { page: edge.page, line: edge.line, column: backward ? Number.MAX_SAFE_INTEGER : 0 };
  }

  private async listHits(): Promise<void> {
    const wanted = this.textToFind();
    const picked = wanted && (await this.scanner.pickFromAll(wanted.text));
    if (picked) await this.showHit(picked);
  }

  private async showHit(hit: Hit | undefined): Promise<void> {
    this.hit = hit;
    if (!hit) return this.cursor.focus(this.findField);
    await this.viewport.reveal(hit, this.options.HITROW, !this.options.REPOSITION);
    this.isCursorDueAtHit = true;
  }
}
