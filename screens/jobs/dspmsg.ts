import { quote } from '../../engine/cl/syntax.js';
import { type Keyed, ListView } from '../../engine/cl/views/list.js';
import { formatDate, formatDateTime, formatTime } from '../../engine/core/dates.js';
import { counted, information } from '../../engine/core/messages.js';
import { wrap } from '../../engine/core/text.js';
import { PERSONAL_MESSAGE } from '../../engine/jobs/commands/sndmsg.js';
import { type MessageRow, messageList } from '../../engine/jobs/message-commands.js';
import { isUnanswered, MessageQueues, OPERATOR_QUEUE } from '../../engine/jobs/message-queues.js';
import { hasSpecial } from '../../engine/security/authority.js';
import { CAUTION, type Canvas, HEADING, LEGEND, type Style, TEXT } from '../display/canvas.js';
import type { Attention } from '../display/display.js';
import { Field } from '../display/field.js';
import { messageTopic } from '../panels/help.js';
import { type KeyAction, Panel } from '../panels/panel.js';
import type { Screen } from '../screen.js';
import type { Ending, Workstation } from '../workstation.js';

const FIRST_ROW = 8;
const LONGEST_REPLY = 132;
/** More than any screen has room for. */
const MOST_ON_A_PAGE = 100;

type Entry = Keyed<MessageRow>;

function linesOf(message: MessageRow, width: number): { text: string; style: Style }[] {
  const { id, sender, sentAt, kind, reply, repliedBy } = message;
  const style = isUnanswered(message) ? HEADING : kind === 'warning' || kind === 'escape' ? CAUTION : TEXT;
  const from = `From  . . . :   ${sender.padEnd(10)}   ${formatDateTime(sentAt)}`;
  return [
    ...(id === PERSONAL_MESSAGE ? [{ text: from, style: TEXT }] : []),
    ...wrap(message.text, width - 2).map((line, index) => ({ text: index === 0 ? line : `  ${line}`, style })),
    ...(reply === null ? [] : [{ text: `  Reply . . :   ${reply}   (${repliedBy})`, style: TEXT }]),
  ];
}

/** IBM i's Display Messages: whole messages, with a reply field under each inquiry. */
class MessagesPanel extends Panel {
  private entries: Entry[] = [];
  /** Where each message was last drawn. */
  private placed: { message: MessageRow; first: number; last: number }[] = [];
  /** The first message of each page that has been turned to. */
  private readonly pageStarts: Entry['key'][] = [];
  private readonly replies = new Map<number, Field>();
  private readonly queue: string;
  private waitingForOperator = 0;

  constructor(
    ui: Workstation,
    private readonly view: ListView<MessageRow>,
  ) {
    super(ui);
    this.queue = view.options.about?.MSGQ ?? '';
  }

  private get isWholeQueue(): boolean {
    return this.view.options.about?.PART === undefined;
  }

  private get leadsToOperator(): boolean {
    return this.isWholeQueue && this.queue !== OPERATOR_QUEUE && hasSpecial(this.ui.session, '*JOBCTL');
  }

  override async show(): Promise<Ending> {
    const stop = this.ui.follow(this.view.options.changes ?? [], this, () => this.isUntouched() && this.prepare());
    return super.show().finally(stop);
  }

  /** A new message must not push another under the cursor, where F11 or a reply would take it. */
  private isUntouched(): boolean {
    const row = this.cursor.at?.row ?? 0;
    return !this.placed.some(({ first, last }) => row >= first && row <= last);
  }

  protected override prepare(): void {
    const key = this.pageStarts.at(-1);
    this.entries = this.view.read({ from: key && { key, inclusive: true }, limit: MOST_ON_A_PAGE });
    if (this.entries.length === 0 && this.pageStarts.pop()) return this.prepare();
    const { site, user } = this.ui.session;
    if (this.queue === user && this.isWholeQueue) site.use(MessageQueues).markSeen(user);
    if (this.leadsToOperator) this.waitingForOperator = site.use(MessageQueues).unanswered(OPERATOR_QUEUE);
  }

  protected title(): string {
    return this.view.title;
  }

  protected overview(): string[] {
    return [
      'Messages that wait for a reply come first, and then the rest, newest first. Type a reply in the field under its message, and press Enter.',
      'Put the cursor on a message and press F1 for its cause and what to do, or F11 to remove it. An inquiry that is removed gets its default reply, which is the first that it lists.',
    ];
  }

  private drawHeader(canvas: Canvas): void {
    canvas.put(3, 2, `Queue . . . . . :   ${this.queue}`);
    canvas.put(3, 44, 'Program . . . . :   *DSPMSG');
    canvas.put(4, 2, `  Library . . . :     ${this.queue === OPERATOR_QUEUE ? 'QSYS' : 'QUSRSYS'}`);
    canvas.put(5, 2, 'Severity  . . . :   00');
    canvas.put(5, 44, 'Delivery  . . . :   *NOTIFY');
    const hasInquiry = this.entries.some(({ row }) => isUnanswered(row));
    canvas.put(
      7,
      2,
      `Type reply (if required), press Enter.${hasInquiry ? ' F1 says what each reply does.' : ''}`,
      LEGEND,
    );
    if (this.waitingForOperator > 0)
      canvas.put(6, 2, `${counted(this.waitingForOperator, 'operator message')} to answer: press F6.`, CAUTION);
  }

  private replyField({ key }: MessageRow): Field {
    const field = this.replies.get(key) ?? new Field({ length: LONGEST_REPLY });
    this.replies.set(key, field);
    return field;
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    this.drawHeader(canvas);
    this.placed = [];
    let row = FIRST_ROW;
    for (const { row: message } of this.entries) {
      const hasField = isUnanswered(message);
      const room = lastRow - FIRST_ROW - Number(hasField);
      const lines = linesOf(message, canvas.columns - 5).slice(0, room);
      const first = row;
      if (row + lines.length + Number(hasField) > lastRow) break;
      for (const { text, style } of lines) canvas.put(row++, 4, text, style);
      if (hasField) {
        canvas.put(row, 6, 'Reply . . .');
        canvas.field(row++, 20, canvas.columns - 21, this.replyField(message));
      }
      this.placed.push({ message, first, last: row - 1 });
    }
    if (this.entries.length === 0) canvas.put(FIRST_ROW + 1, 4, `(${this.view.options.empty})`);
    canvas.right(lastRow, this.placed.length < this.entries.length ? 'More...' : 'Bottom', HEADING);
    if (canvas.fields.length === 0 && !this.cursor.at) this.cursor.moveTo({ row: FIRST_ROW - 1, column: 2 });
  }

  private messageAt({ at }: Attention): MessageRow | undefined {
    return this.placed.find(({ first, last }) => at.row >= first && at.row <= last)?.message;
  }

  protected override ownKeys(): KeyAction[] {
    const { ui, queue } = this;
    const clear = (which: string) => () => ui.run(`CLRMSGQ MSGQ(${queue}) CLEAR(${which})`);
    const keys: KeyAction[] = [
      { key: 'F3', label: 'Exit', run: () => this.close('leave') },
      { key: 'F5', label: 'Refresh', run: () => this.replies.clear() },
      { key: 'F11', label: 'Remove a message', isMain: true, run: (attention) => this.remove(attention) },
    ];
    if (!this.isWholeQueue) return keys;
    keys.push(
      { key: 'F13', label: 'Remove all', isMain: true, run: clear('*ALL') },
      { key: 'F16', label: 'Remove all except unanswered', isMain: true, run: clear('*KEEPUNANS') },
      { key: 'F10', label: 'Send message', run: () => ui.run('?SNDMSG') },
    );
    if (!this.leadsToOperator) return keys;
    return [...keys, { key: 'F6', label: 'Operator messages', isMain: true, run: () => ui.run('DSPMSG QSYSOPR') }];
  }

  private async remove(attention: Attention): Promise<void> {
    const message = this.messageAt(attention);
    if (message) await this.ui.run(`RMVMSG MSGKEY(${message.key})`);
    else this.ui.tell(information('GBR2453', 'Put the cursor on the message to remove, then press F11.'));
  }

  protected override async help(attention: Attention): Promise<void> {
    const message = this.messageAt(attention);
    if (!message) return super.help(attention);
    const { title, paragraphs } = messageTopic(message);
    const facts = [
      `Message type\t${message.replies === null ? message.kind : 'inquiry'}`,
      `From\t${message.sender}`,
      `Date sent\t${formatDate(message.sentAt)}`,
      `Time sent\t${formatTime(message.sentAt)}`,
    ];
    await this.ui.showHelp([{ title, paragraphs: [...paragraphs, ...facts] }], 'Additional Message Information');
  }

  protected override page(direction: 1 | -1): void {
    const next = this.entries[this.placed.length];
    const hasTurned = direction > 0 ? next && this.pageStarts.push(next.key) : this.pageStarts.pop();
    if (!hasTurned)
      this.ui.tell(information('CPF5203', `Already at the ${direction > 0 ? 'bottom' : 'top'} of the list.`));
  }

  protected async enter(): Promise<void> {
    const typed = [...this.replies].filter(([, field]) => field.value !== '');
    if (typed.length === 0) return this.close('done');
    for (const [key, field] of typed) {
      try {
        await this.ui.run(`SNDRPY MSGKEY(${key}) RPY(${quote(field.value)})`);
        this.replies.delete(key);
      } catch (error) {
        // A message that someone else has answered has no field any more, so its reply must not linger.
        const message = this.ui.session.site.use(MessageQueues).find(key);
        if (!message || !isUnanswered(message)) this.replies.delete(key);
        field.offer(field.value);
        field.isInError = true;
        this.cursor.focus(field);
        throw error;
      }
    }
  }
}

export const messagesScreen: Screen = (view, ui) =>
  view instanceof ListView && view.type === messageList ? new MessagesPanel(ui, view).show() : undefined;
