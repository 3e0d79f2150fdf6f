import { information, type Message, warning } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { MessageQueues, OPERATOR_QUEUE, type QueuedMessage } from '../jobs/message-queues.js';
import { Spool } from '../spool/spool.js';
import { describeFile, type SpooledFile } from '../spool/spooled-file.js';

const UNCERTAIN = 'GBR0912';

/** What one writer tells and asks the operator. */
export class OperatorMessages {
  private isUnreachable = false;

  constructor(
    private readonly site: Site,
    private readonly writer: string,
  ) {}

  private send(message: Message, about: string, replies?: string[]): void {
    this.site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: this.writer, about, replies });
  }

  /** Says it once, however often the writer tries again. */
  unreachable(reason: string): void {
    if (this.isUnreachable) return;
    this.isUnreachable = true;
    const remedy = 'Check the printer and the network. The writer keeps trying, and goes on by itself.';
    this.send(
      warning('GBR0910', `Writer ${this.writer} is waiting. ${reason}`, { cause: reason, remedy }),
      `writer:${this.writer}`,
    );
  }

  reachable(): void {
    if (this.isUnreachable)
      this.send(information('GBR0913', `Writer ${this.writer} is printing again.`), `writer:${this.writer}`);
    this.isUnreachable = false;
  }

  rejected(file: SpooledFile, reason: string): void {
    const remedy = 'Put that right and release the file, or move it to another printer.';
    this.send(
      warning('GBR0911', `${describeFile(file)} is held: ${this.writer} cannot print it.`, { cause: reason, remedy }),
      `file:${file.id}`,
    );
  }

  uncertain(file: SpooledFile, reason: string): void {
    const remedy = 'Look at the printer. Reply H to hold the file, R to print it again, or P if it did print.';
    const message = warning(UNCERTAIN, `${describeFile(file)} may not have printed on ${this.writer}. (H R P)`, {
      cause: reason,
      remedy,
    });
    this.send(message, `file:${file.id}`, ['H', 'R', 'P']);
  }

  printedWithWarning(file: SpooledFile, text: string): void {
    this.send(warning('GBR0914', `${describeFile(file)}: ${text}`), `file:${file.id}`);
  }
}

/** Acts on the operator's answer to `uncertain`. */
export function followReply(site: Site, { id, about, reply, repliedBy }: QueuedMessage): void {
  const spool = site.use(Spool);
  const file = id === UNCERTAIN ? spool.find(Number(about?.slice('file:'.length))) : undefined;
  if (file?.status !== 'MSGW') return;
  const by = repliedBy ?? '';
  site.db.transaction(() => {
    const after = reply === 'P' ? spool.copyPrinted(file.id, by) : file;
    if (after.status === 'MSGW') spool.apply(file.id, reply === 'H' ? 'hold' : 'requeue', by);
  });
}
