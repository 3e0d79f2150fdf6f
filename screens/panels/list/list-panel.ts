import { Commands } from '../../../engine/cl/commands.js';
import type { ListView } from '../../../engine/cl/views/list.js';
import type { Fact } from '../../../engine/cl/views/view.js';
import { counted, information } from '../../../engine/core/messages.js';
import { wrap } from '../../../engine/core/text.js';
import { CAUTION, type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import type { Attention } from '../../display/display.js';
import type { Ending, Workstation } from '../../workstation.js';
import { CommandLine } from '../command-line.js';
import { drawMore, packed } from '../legend.js';
import { type KeyAction, Panel } from '../panel.js';
import { askArrangement } from './arrange.js';
import { type ListScreen, type PlacedColumn, placeColumns } from './list-screen.js';
import { ListWindow } from './list-window.js';
import { runOptions } from './option-runner.js';
import { drawCells, drawHeadings, drawWrappedCells, headingLines } from './table.js';
import { type Typed, TypedOptions } from './typed-options.js';

const MOST_REPEATS = 10_000;
const HOW_TO_USE_OPTIONS =
  'Type an option beside one row or several, and press Enter. F4 asks for its parameters first. F13 repeats the option under the cursor down the list.';

/** Every "Work with" screen: paging, the option column, views, sorting and live updates. */
export class ListPanel<Row extends object> extends Panel {
  private readonly window: ListWindow<Row>;
  private readonly typed = new TypedOptions<Row>();
  private readonly commandLine: CommandLine | undefined;
  private facts: Fact[] = [];
  private ownViews: string[][] | undefined;
  private viewIndex = 0;
  private firstRow = 0;

  constructor(
    ui: Workstation,
    private readonly view: ListView<Row>,
    private readonly screen: ListScreen<Row>,
  ) {
    super(ui);
    this.window = new ListWindow(view);
    this.commandLine = screen.isPicker ? undefined : new CommandLine(ui, this.cursor);
  }

  override async show(): Promise<Ending> {
    const stop = this.ui.follow(this.view.options.changes ?? [], this, () => this.update());
    return super.show().finally(stop);
  }

  protected override prepare(): void {
    this.facts = this.view.options.facts?.() ?? [];
    this.ownViews = this.view.options.views?.();
    if (this.ownViews && this.viewIndex >= this.ownViews.length) this.viewIndex = 0;
    this.window.reload();
  }

  private update(): void {
    const { entries } = this.window;
    const isPinned = (entry: (typeof entries)[number]): boolean => this.typed.fieldFor(entry).value !== '';
    const underCursor = (this.cursor.at?.row ?? 0) - this.firstRow;
    this.facts = this.view.options.facts?.() ?? [];
    this.window.update(
      1 + Math.max(entries.findLastIndex(isPinned), underCursor < entries.length ? underCursor : -1, -1),
    );
  }

  protected title(): string {
    return this.view.title;
  }

  private get hasOptions(): boolean {
    return Object.keys(this.screen.options).length > 0;
  }

  private optionHelp(): string[] {
    const sample = this.window.entries[0]?.row;
    return Object.entries(this.screen.options).map(([number, option]) => {
      const source = sample && (option.command?.(sample) ?? option.commandForAll?.([sample]));
      const declared = this.ui.session.site.use(Commands).find(source?.split(' ')[0] ?? '');
      const help = declared ? `${declared.help} (${declared.name})` : option.help;
      return `${number}=${option.label}\t${help ?? ''}`;
    });
  }

  protected overview(): string[] {
    return [
      ...this.ui.purposeOf(this.view),
      ...(this.hasOptions ? [HOW_TO_USE_OPTIONS] : []),
      'The list keeps itself up to date, but no row moves while it has an option or the cursor. F5 puts it in order again.',
    ];
  }

  private columnsAt(width: number): PlacedColumn<Row>[] {
    const own = this.ownViews?.[this.viewIndex];
    if (own) return placeColumns(this.view.type, own, [], width);
    const layout = this.screen.views?.[this.viewIndex] ?? Object.keys(this.view.type.columns);
    return placeColumns(this.view.type, layout, this.screen.whenWide ?? [], width);
  }

  /** Returns the row after the last that it used. */
  private drawIntroduction(canvas: Canvas): number {
    let row = 3;
    if (this.screen.drawFacts) {
      row = this.screen.drawFacts(canvas, this.facts);
    } else if (this.facts.length > 0) {
      let column = 2;
      for (const { label, value } of this.facts)
        column = canvas.put(row, canvas.put(row, column, `${label}:   `), value.padEnd(10), HEADING) + 4;
      row += 2;
    }
    const options = Object.entries(this.screen.options).map(([number, { label }]) => `${number}=${label}`);
    if (options.length === 0) return row - 1;
    canvas.put(row++, 2, 'Type options, press Enter.', LEGEND);
    for (const line of packed(options, canvas.columns - 4)) canvas.put(row++, 4, line, LEGEND);
    return row;
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const { window, screen } = this;
    const columns = this.columnsAt(canvas.columns);
    const afterIntroduction = this.drawIntroduction(canvas);
    const moreRow = this.commandLine ? lastRow - 2 : lastRow;
    const underHeadings = afterIntroduction + headingLines(columns);
    this.firstRow = Math.max(screen.firstRow ?? underHeadings + 1, underHeadings);
    const height = Math.floor((moreRow - this.firstRow) / (screen.wraps ? 2 : 1));
    if (window.height !== height) {
      window.height = height;
      window.reload();
    }
    if (this.hasOptions) {
      canvas.put(this.firstRow - 1, 2, 'Opt', HEADING);
      canvas.help(
        { row: 3, column: 1, width: canvas.columns, height: moreRow - 3 },
        { title: 'Options', paragraphs: this.optionHelp() },
      );
    }
    drawHeadings(canvas, columns, this.firstRow - 1, moreRow - 1);
    let row = this.firstRow;
    for (const entry of window.entries) {
      if (this.hasOptions) canvas.field(row, 3, 2, this.typed.fieldFor(entry));
      const shown = entry.isGone ? columns.slice(0, 1) : columns;
      if (!screen.wraps) drawCells(canvas, shown, row, entry.row, screen.style);
      if (entry.isGone) canvas.put(row, columns[1]?.start ?? 40, '(no longer here)', CAUTION);
      row += screen.wraps ? drawWrappedCells(canvas, shown, row, entry.row) : 1;
    }
    this.typed.keepOnly(window.entries);
    const note = this.arrangementNote();
    if (window.entries.length > 0) drawMore(canvas, moreRow, window.hasMore);
    else this.drawEmpty(canvas);
    canvas.put(moreRow, 2, note, CAUTION);
    this.commandLine?.draw(canvas, lastRow, this.hasOptions ? 'Parameters for options or command' : 'Command');
  }

  private drawEmpty(canvas: Canvas): void {
    const isFiltered = Object.keys(this.window.arrangement.filters ?? {}).length > 0;
    const reason = isFiltered ? 'No row matches the filter. F15 changes it.' : this.view.options.empty;
    for (const [index, line] of wrap(reason, canvas.columns - 10).entries())
      canvas.put(this.firstRow + 1 + index, 7, line);
  }

  private arrangementNote(): string {
    const { sort, filters = {} } = this.window.arrangement;
    const heading = sort && this.view.type.columns[sort.column]?.heading.replace('\n', ' ');
    const notes = [
      Object.keys(filters).length > 0 && 'Filtered.',
      heading && `Sorted by ${heading}${sort.descending ? ', descending' : ''}.`,
    ];
    return notes.filter(Boolean).join(' ');
  }

  protected override ownKeys(): KeyAction[] {
    const { window, screen, commandLine } = this;
    const keys: KeyAction[] = [
      { key: 'F3', label: 'Exit', run: () => this.close('leave') },
      { key: 'F5', label: 'Refresh', isMain: true, run: () => this.refresh() },
      { key: 'F15', label: 'Sort/filter', run: ({ canvas }) => this.arrange(canvas) },
      { key: 'F16', label: 'Sort column', run: (attention) => this.sortAtCursor(attention) },
      { key: 'F17', label: 'Top', run: () => this.moved(() => window.positionAt(undefined)) },
      { key: 'F18', label: 'Bottom', run: () => this.moved(() => window.toBottom()) },
    ];
    if (!commandLine) return keys;
    keys.push({ key: 'F4', label: 'Prompt', run: () => this.act(true) }, commandLine.retrieveKey);
    if (this.hasOptions) keys.push({ key: 'F13', label: 'Repeat', run: () => this.repeat() });
    const count = (this.ownViews ?? screen.views)?.length ?? 1;
    const viewKey = (key: KeyAction['key'], index: number): KeyAction => ({
      key,
      label: `View ${index + 1}`,
      isMain: true,
      run: () => this.setView(index),
    });
    if (count > 1) keys.push(viewKey('F11', (this.viewIndex + 1) % count));
    if (count > 2) keys.push(viewKey('F10', (this.viewIndex + count - 1) % count));
    for (const { key, label, command, isFixed } of screen.keys ?? [])
      keys.push({
        key,
        label,
        isMain: true,
        run: async () => this.after(await this.ui.run(command(this.view), { fixed: isFixed })),
      });
    return keys;
  }

  private setView(index: number): void {
    this.viewIndex = index;
  }

  private after(ending: Ending): void {
    if (ending === 'leave') this.close('leave');
  }

  private refresh(): void {
    this.typed.clear();
    this.commandLine?.clear();
  }

  private moved(move: () => unknown): void {
    move();
    this.cursor.focus(undefined);
  }

  protected override page(direction: 1 | -1): void {
    if (this.window.turn(direction)) this.cursor.focus(undefined);
    else this.ui.tell(information('CPF5203', `Already at the ${direction > 0 ? 'bottom' : 'top'} of the list.`));
  }

  private async arrange(canvas: Canvas): Promise<void> {
    const answer = await askArrangement(this.ui, this.columnsAt(canvas.columns), this.window.arrangement);
    if (!answer) return;
    this.rearrange(answer.arrangement);
    this.window.positionAt(answer.position);
  }

  /** Options are dropped, because a filter could hide a row that has one. */
  private rearrange(arrangement: ListWindow<Row>['arrangement']): void {
    this.typed.clear();
    this.window.arrangement = arrangement;
  }

  private sortAtCursor({ at, canvas }: Attention): void {
    const columns = this.columnsAt(canvas.columns);
    const column = (columns.findLast(({ start }) => start <= at.column) ?? columns[0])?.id ?? '';
    const { sort, filters } = this.window.arrangement;
    this.rearrange({ filters, sort: { column, descending: sort?.column === column && !sort.descending } });
    this.window.positionAt(undefined);
  }

  private typedInOrder(): Typed<Row>[] {
    return this.typed.inOrder(this.window.arrangement.sort?.descending ?? false);
  }

  private repeat(): void {
    const typed = this.typedInOrder();
    const from = typed.find(({ field }) => field === this.cursor.field) ?? typed.at(-1);
    if (!from)
      return this.ui.tell(information('GBR1011', 'Type an option, then press F13 to repeat it down the list.'));
    const rest = this.window.read({ from: { key: from.entry.key, inclusive: false }, limit: MOST_REPEATS });
    for (const entry of rest) this.typed.fieldFor(entry).value = from.field.value;
    const extent = rest.length < MOST_REPEATS ? 'to the end of the list' : 'which is the most at a time';
    this.ui.tell(
      information('GBR1012', `Option ${from.field.value} repeated on ${counted(rest.length, 'more row')}, ${extent}.`),
    );
  }

  protected enter(): Promise<void> {
    return this.act(false);
  }

  private stoppedAt({ entry, field }: Typed<Row>, isError: boolean): void {
    field.isInError = isError;
    if (!this.window.entries.some(({ id }) => id === entry.id)) this.window.positionAt(entry.key);
    this.cursor.focus(field);
  }

  private async act(prompt: boolean): Promise<void> {
    const { ui, screen, commandLine } = this;
    this.typed.clearErrors();
    const typed = this.typedInOrder();
    if (typed.length === 0) {
      if (commandLine && (prompt || commandLine.field.value)) return void (await commandLine.run(prompt));
      // @compat Enter with nothing typed goes back, as on IBM i.
      return this.close('done');
    }
    const parameters = commandLine?.field.value ?? '';
    const ending = await runOptions(screen.isPicker ? typed.slice(0, 1) : typed, {
      ...{ ui, screen, prompt, parameters },
      columns: (width) => this.columnsAt(width),
      stoppedAt: (at, isError) => this.stoppedAt(at, isError),
    }).catch((error: unknown) => {
      // Its row may be about to leave the list, and an option on a row that cannot be seen must not run later.
      this.window.reload();
      for (const { entry, field } of typed) {
        if (field.isInError && !this.window.entries.some(({ id }) => id === entry.id)) field.value = '';
      }
      throw error;
    });
    if (ending === 'cancel') return;
    if (ending === 'done') commandLine?.clear();
    this.returnCursor(this.typedInOrder()[0] ?? typed.at(-1));
    if (screen.isPicker) this.close('done');
    this.after(ending);
  }

  /** Puts the cursor on the line that an option was typed on, whichever row is there now. */
  private returnCursor(to: Typed<Row> | undefined): void {
    const { window } = this;
    const indexOf = (): number => window.entries.findIndex(({ id }) => id === to?.entry.id);
    const before = indexOf();
    window.reload();
    const index = to?.field.value ? indexOf() : Math.min(before, window.entries.length - 1);
    const entry = window.entries[index];
    this.cursor.focus(entry && this.typed.fieldFor(entry));
  }
}
