import type { Site } from '../core/site.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { nextPageOf, OperatorMessages } from './operator-messages.js';
import { withdrawInquiries } from './replies.js';
import type { Attempt, Policy } from './route.js';
import { type WriterRecord, WriterStore } from './writer-store.js';

/**
 * A printer that finishes within this many milliseconds spares the sync for PRT, which no one could have seen.
 * Recovery goes by the receipt, and not by that status. It is real time, as the network's is.
 */
const MOMENT = 10;

/** The writer's side of an attempt: it records what the route reports, and can stop it. */
export class RunningAttempt implements Attempt {
  /** The page that is being sent. */
  page: number;
  /** The last page that the printer has confirmed. */
  confirmedPage: number | undefined;
  fault: string | undefined;
  isAllSent = false;
  isPageChosen = false;
  private sentTimer: NodeJS.Timeout | undefined;
  private readonly stopper = new AbortController();
  private readonly pageEnder = new AbortController();
  readonly signal: AbortSignal = this.stopper.signal;
  readonly pageEnd: AbortSignal = this.pageEnder.signal;
  private readonly store: WriterStore;
  private readonly messages: OperatorMessages;

  constructor(
    private readonly site: Site,
    readonly writer: WriterRecord,
    readonly file: SpooledFile,
    private readonly policy: Policy,
  ) {
    this.page = nextPageOf(file);
    this.confirmedPage = writer.confirmedPage;
    this.store = site.use(WriterStore);
    this.messages = new OperatorMessages(site, writer);
  }

  stop(): void {
    this.stopper.abort();
  }

  stopAtPageEnd(): void {
    this.pageEnder.abort();
  }

  /** An operator may have held or deleted the file, and another writer may even have it now. */
  private isOurs(): boolean {
    return this.store.find(this.writer.name)?.fileId === this.file.id;
  }

  private markSent(): void {
    const spool = this.site.use(Spool);
    if (this.isOurs() && spool.find(this.file.id)?.status === 'WTR')
      spool.apply(this.file.id, 'sent', this.writer.name);
    this.store.changed.announce();
  }

  /** The route has given its outcome. */
  end(): void {
    clearTimeout(this.sentTimer);
    this.forgetFault();
  }

  // These are fields, so that a route can hand them on one by one.

  readonly handOver = (receipt: string): void => {
    if (this.isOurs()) this.store.update(this.writer.name, { receipt });
  };

  readonly allSent = (): void => {
    this.isAllSent = true;
    this.sentTimer ??= setTimeout(
      () => this.site.background('Marking a file as sent', async () => this.markSent()),
      MOMENT,
    );
  };

  readonly confirm = (page: number): void => {
    if (page <= (this.confirmedPage ?? 0) || !this.isOurs()) return;
    this.confirmedPage = page;
    this.store.update(this.writer.name, { confirmedPage: page });
  };

  readonly sending = (page: number): void => {
    this.page = page;
    this.store.changed.announce();
  };

  readonly stalled = (fault: string | undefined): void => {
    if (fault === this.fault) return;
    this.forgetFault();
    this.fault = fault;
    if (fault) this.messages.stalled(fault, this.policy.asksWhenStalled);
    else this.messages.printingAgain();
    this.store.changed.announce();
  };

  readonly warn = (text: string): void => this.messages.printedWithWarning(this.file, text);

  private forgetFault(): void {
    if (this.fault) withdrawInquiries(this.site, `writer:${this.writer.name}`);
    this.fault = undefined;
  }
}
