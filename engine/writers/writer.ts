import { Definitions } from '../cl/definitions/definitions.js';
import { backOff } from '../core/clock.js';
import { Bell, type Topic } from '../core/events.js';
import { explain } from '../core/explain.js';
import { log } from '../core/log.js';
import type { Site } from '../core/site.js';
import { Queues } from '../spool/queues.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import type { Outcome } from './drivers/driver.js';
import { driverFor } from './drivers/drivers.js';
import { OperatorMessages } from './operator-messages.js';
import { printData } from './print-data.js';
import { printers } from './printers.js';
import { type WriterRecord, WriterStore } from './writer-store.js';

/** One running writer: it takes files off its queue and gives each copy to a driver. It sleeps when there are none. */
export class Writer {
  /** The copy in hand. */
  current: { fileId: number; page: number; stopper: AbortController } | undefined;
  /** Why the printer cannot be reached, while it cannot. */
  trouble: string | undefined;
  private readonly bell = new Bell();
  private readonly messages: OperatorMessages;
  private readonly store: WriterStore;
  private readonly spool: Spool;
  private failures = 0;
  private pause: AbortController | undefined;

  constructor(
    private readonly site: Site,
    readonly started: WriterRecord,
    private readonly changed: Topic,
  ) {
    this.messages = new OperatorMessages(site, started.name);
    this.store = site.use(WriterStore);
    this.spool = site.use(Spool);
  }

  /** There may be a file to print. */
  wake(): void {
    this.bell.ring();
  }

  /** Look at the stored record and the printer again, without waiting out a back-off. */
  nudge(): void {
    this.pause?.abort();
    this.bell.ring();
  }

  stopCopy(): void {
    this.current?.stopper.abort();
  }

  async run(): Promise<void> {
    while (!this.site.stopping.aborted) {
      try {
        if (!(await this.step())) return;
      } catch (error) {
        // The store itself failed, as on a full disk. The record still says what was in hand.
        log.error(`Writer ${this.started.name}: ${explain(error).text}`);
        this.failures++;
      }
      this.current = undefined;
      this.changed.announce();
      if (this.failures === 0 || this.site.stopping.aborted) continue;
      this.pause = new AbortController();
      if (!this.store.find(this.started.name)?.isEnding)
        await this.site.clock.sleep(backOff(this.failures), this.pause.signal);
    }
  }

  /** Prints one copy, or waits for one. Returns false when the writer has ended. */
  private async step(): Promise<boolean> {
    const record = this.store.find(this.started.name);
    if (!record) return false;
    const inHand = record.fileId === null ? undefined : this.spool.find(record.fileId);
    if (inHand?.status === 'WTR' && record.receipt !== null) {
      await this.deliver(inHand, record.receipt);
    } else if (record.isEnding) {
      this.site.db.transaction(() => {
        if (inHand?.status === 'WTR') this.spool.apply(inHand.id, 'requeue', record.name);
        this.store.remove(record.name);
      });
      return false;
    } else {
      const file = inHand?.status === 'WTR' ? inHand : this.take();
      if (file) await this.deliver(file, null);
      else {
        this.failures = 0;
        await this.bell.wait();
      }
    }
    return true;
  }

  private take(): SpooledFile | undefined {
    const { name, queue } = this.started;
    const next = this.site.use(Queues).stateOf(queue).heldBy === null ? this.spool.nextReady(queue) : undefined;
    if (!next) return undefined;
    return this.site.db.transaction(() => {
      this.store.setFile(name, next.id);
      return this.spool.apply(next.id, 'start', name);
    });
  }

  /** Sends a copy or, given the receipt of one that was under way at a crash, finds out what became of it. */
  private async deliver(file: SpooledFile, receipt: string | null): Promise<void> {
    const { site } = this;
    const current = { fileId: file.id, page: 1, stopper: new AbortController() };
    this.current = current;
    const { signal } = current.stopper;
    const printer = site.use(Definitions).require(printers, this.started.device);
    const { driver, uri } = driverFor(printer.attributes.URI);
    if (receipt !== null) {
      const outcome = await driver.resume?.(receipt, { site, uri, signal });
      if (outcome?.kind === 'unreachable') return this.store.setFile(this.started.name, file.id);
      return this.settle(
        file,
        outcome ?? { kind: 'uncertain', reason: 'Greenbar stopped while the file was being sent.' },
        false,
      );
    }
    const data = printData(site, file, printer, {
      signal,
      warn: (text) => this.messages.printedWithWarning(file, text),
      onPage: (page) => {
        current.page = page;
        this.changed.announce();
      },
    });
    const handOver = (given: string): void => this.store.setFile(this.started.name, file.id, given);
    const outcome = await driver.print({ site, uri, signal, file, handOver, ...data });
    // A copy that closing the site cut short is settled at the next start, as after a crash.
    if (outcome.kind === 'printed' || !site.stopping.aborted) this.settle(file, outcome, signal.aborted);
  }

  private settle(file: SpooledFile, outcome: Outcome, wasStopped: boolean): void {
    const { spool, messages } = this;
    const { name } = this.started;
    const isUnreachable = outcome.kind === 'unreachable' && !wasStopped;
    this.site.db.transaction(() => {
      this.store.setFile(name, null);
      // An operator may have held or deleted it in the meantime, and another writer may even have it now.
      const isOurs =
        spool.find(file.id)?.status === 'WTR' && !this.store.all().some(({ fileId }) => fileId === file.id);
      if (!isOurs) return;
      if (outcome.kind === 'printed') {
        messages.reachable();
        if (spool.copyPrinted(file.id, name).status === 'WTR') this.store.setFile(name, file.id);
      } else if (wasStopped || outcome.kind === 'unreachable') {
        spool.apply(file.id, 'requeue', name);
        if (isUnreachable) messages.unreachable(outcome.reason);
      } else if (outcome.kind === 'rejected') {
        spool.apply(file.id, 'hold', name);
        messages.rejected(file, outcome.reason);
      } else {
        spool.apply(file.id, 'ask', name);
        messages.uncertain(file, outcome.reason);
      }
    });
    this.trouble = isUnreachable ? outcome.reason : undefined;
    this.failures = isUnreachable ? this.failures + 1 : 0;
  }
}
