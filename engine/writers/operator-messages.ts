import { information, type Message, warning } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { describeFile, type SpooledFile } from '../spool/spooled-file.js';
import type { WriterRecord } from './writer-store.js';

export const UNCERTAIN = 'GBR2612';
export const STALLED = 'CPA403D';
const UNREACHABLE = 'GBR2610';

/** What one writer tells and asks the operator. */
export class OperatorMessages {
  private readonly name: string;

  constructor(
    private readonly site: Site,
    private readonly writer: WriterRecord,
  ) {
    this.name = writer.name;
  }

  /** Returns the message's key. Without a file it is about the writer. */
  send(message: Message, file?: SpooledFile, replies?: string[]): number {
    const about = file ? `file:${file.id}` : `writer:${this.name}`;
    const envelope = { queue: this.writer.messageQueue, sender: this.name, about, replies };
    return this.site.use(MessageQueues).send(message, envelope);
  }

  private hasSaidUnreachable(): boolean {
    return this.site.use(MessageQueues).latestAbout(`writer:${this.name}`)?.id === UNREACHABLE;
  }

  /** Says it once, however often the writer tries again or Greenbar restarts. */
  unreachable(reason: string, isFirst: boolean): void {
    if (!isFirst || this.hasSaidUnreachable()) return;
    const remedy = 'Check the printer and the network. The writer keeps trying, and goes on by itself.';
    this.send(warning(UNREACHABLE, `Writer ${this.name} is waiting. ${reason}`, { cause: reason, remedy }));
  }

  reachable(): void {
    if (this.hasSaidUnreachable()) this.printingAgain();
  }

  printingAgain(): void {
    this.send(information('GBR2613', `Writer ${this.name} is printing again.`));
  }

  /** Returns the message's key. */
  stalled(fault: string, asks: boolean): number {
    const text = `Printer ${this.writer.device ?? this.name} needs attention: ${fault}.`;
    const cause = `The printer reports: ${fault}.`;
    const remedy = 'Put that right at the printer. Printing then goes on by itself.';
    if (!asks) return this.send(warning('GBR2615', text, { cause, remedy }));
    const choices = `${remedy} Reply R to keep waiting, or C to hold the file.`;
    return this.send(warning(STALLED, `${text} (R C)`, { cause, remedy: choices }), undefined, ['R', 'C']);
  }

  rejected(file: SpooledFile, reason: string): void {
    const text = `${describeFile(file)} is held: ${this.name} cannot print it.`;
    const remedy = 'Put that right and release the file, or move it to another printer.';
    this.send(warning('GBR2611', text, { cause: reason, remedy }), file);
  }

  resuming(file: SpooledFile, reason: string): void {
    const text = `${describeFile(file)} broke off on ${this.name}, and resumes at page ${nextPageOf(file)}.`;
    const remedy = 'Look for pages that printed twice: the printer may have gone on after the line dropped.';
    this.send(warning('GBR2616', text, { cause: reason, remedy }), file);
  }

  stopped(file: SpooledFile): void {
    const text = `${describeFile(file)} was stopped, and starts again at page ${nextPageOf(file)}.`;
    const cause = 'The printer had not confirmed that page, but it may have printed it and later ones.';
    const remedy = 'Look at the printer. CHGSPLFA RESTART chooses another page.';
    this.send(information('GBR2617', text, { cause, remedy }), file);
  }

  uncertain(file: SpooledFile, reason: string): void {
    const text = `${describeFile(file)} may not have printed on ${this.name}. (H R B P)`;
    const remedy =
      `Look at the printer. Reply H to hold the file, R to print from page ${nextPageOf(file)}, B to print from ` +
      'the beginning, or P if it did print. For another page, run CHGSPLFA RESTART and then reply R.';
    this.send(warning(UNCERTAIN, text, { cause: reason, remedy }), file, ['H', 'R', 'B', 'P']);
  }

  ended(reason: string): void {
    const remedy = 'Put that right, then start the writer again. Its files are still on the queue.';
    this.send(warning('GBR2618', `Writer ${this.name} has ended. ${reason}`, { cause: reason, remedy }));
  }

  formTypeDone(): void {
    this.send(information('GBR2619', `Writer ${this.name} has no more files of form type ${this.writer.formType}.`));
  }

  /** A warning may quote the file, so it goes to the owner, who can read that, and not to the operator. */
  printedWithWarning(file: SpooledFile, text: string): void {
    const envelope = { queue: file.owner, sender: this.name, about: `file:${file.id}` };
    this.site.use(MessageQueues).send(warning('GBR2614', `${describeFile(file)}: ${text}`), envelope);
  }
}

/** The page at which the next attempt starts. */
export function nextPageOf({ extras }: SpooledFile): number {
  return Math.max(extras.restartPage ?? 1, extras.firstPageToPrint ?? 1);
}
