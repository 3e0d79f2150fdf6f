import { explain } from '../../engine/core/explain.js';
import { information, type Message } from '../../engine/core/messages.js';
import { fit, widthOf } from '../../engine/core/text.js';
import { ALERT, CAUTION, type Canvas, HEADING, type HelpTopic, LEGEND } from '../display/canvas.js';
import { Cursor } from '../display/cursor.js';
import type { Attention } from '../display/display.js';
import { type FunctionKey, secondRoute } from '../terminal/keys.js';
import { SessionEnded } from '../terminal/terminal.js';
import type { Ending, Workstation } from '../workstation.js';
import { KEYBOARD_HELP, messageTopic } from './help.js';
import { packed } from './legend.js';
import { printScreen } from './print-key.js';

export interface KeyAction {
  key: FunctionKey;
  label: string;
  /** It comes first in the legend, before the keys that F24 may have to show. */
  isMain?: boolean;
  run(attention: Attention): unknown;
}

/** What the five kinds of panel share: the title, the function keys, help, the message line, and the loop. */
export abstract class Panel {
  readonly cursor = new Cursor();
  /** How many lines the key legend has. */
  protected legendLines = 2;
  protected hasTitle = true;
  private legendPage = 0;
  private ending: Ending | undefined;

  constructor(protected readonly ui: Workstation) {}

  protected abstract title(): string;
  /** What F1 says about the panel as a whole. */
  protected abstract overview(): string[];
  /** Draws from row 2 down to `lastRow`. */
  protected abstract drawBody(canvas: Canvas, lastRow: number): void;
  protected abstract enter(attention: Attention): unknown;

  /** The panel's own keys. One of them can take the place of F3 or F12. */
  protected ownKeys(): KeyAction[] {
    return [];
  }

  protected page(_direction: 1 | -1): unknown {
    return this.ui.tell(information('GBR1001', 'There is nothing more to page to.'));
  }

  /** Runs before the panel is shown, and after every key that it has handled. */
  protected prepare(): unknown {
    return undefined;
  }

  protected print({ canvas }: Attention): unknown {
    return printScreen(this.ui, canvas);
  }

  protected close(ending: Ending): void {
    this.ending = ending;
  }

  private allKeys(): KeyAction[] {
    const common: KeyAction[] = [
      { key: 'F1', label: 'Help', run: (attention) => this.help(attention) },
      { key: 'F3', label: 'Exit', run: () => this.close('exit') },
      { key: 'F12', label: 'Cancel', run: () => this.close('cancel') },
    ];
    const byKey = new Map([...common, ...this.ownKeys()].map((action) => [action.key, action]));
    return [...byKey.values()]
      .filter(({ label }) => label)
      .sort((a, b) => Number(a.key.slice(1)) - Number(b.key.slice(1)));
  }

  /** The legend, as the screenfuls that F24 steps through. */
  private legends(columns: number): string[][] {
    const keys = this.allKeys();
    const labelOf = ({ key, label }: KeyAction): string => `${key}=${label}`;
    const whole = packed(keys.map(labelOf), columns - 2);
    if (this.legendLines === 0) return [[]];
    if (whole.length <= this.legendLines) return [whole];
    const isMain = ({ key, isMain }: KeyAction): boolean => isMain ?? ['F1', 'F3', 'F4', 'F12'].includes(key);
    const labels = [...keys.filter(isMain), ...keys.filter((action) => !isMain(action))].map(labelOf);
    const legends: string[][] = [];
    while (labels.length > 0) {
      const linesFor = (count: number): string[] => packed([...labels.slice(0, count), 'F24=More keys'], columns - 2);
      let count = labels.length;
      while (count > 1 && linesFor(count).length > this.legendLines) count--;
      legends.push(linesFor(count));
      labels.splice(0, count);
    }
    return legends;
  }

  draw(canvas: Canvas): void {
    const legendRow = canvas.rows - this.legendLines;
    this.drawBody(canvas, legendRow - 1);
    if (this.hasTitle) canvas.centre(1, this.title(), HEADING);
    const legends = this.legends(canvas.columns);
    for (const [index, line] of (legends[this.legendPage % legends.length] ?? []).entries())
      canvas.put(legendRow + index, 2, line, LEGEND);
    this.ui.sign.draw(canvas, this.hasTitle ? this.title() : undefined);
    this.drawMessage(canvas);
  }

  protected drawMessage(canvas: Canvas): void {
    const { messages } = this.ui;
    const shown =
      messages.findLast(({ kind }) => kind === 'escape') ??
      messages.findLast(({ kind }) => kind === 'warning') ??
      messages.at(-1);
    if (!shown) return;
    const style = shown.kind === 'escape' ? ALERT : shown.kind === 'warning' ? CAUTION : HEADING;
    canvas.put(canvas.rows, 2, fit(shown.text, canvas.columns - (messages.length > 1 ? 4 : 2)), style);
    if (messages.length > 1) canvas.right(canvas.rows, '+', HEADING);
  }

  protected async help({ at, canvas }: Attention): Promise<void> {
    const messages = this.ui.messages.splice(0);
    const hasMoreToSay = ({ cause, text }: Message): boolean =>
      Boolean(cause) || at.row === canvas.rows || messages.length > 1 || widthOf(text) > canvas.columns - 2;
    const topics: HelpTopic[] = messages.filter(hasMoreToSay).map(messageTopic);
    if (at.row < canvas.rows || topics.length === 0) {
      const underCursor = canvas.helpAt(at);
      const keys = this.allKeys().map(({ key, label }) => `${key.padEnd(5)}or ${secondRoute(key)}\t${label}`);
      if (underCursor) topics.push(underCursor);
      topics.push(
        { title: this.title(), paragraphs: this.overview() },
        { title: 'Function keys', paragraphs: keys },
        KEYBOARD_HELP,
      );
    }
    await this.ui.showHelp(topics);
    this.ui.messages.push(...messages);
  }

  private async dispatch(attention: Attention): Promise<unknown> {
    const { key } = attention;
    if (key !== 'F1') this.ui.messages.length = 0;
    if (key === 'Print') return this.print(attention);
    if (key === 'Enter') return this.enter(attention);
    if (key === 'PageDown' || key === 'PageUp') return this.page(key === 'PageDown' ? 1 : -1);
    if (key === 'F24' && this.legends(attention.canvas.columns).length > 1) return this.legendPage++;
    const action = this.allKeys().find((candidate) => candidate.key === key);
    if (action) return action.run(attention);
    return this.ui.tell(
      information(
        'CPD9175',
        key === 'F24' ? 'All the keys are shown.' : `${key} does nothing here. F1 lists the keys.`,
      ),
    );
  }

  /** Shows the panel until it is closed. A failure becomes a message, and the panel stays. */
  async show(): Promise<Ending> {
    await this.prepare();
    while (!this.ending) {
      const attention = await this.ui.display.exchange(this);
      await this.reporting(() => this.dispatch(attention));
      if (!this.ending) await this.reporting(async () => this.prepare());
    }
    return this.ending;
  }

  private async reporting(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof SessionEnded) throw error;
      this.ui.tell(explain(error));
    }
  }
}
