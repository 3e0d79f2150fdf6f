import { backOff } from '../core/clock.js';
import { Bell } from '../core/events.js';
import { explain } from '../core/explain.js';
import { log } from '../core/log.js';
import { Failure } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import type { Site } from '../core/site.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { TRANSITIONS } from '../spool/status.js';
import { nextFile } from './next-file.js';
import { OperatorMessages } from './operator-messages.js';
import { DEFAULT_POLICY, decide } from './policy.js';
import type { Outcome, Route, WriterKind } from './route.js';
import { RunningAttempt } from './running-attempt.js';
import { setRestartPage, settle } from './settle.js';
import { type WriterRecord, WriterStore } from './writer-store.js';

const CUT_OFF: Outcome = { kind: 'uncertain', reason: 'Greenbar stopped while the file was being sent.' };

/** Takes a writer out of the store. A file that it had not begun to send goes back to the queue. */
export function retire(site: Site, { name, fileId }: WriterRecord): void {
  site.db.transaction(() => {
    site.use(WriterStore).remove(name);
    if (fileId !== null) site.use(Spool).apply(fileId, 'requeue', name);
  });
}

/** One running writer: it takes files off its queue and gives each copy to its route. It sleeps when there are none. */
export class Writer {
  attempt: RunningAttempt | undefined;
  /** Resolves once the present attempt has been settled. */
  settled: Promise<unknown> = Promise.resolve();
  /** Why it cannot get through, while it cannot. */
  trouble: string | undefined;
  /** The queue that it last looked at, as LIBRARY/NAME. */
  watched = '';
  private readonly bell = new Bell();
  private readonly store: WriterStore;
  private failures = 0;
  private hasPrinted = false;
  private pause = new AbortController();

  constructor(
    private readonly site: Site,
    readonly name: string,
    private readonly kind: WriterKind,
  ) {
    this.store = site.use(WriterStore);
  }

  /** There may be a file to print. */
  wake(): void {
    this.bell.ring();
  }

  /** Look at the stored record and the route again, without waiting out a back-off. */
  nudge(): void {
    this.pause.abort('nudged');
    this.bell.ring();
  }

  async run(): Promise<void> {
    while (!this.site.stopping.aborted) {
      if (this.pause.signal.aborted) this.pause = new AbortController();
      try {
        if (!(await this.step())) return;
      } catch (error) {
        // The store itself failed, as on a full disk. The record still says what was in hand.
        this.trouble = explain(error).text;
        log.error(`Writer ${this.name}: ${this.trouble}`);
        await this.site.clock.sleep(backOff(++this.failures), this.pause.signal);
      }
    }
  }

  /** Does the next thing, or waits until there is one. Returns false when the writer has ended. */
  private async step(): Promise<boolean> {
    const record = this.store.find(this.name);
    if (!record) return false;
    this.watched = formatQualified(record.queue);
    const inHand = record.fileId === null ? undefined : this.site.use(Spool).require(record.fileId);
    if (inHand && record.receipt !== undefined) await this.send(record, inHand);
    else if (record.holdAsked) this.holdAsAsked(record.holdAsked);
    else if (record.isEnding) retire(this.site, record);
    else if (record.heldBy || record.question) await this.bell.wait();
    else if (inHand) await this.send(record, inHand);
    else if (!this.findWork(record)) await this.idle(record);
    return true;
  }

  private holdAsAsked({ fileId, by }: { fileId: number; by: string }): void {
    const spool = this.site.use(Spool);
    const status = spool.find(fileId)?.status;
    this.site.db.transaction(() => {
      this.store.update(this.name, { holdAsked: undefined });
      if (!status || status === 'SAV' || !TRANSITIONS[status].hold) return;
      // @compat A held copy starts again from its beginning. RESTART(*NEXT) finds its place.
      setRestartPage(this.site, fileId, undefined, by);
      spool.apply(fileId, 'hold', by);
    });
  }

  /** Takes a file, or makes a change that has fallen due. Returns false if there is nothing to do. */
  private findWork(record: WriterRecord): boolean {
    const route = this.kind.routeOf(this.site, record);
    const file = nextFile(this.site, record, route);
    const { pending } = record;
    const objection = file && route.objectionTo?.(file);
    if (pending && (pending.when === '*FILEEND' || !file)) {
      this.store.update(this.name, { ...pending.change, pending: undefined });
      this.hasPrinted &&= pending.change.formType === undefined;
    } else if (objection) {
      new OperatorMessages(this.site, record).ended(objection);
      retire(this.site, record);
    } else if (file) {
      this.take(record, file);
    } else if (record.autoEnd === '*NORDYF') {
      retire(this.site, record);
    } else {
      return false;
    }
    return true;
  }

  /** Taking the next file in the transaction that settles the last saves a sync. Whatever is unusual waits for `step`. */
  private takeNextAtOnce(): void {
    const { site } = this;
    const record = this.store.find(this.name);
    if (record?.fileId !== null || site.stopping.aborted) return;
    if (record.holdAsked || record.isEnding || record.heldBy || record.question || record.pending) return;
    try {
      const route = this.kind.routeOf(site, record);
      const file = nextFile(site, record, route);
      if (file && !route.objectionTo?.(file)) this.take(record, file);
    } catch (error) {
      // The copy has printed, and must be counted. `step` will meet the same refusal.
      if (!(error instanceof Failure)) throw error;
    }
  }

  private take({ copy }: WriterRecord, file: SpooledFile): void {
    const spool = this.site.use(Spool);
    this.site.db.transaction(() => {
      if (file.status === 'HLD') spool.apply(file.id, 'release', this.name);
      spool.apply(file.id, this.kind.type === 'RMT' ? 'send' : 'start', this.name);
      this.store.update(this.name, { fileId: file.id, copy: copy?.fileId === file.id ? copy : undefined });
    });
  }

  private async idle(record: WriterRecord): Promise<void> {
    const tells = record.formMessages === '*INFOMSG' || record.formMessages === '*MSG';
    if (tells && this.hasPrinted) new OperatorMessages(this.site, record).formTypeDone();
    this.hasPrinted = false;
    this.failures = 0;
    if (this.trouble) this.store.changed.announce();
    this.trouble = undefined;
    await this.bell.wait();
  }

  private async send(stored: WriterRecord, file: SpooledFile): Promise<void> {
    const record = { ...stored, copy: stored.copy ?? { fileId: file.id, resumes: 0, steps: [] } };
    const route = this.kind.routeOf(this.site, record);
    if (file.isOpen && record.receipt === undefined && !route.takesOpen?.(file)) return this.bell.wait();
    const policy = { ...DEFAULT_POLICY, ...route.policy };
    const attempt = new RunningAttempt(this.site, record, file, policy);
    this.attempt = attempt;
    this.store.changed.announce();
    const settled = outcomeOf(route, attempt)
      .then((outcome) => this.conclude(route, attempt, outcome))
      .finally(() => {
        this.attempt = undefined;
        this.store.changed.announce();
      });
    this.settled = settled.catch(() => {});
    const failures = await settled;
    if (failures > 0 && !this.store.find(this.name)?.isEnding)
      await this.site.clock.sleep(policy.delay(failures), this.pause.signal);
  }

  /** Returns how many failures the wait before the next attempt is to reflect. */
  private conclude(route: Route, attempt: RunningAttempt, outcome: Outcome): number {
    const { site } = this;
    attempt.end();
    // A copy that closing the site cut short is settled at the next start, as after a crash.
    if (site.stopping.aborted && outcome.kind !== 'printed') return 0;
    const stored = this.store.find(this.name);
    if (stored?.fileId !== attempt.file.id) return 0;
    const writer = { ...stored, copy: stored.copy ?? attempt.writer.copy };
    const resumes = writer.copy?.resumes ?? 0;
    const situation = { wasStopped: attempt.signal.aborted, failures: this.failures, resumes };
    const decision = decide(outcome, situation, { ...DEFAULT_POLICY, ...route.policy });
    site.db.transaction(() => {
      const file = site.use(Spool).require(attempt.file.id);
      route.settled?.(file, outcome);
      const isFirstFailure = this.failures === 0;
      settle(site, { writer, file, outcome, decision, isFirstFailure, isPageChosen: attempt.isPageChosen });
      if (decision === 'count') this.takeNextAtOnce();
    });
    this.hasPrinted ||= decision === 'count';
    this.trouble = decision === 'retry' && 'reason' in outcome ? outcome.reason : undefined;
    this.failures = decision === 'retry' ? this.failures + 1 : 0;
    return decision === 'resume' ? resumes + 1 : this.failures;
  }
}

async function outcomeOf(route: Route, attempt: RunningAttempt): Promise<Outcome> {
  const { receipt } = attempt.writer;
  let hasHandedOver = receipt !== undefined;
  const handOver = (given: string): void => {
    hasHandedOver = true;
    attempt.handOver(given);
  };
  try {
    const given = { ...attempt, handOver };
    return receipt === undefined ? await route.deliver(given) : ((await route.resume?.(receipt, given)) ?? CUT_OFF);
  } catch (error) {
    const { text } = explain(error);
    return { kind: hasHandedOver && !(error instanceof Failure) ? 'uncertain' : 'rejected', reason: text };
  }
}
