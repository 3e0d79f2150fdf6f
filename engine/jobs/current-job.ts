import type { Session } from '../cl/session.js';
import { SystemValues } from '../cl/system-values.js';
import { formatDate, formatTime, localTime } from '../core/dates.js';
import type { Message } from '../core/messages.js';
import { nextAnnouncement } from '../core/until.js';
import { initialAttributes, type JobAttributes } from './job-attributes.js';
import { JobLogs, type LogEntry } from './job-log.js';
import { type Job, Jobs } from './jobs.js';
import { QSYSLIBL } from './system-values.js';
import { workstationOf } from './workstations.js';

/** What is known of a job only while it runs. */
export interface RunningJob {
  /** The name of the command that it is running. */
  activity: string;
  /** Aborted by ENDJOB. */
  ender: AbortController;
  session?: Session;
}

/** The entries that a session keeps while it has no job to log them in. */
const EARLY_ENTRIES = 200;

export class RunningJobs {
  readonly byId = new Map<number, RunningJob>();
}

/** The job of a session. It begins when it is first needed, so that only looking writes nothing. */
export class CurrentJob implements RunningJob {
  readonly ender = new AbortController();
  activity = '';
  /** It comes from the job queue, so there is no one to show a list to. */
  isSubmitted = false;
  private readonly earlyEntries: LogEntry[] = [];
  private readonly signals = new WeakMap<AbortSignal, AbortSignal>();
  private id: number | undefined;
  private lastLogged: unknown;
  private readonly initial: JobAttributes;
  private readonly systemLibraries: readonly string[];

  constructor(readonly session: Session) {
    const { site, user } = session;
    this.initial = initialAttributes(site, { user, workstation: workstationOf(session) });
    this.systemLibraries = site.use(SystemValues).get(QSYSLIBL);
    this.useLibraries(this.initial);
  }

  /** The job, if it has begun. */
  peek(): Job | undefined {
    return this.id === undefined ? undefined : this.session.site.use(Jobs).find(this.id);
  }

  /** Call it outside any transaction that may be rolled back. */
  get(): Job {
    const begun = this.peek();
    if (begun) return begun;
    const { site, user, caller } = this.session;
    const name = caller.isInteractive ? (workstationOf(this.session)?.name ?? 'QPADEV') : 'QCMD';
    const type = caller.isInteractive ? 'interactive' : 'batch';
    return this.adopt(site.use(Jobs).begin(type, user, name, { attributes: this.initial }));
  }

  /** Makes the session that job's. The job ends with it. */
  adopt(job: Job): Job {
    const { site, ended } = this.session;
    this.id = job.id;
    this.useLibraries(job.attributes);
    site.use(RunningJobs).byId.set(job.id, this);
    for (const entry of this.earlyEntries.splice(0)) site.use(JobLogs).add(job.id, entry);
    ended.listen(() => {
      site.use(RunningJobs).byId.delete(job.id);
      const ending = this.ender.signal.aborted ? 'cancelled' : 'normal';
      // Its *JOBEND files wait for this.
      site.persist('Ending a job', () => site.use(Jobs).end(job, ending));
    });
    return job;
  }

  log(message: Message | Omit<LogEntry, 'at'>): void {
    const { site } = this.session;
    // A failure passes through every command that it ends, and is logged once.
    if (message === this.lastLogged) return;
    this.lastLogged = message;
    const entry = { ...message, at: site.clock.now() };
    if (this.id !== undefined) site.use(JobLogs).add(this.id, entry);
    else if (this.earlyEntries.push(entry) > EARLY_ENTRIES) this.earlyEntries.shift();
  }

  /** A signal that ENDJOB aborts too. */
  signalWith(signal: AbortSignal): AbortSignal {
    // ENDJOB cannot name a job that has not begun, and a terminal's ends by hanging up.
    if (this.id === undefined || this.session.caller.isInteractive) return signal;
    const both = this.signals.get(signal) ?? AbortSignal.any([signal, this.ender.signal]);
    this.signals.set(signal, both);
    return both;
  }

  /** Waits while the job is held, and throws once it has been ended. */
  async untilReleased(signal: AbortSignal): Promise<void> {
    while (this.peek()?.isHeld && !signal.aborted) await nextAnnouncement(this.session.site.use(Jobs).changed, signal);
    signal.throwIfAborted();
  }

  get attributes(): JobAttributes {
    return this.peek()?.attributes ?? this.initial;
  }

  change(changes: Partial<JobAttributes>): void {
    const job = this.get();
    this.session.site.use(Jobs).setAttributes(job, { ...job.attributes, ...changes });
    this.useLibraries(this.attributes);
  }

  /** The time of day on the job's date. Whatever puts a date into a name or onto a page takes it from here. */
  now(): number {
    const now = this.session.site.clock.now();
    const { date } = this.attributes;
    return date === null ? now : localTime(date, formatTime(now));
  }

  /** The job's date, as 2026-12-21. */
  today(): string {
    return formatDate(this.now());
  }

  /** The library list, in the order in which it is searched. */
  libraryList({ currentLibrary, userLibraries } = this.attributes): { library: string; part: 'SYS' | 'CUR' | 'USR' }[] {
    return [
      ...this.systemLibraries.map((library) => ({ library, part: 'SYS' as const })),
      ...(currentLibrary ? [{ library: currentLibrary, part: 'CUR' as const }] : []),
      ...userLibraries.map((library) => ({ library, part: 'USR' as const })),
    ];
  }

  private useLibraries(attributes: JobAttributes): void {
    this.session.libraries = this.libraryList(attributes).map(({ library }) => library);
    this.session.currentLibrary = attributes.currentLibrary ?? 'QGPL';
  }
}
