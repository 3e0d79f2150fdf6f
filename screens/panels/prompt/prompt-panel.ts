import { formatCommand, type Written } from '../../../engine/cl/bind.js';
import type { Param, Params } from '../../../engine/cl/param.js';
import { parseNodes } from '../../../engine/cl/syntax.js';
import { holdsSecret } from '../../../engine/cl/types/value-type.js';
import { Failure, information } from '../../../engine/core/messages.js';
import { dotted } from '../../../engine/core/text.js';
import { type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import type { Workstation } from '../../workstation.js';
import { drawMore } from '../legend.js';
import { type KeyAction, Panel } from '../panel.js';
import { pickSpooledFile } from './file-picker.js';
import { choicesFor, pick } from './picker.js';
import { MORE_VALUES, type PromptLine, type Slot, slotFor } from './slots.js';

export interface Prompt {
  title: string;
  help: string;
  /** Lines above the fields. */
  introduction?: readonly string[];
  /** Set when it is a command that is prompted, which has keywords and a command string. */
  commandName?: string;
  params: Params;
  /** What was typed already. */
  written: Written;
  /** Values to show in place of the defaults. */
  current?: Record<string, unknown>;
  /** Keywords that the list supplied, which cannot be changed. */
  fixed?: readonly string[];
  /** Gets what was typed or changed. If it throws, the prompt stays, with the cursor on the parameter at fault. */
  submit(written: Written): unknown;
}

interface Entry {
  keyword: string;
  declared: Param<unknown>;
  slot: Slot;
  /** What the fields held at the start, as CL. */
  initial: string;
}

type Line = PromptLine & { entry?: Entry; isFirst?: boolean };

const LABEL_WIDTH = 32;
const FIELD_COLUMN = 37;
const HINT_COLUMN = 51;

/** As many whole values as fit. @compat Three dots say that F4 lists more, as on IBM i. */
function shortened(hint: string, width: number): string {
  if (hint.length <= width) return hint;
  const end = hint.lastIndexOf(', ', width - '...'.length);
  return end > 0 ? `${hint.slice(0, end)}...` : 'F4=List';
}

/** The command prompter, which also serves as the form for any other question. */
export class PromptPanel extends Panel {
  private entries: Entry[] = [];
  private top = 0;
  private height = 1;
  private showsAll = false;
  private showsKeywords = false;

  constructor(
    ui: Workstation,
    private readonly prompt: Prompt,
  ) {
    super(ui);
    this.reset();
  }

  private reset(): void {
    const { params, written, current = {} } = this.prompt;
    this.entries = Object.entries(params).map(([keyword, declared]) => {
      const slot = slotFor(declared.type.shape);
      const value = current[keyword];
      slot.load(
        written.get(keyword) ??
          parseNodes(value === undefined ? (declared.default ?? '') : declared.type.format(value)),
      );
      return { keyword, declared, slot, initial: slot.source() };
    });
    this.cursor.focus(undefined);
  }

  protected title(): string {
    const { title, commandName } = this.prompt;
    return commandName ? `${title} (${commandName})` : title;
  }

  protected overview(): string[] {
    return [
      this.prompt.help,
      'Typing at the start of a field replaces the value that it offers. F4 lists the values for a field.',
    ];
  }

  private isFixed({ keyword }: Entry): boolean {
    return this.prompt.fixed?.includes(keyword) ?? false;
  }

  private isHidden(entry: Entry): boolean {
    return entry.declared.additional === true && (!this.prompt.written.has(entry.keyword) || this.isFixed(entry));
  }

  private lines(): Line[] {
    const linesOf = (entry: Entry): Line[] =>
      entry.slot.lines(entry.declared.prompt, 0, []).map((line, index) => ({ ...line, entry, isFirst: index === 0 }));
    const usual = this.entries.filter((entry) => !this.isHidden(entry)).flatMap(linesOf);
    const additional = this.showsAll ? this.entries.filter((entry) => this.isHidden(entry)).flatMap(linesOf) : [];
    return additional.length > 0
      ? [...usual, { label: '', depth: 0 }, { label: 'Additional Parameters', depth: 0 }, ...additional]
      : usual;
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const lines = this.lines();
    const instruction =
      lines.length > 0
        ? 'Type choices, press Enter.'
        : 'There are no parameters to show. Press Enter to run the command.';
    const { introduction = [instruction] } = this.prompt;
    const firstRow = 4 + introduction.length;
    this.height = lastRow - firstRow;
    for (const [index, text] of introduction.entries()) canvas.put(3 + index, 2, text, LEGEND);
    for (const [index, line] of lines.slice(this.top, this.top + this.height).entries())
      this.drawLine(canvas, firstRow + index, line);
    drawMore(canvas, lastRow, lines.length > this.top + this.height);
  }

  private drawLine(canvas: Canvas, row: number, { label, depth, input, entry, isFirst }: Line): void {
    if (!entry) return canvas.centre(row, label, HEADING);
    const { keyword, declared } = entry;
    const indented = '  '.repeat(depth) + label;
    if (label === MORE_VALUES) canvas.put(row, 2, label.padStart(LABEL_WIDTH), LEGEND);
    else canvas.put(row, 2, input && label ? dotted(indented, LABEL_WIDTH) : indented);
    const paragraphs = [
      declared.help,
      ...(input?.hint ? [`Values\t${input.hint}`] : []),
      ...(declared.default ? [`Default\t${declared.default}`] : []),
    ];
    canvas.help(
      { row, column: 1, width: canvas.columns },
      { title: this.prompt.commandName ? `${declared.prompt} (${keyword})` : declared.prompt, paragraphs },
    );
    const shift = this.showsKeywords ? 11 : 0;
    if (isFirst && this.showsKeywords) canvas.put(row, FIELD_COLUMN - 2, keyword, HEADING);
    if (!input) return;
    const { field, shape, special, hint } = input;
    const column = FIELD_COLUMN + shift + (declared.type.shape.kind === 'qualified' ? 2 * depth : 0);
    if (this.prompt.commandName && this.prompt.written.has(keyword) && field.value) canvas.put(row, column - 2, '>');
    const wanted = Math.max(
      shape.names ? Math.min(shape.length, 10) : shape.length,
      ...special.map((value) => value.length),
      2,
    );
    const width = Math.min(wanted, canvas.columns - column);
    if (this.isFixed(entry)) canvas.put(row, column, field.value);
    else canvas.field(row, column, width, field);
    const hintColumn = Math.max(HINT_COLUMN, column + width + 2);
    if (!this.showsKeywords && canvas.columns - hintColumn >= 8)
      canvas.put(row, hintColumn, shortened(hint, canvas.columns - hintColumn));
  }

  protected override ownKeys(): KeyAction[] {
    const keys: KeyAction[] = [
      { key: 'F4', label: 'Prompt', run: () => this.listValues() },
      { key: 'F5', label: 'Refresh', run: () => this.reset() },
    ];
    const hidden = this.entries.find((entry) => this.isHidden(entry) && !this.isFixed(entry));
    if (hidden && !this.showsAll) {
      keys.push(
        { key: 'F9', label: 'All parameters', run: () => this.reveal(hidden) },
        { key: 'F10', label: 'Additional parameters', run: () => this.reveal(hidden) },
      );
    }
    if (!this.prompt.commandName) return keys;
    const toggleKeywords = (): void => {
      this.showsKeywords = !this.showsKeywords;
    };
    return [
      ...keys,
      { key: 'F11', label: this.showsKeywords ? 'Choices' : 'Keywords', run: toggleKeywords },
      { key: 'F14', label: 'Command string', run: () => this.showCommand() },
    ];
  }

  /** Brings a parameter into view, and puts the cursor on it. */
  private reveal(entry: Entry): void {
    this.showsAll ||= this.isHidden(entry);
    const index = this.lines().findIndex((line) => line.input?.field === entry.slot.first());
    if (index < this.top || index >= this.top + this.height) this.top = index - (index % this.height);
    this.cursor.focus(entry.slot.first());
  }

  protected override page(direction: 1 | -1): unknown {
    const top = Math.max(0, this.top + direction * this.height);
    if (top === this.top || top >= this.lines().length) return super.page(direction);
    this.top = top;
    return this.cursor.focus(undefined);
  }

  private async listValues(): Promise<void> {
    const lines = this.lines();
    const index = lines.findIndex(({ input }) => input && input.field === this.cursor.field);
    const { input, entry } = lines[index] ?? {};
    if (input?.shape.names === '*SPLF') return this.fill(await pickSpooledFile(this.ui));
    const offered = input ? choicesFor(this.ui, input.shape.names, input.special) : [];
    if (!input || !entry || offered.length === 0) {
      return this.ui.tell(
        information(
          'GBR1020',
          input
            ? `There is no list for this field. It takes: ${input.hint}.`
            : 'Put the cursor in a field, then press F4.',
        ),
      );
    }
    const choice = await pick(this.ui, entry.declared.prompt, offered);
    if (!choice) return;
    input.field.offer(choice.value);
    const next = lines[index + 1];
    if (choice.library && next?.entry === entry && next.input?.shape.names === '*LIB')
      next.input.field.offer(choice.library);
  }

  private fill(values: Record<string, string> = {}): void {
    for (const { keyword, slot } of this.entries) {
      const value = values[keyword];
      if (value) slot.load(parseNodes(value));
    }
  }

  private showCommand(): Promise<unknown> {
    const open = [...this.written()].filter(
      ([keyword]) => !this.entries.some((entry) => entry.keyword === keyword && holdsSecret(entry.declared.type.shape)),
    );
    return this.ui.showHelp([
      { title: 'Command string', paragraphs: [formatCommand(this.prompt.commandName ?? '', new Map(open))] },
    ]);
  }

  /** Only what was typed or changed, so that a value that someone else has changed meanwhile is not put back. */
  private written(): Written {
    const written: Written = new Map();
    for (const { keyword, declared, slot, initial } of this.entries) {
      const source = slot.source();
      const before = this.prompt.written.get(keyword);
      const emptied = declared.type.shape.special.find((value) => value === '*BLANK' || value === '*NONE') ?? '';
      const nodes =
        source === initial
          ? before
          : parseNodes(source || (declared.default === '*SAME' && initial !== '*SAME' ? emptied : ''));
      if (nodes?.length) written.set(keyword, nodes);
    }
    return written;
  }

  protected async enter(): Promise<void> {
    const fields = this.lines().flatMap(({ input }) => input?.field ?? []);
    for (const field of fields) field.isInError = false;
    const more = fields.find((field) => field.value === '+');
    if (more) {
      more.value = '';
      return this.cursor.focus(more);
    }
    try {
      await this.prompt.submit(this.written());
      this.close('done');
    } catch (error) {
      const atFault = this.entries.find(
        (entry) => error instanceof Failure && entry.keyword === error.keyword && !this.isFixed(entry),
      );
      if (atFault) {
        this.reveal(atFault);
        const field = atFault.slot.first();
        field.isInError = true;
        if (field.options.isSecret) field.value = '';
        else field.offer(field.value);
      }
      throw error;
    }
  }
}
