import { Commands } from '../../engine/cl/commands.js';
import type { Session } from '../../engine/cl/session.js';
import { quote } from '../../engine/cl/syntax.js';
import type { Cancel } from '../../engine/core/clock.js';
import { Failure, information } from '../../engine/core/messages.js';
import { fit } from '../../engine/core/text.js';
import { type Canvas, HEADING, LEGEND, type Style } from '../display/canvas.js';
import type { Ending, Workstation } from '../workstation.js';
import { CommandLine } from './command-line.js';
import { type KeyAction, Panel } from './panel.js';

export interface MenuItem {
  option: number;
  text: string;
  /** With ? in front, it is prompted. */
  command: string;
}

export interface Menu {
  name: string;
  title: string;
  items: readonly MenuItem[];
  keys?: readonly KeyAction[];
  /** Keys that run a command. */
  shortcuts?: readonly { key: KeyAction['key']; label: string; command: string }[];
  /** F2 gives whatever is on the command line to this command, as its first parameter. */
  search?: { label: string; command: string };
  /** Lines above the options, such as the health of the site. */
  banner?: {
    lines(session: Session): { text: string; style?: Style }[];
    changes(session: Session): { listen(listener: () => void): Cancel }[];
  };
}

export class MenuPanel extends Panel {
  private readonly commandLine: CommandLine;
  private banner: { text: string; style?: Style }[] = [];

  constructor(
    ui: Workstation,
    private readonly menu: Menu,
    /** The first menu of a session: there is nothing to go back to from it. */
    private readonly isFirst = false,
  ) {
    super(ui);
    this.legendLines = 1;
    this.commandLine = new CommandLine(ui, this.cursor);
  }

  override async show(): Promise<Ending> {
    const stop = this.ui.follow(this.menu.banner?.changes(this.ui.session) ?? [], this, () => this.prepare());
    return super.show().finally(stop);
  }

  protected override prepare(): void {
    this.banner = this.menu.banner?.lines(this.ui.session) ?? [];
  }

  protected title(): string {
    return this.menu.title;
  }

  private helpFor(command: string): string {
    return this.ui.session.site.use(Commands).find(command.match(/\w+/)?.[0] ?? '')?.help ?? '';
  }

  protected overview(): string[] {
    return [
      'Type the number of an option and press Enter. Each option runs a command, which you can also type.',
      ...this.menu.items.map(
        ({ option, text, command }) => `${option}\t${text.replace(/(?<!\?)$/, '.')} ${this.helpFor(command)}`,
      ),
    ];
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const { name, items } = this.menu;
    canvas.put(1, 2, name, LEGEND);
    let row = 3;
    // The options come first: on a full menu the banner loses its blank line, and then its last lines.
    const room = Math.max(0, lastRow - 2 - row - items.length);
    for (const { text, style } of this.banner.slice(0, room))
      canvas.put(row++, 2, fit(text, canvas.columns - 2), style);
    if (this.banner.length > 0 && this.banner.length < room) row++;
    canvas.put(row++, 2, 'Select one of the following:', LEGEND);
    // A gap in the numbers sets groups apart, while there are rows to spare.
    let spare = lastRow - 2 - row - items.length;
    for (const [index, { option, text, command }] of items.entries()) {
      if (option - 1 !== items[index - 1]?.option && spare-- > 0) row++;
      const source = command.replace(/^\?/, '');
      const column = Math.max(58, canvas.put(row, 5, `${String(option).padStart(2)}. ${text}`) + 2);
      const [commandName = ''] = source.split(' ');
      canvas.put(row, column, column + source.length <= canvas.columns ? source : commandName, HEADING);
      canvas.help(
        { row: row++, column: 1, width: canvas.columns },
        { title: text, paragraphs: [this.helpFor(command), `It runs ${source}.`] },
      );
    }
    this.commandLine.draw(canvas, lastRow, 'Selection or command');
  }

  protected override ownKeys(): KeyAction[] {
    const keys: KeyAction[] = [
      { key: 'F4', label: 'Prompt', run: () => this.run(true) },
      { key: 'F5', label: 'Refresh', run: () => this.commandLine.clear() },
      this.commandLine.retrieveKey,
      ...(this.menu.keys ?? []),
    ];
    const { search, shortcuts = [] } = this.menu;
    for (const { key, label, command } of shortcuts)
      keys.push({ key, label, isMain: true, run: () => this.ui.run(command) });
    if (search) keys.push({ key: 'F2', label: search.label, isMain: true, run: () => this.search(search.command) });
    if (!this.isFirst) return keys;
    return [
      ...keys,
      { key: 'F3', label: 'Sign off', run: () => this.offerSignOff() },
      { key: 'F12', label: '', run: () => {} },
    ];
  }

  private async search(command: string): Promise<void> {
    const words = this.commandLine.field.value;
    await this.ui.run(words ? `${command} ${quote(words)}` : `?${command}`);
    this.commandLine.clear();
  }

  /** One F3 too many, typed ahead, must not end the session. */
  private offerSignOff(): void {
    this.commandLine.clear();
    this.commandLine.field.offer('SIGNOFF');
    this.cursor.focus(this.commandLine.field);
    this.ui.tell(information('GBR1003', 'Press Enter to sign off, or type an option or a command.'));
  }

  protected enter(): unknown {
    return this.commandLine.field.value ? this.run(false) : undefined;
  }

  private async run(prompt: boolean): Promise<void> {
    const typed = this.commandLine.field.value;
    if (!/^\d+$/.test(typed)) return this.after(typed, await this.commandLine.run(prompt));
    const item = this.menu.items.find(({ option }) => option === Number(typed));
    this.commandLine.clear();
    if (!item) {
      throw new Failure('CPD6A64', `Option ${typed} is not on this menu.`, {
        cause: 'Only the numbers shown are options.',
        remedy: 'Type one of them, or a command.',
      });
    }
    this.after(item.command, await this.ui.run(item.command, { prompt }));
  }

  /** F3 on a menu goes all the way back to the first. */
  private after(command: string, ending: Ending): void {
    if (ending === 'exit' && !this.isFirst && /^GO\b/i.test(command)) this.close('exit');
  }
}
