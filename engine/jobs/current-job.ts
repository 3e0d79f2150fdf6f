import type { Session } from '../cl/session.js';
import { SystemValues } from '../cl/system-values.js';
import { formatDate, formatTime, localTime } from '../core/dates.js';
import { initialAttributes, type JobAttributes } from './job-attributes.js';
import { type Job, Jobs } from './jobs.js';
import { QSYSLIBL } from './system-values.js';
import { workstationOf } from './workstations.js';

/** The sessions of the jobs that are running, by job id. */
export class RunningJobs {
  readonly byId = new Map<number, CurrentJob>();
}

/** The job of a session. It begins when it is first needed, so that only looking writes nothing. */
export class CurrentJob {
  /** Aborted by ENDJOB. */
  readonly ender = new AbortController();
  /** The name of the command that it is running. */
  activity = '';
  private id: number | undefined;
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
    ended.listen(() => {
      site.use(RunningJobs).byId.delete(job.id);
      site.use(Jobs).end(job, this.ender.signal.aborted ? 'cancelled' : 'normal');
    });
    return job;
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
