import { Commands } from '../../engine/cl/commands.js';
import { Failure, information } from '../../engine/core/messages.js';
import { type Canvas, TEXT } from '../display/canvas.js';
import type { Cursor } from '../display/cursor.js';
import { Field } from '../display/field.js';
import type { Ending, Workstation } from '../workstation.js';
import type { KeyAction } from './panel.js';

const HELP = {
  title: 'Command line',
  paragraphs: [
    'Type a command and press Enter, or press F4 to be asked for its parameters. F9 brings back earlier commands.',
    'The start of a name and *, such as WRK*, lists the commands that match. Letter case does not matter.',
    'When options are typed on a list, what is here is added to their commands, as in OUTQ(PRT01).',
  ],
};

const HOW_TO_LEAVE = 'F3 leaves a screen. SIGNOFF ends your session.';
/** What newcomers type, which are not commands. */
const GUESSES = new Map([
  ['HELP', 'Press F1 for help with any screen. SLTCMD ABOUT(word) finds a command.'],
  ['EXIT', HOW_TO_LEAVE],
  ['QUIT', HOW_TO_LEAVE],
  ['LOGOUT', HOW_TO_LEAVE],
]);

/** The `===>` line of a menu or a list. */
export class CommandLine {
  readonly field = new Field({ length: 8000 });
  private retrieved = 0;

  constructor(
    private readonly ui: Workstation,
    private readonly cursor: Cursor,
  ) {
    cursor.fallback = this.field;
  }

  /** Draws the label on the row above `row`. */
  draw(canvas: Canvas, row: number, label: string): void {
    canvas.put(row - 1, 2, label, TEXT);
    canvas.put(row, 2, '===>');
    canvas.field(row, 7, canvas.columns - 7, this.field);
    canvas.help({ row: row - 1, column: 1, width: canvas.columns, height: 2 }, HELP);
  }

  readonly retrieveKey: KeyAction = {
    key: 'F9',
    label: 'Retrieve',
    run: () => {
      const { history } = this.ui;
      if (history.length === 0) return this.ui.tell(information('GBR1002', 'There is no earlier command to retrieve.'));
      this.field.value = history.at(-1 - (this.retrieved++ % history.length)) ?? '';
      this.cursor.focus(this.field);
      this.field.moveToEnd();
    },
  };

  clear(): void {
    this.field.value = '';
    this.field.isInError = false;
    this.retrieved = 0;
  }

  /** Runs what is typed. After a failure it stays there, in reverse image, to be corrected or typed over. */
  async run(prompt: boolean): Promise<Ending> {
    const typed = this.field.value;
    const source = typed || 'SLTCMD';
    this.clear();
    if (/^\d+$/.test(source)) {
      this.cursor.focus(undefined);
      throw new Failure('GBR1004', 'Type an option in the Opt column, beside its row.', {
        cause: 'On a list, the command line takes only commands and parameters.',
        remedy: 'Tab and the arrow keys move from row to row.',
      });
    }
    const advice = GUESSES.get(source.toUpperCase());
    if (advice) {
      this.ui.tell(information('GBR4601', advice));
      return 'done';
    }
    try {
      return await this.ui.run(source, { prompt: prompt && typed !== '', remember: true });
    } catch (error) {
      this.field.offer(this.ui.session.site.use(Commands).redact(source));
      this.field.isInError = true;
      this.cursor.focus(this.field);
      throw error;
    }
  }
}
