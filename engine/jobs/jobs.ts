import { SystemValues } from '../cl/system-values.js';
import { Topic } from '../core/events.js';
import type { JobName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { SqlValue } from '../core/store/database.js';
import type { Memo } from '../core/store/memo.js';
import type { Schema } from '../core/store/migrations.js';
import { initialAttributes, type JobAttributes } from './job-attributes.js';
import { QMAXSPLF } from './system-values.js';

export const jobsSchema: Schema = {
  name: 'jobs',
  migrations: [
    `CREATE TABLE jobs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      number TEXT NOT NULL,
      user TEXT NOT NULL,
      name TEXT NOT NULL,
      type TEXT NOT NULL,
      attributes TEXT NOT NULL,
      command TEXT NOT NULL DEFAULT '',
      is_held INTEGER NOT NULL DEFAULT 0,
      entered_at INTEGER NOT NULL,
      started_at INTEGER,
      ended_at INTEGER,
      ending TEXT,
      last_file_number INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX jobs_by_name ON jobs (name, user, number);
    CREATE INDEX jobs_running ON jobs (type, user) WHERE ended_at IS NULL;
    CREATE INDEX jobs_ended ON jobs (ended_at) WHERE ended_at IS NOT NULL;

    CREATE TABLE submissions (
      job_id INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
      submitted_by TEXT NOT NULL,
      sealed_command TEXT,
      message_queue TEXT,
      due_at INTEGER NOT NULL
    ) STRICT;

    CREATE TABLE job_logs (
      id INTEGER PRIMARY KEY,
      job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
      at INTEGER NOT NULL,
      kind TEXT NOT NULL,
      message_id TEXT NOT NULL,
      text TEXT NOT NULL,
      cause TEXT NOT NULL,
      remedy TEXT NOT NULL
    ) STRICT;
    CREATE INDEX job_logs_by_job ON job_logs (job_id, id)`,
  ],
};

/** `cancelled` is by ENDJOB, and `interrupted` by the engine stopping. */
export type JobEnding = 'normal' | 'failed' | 'cancelled' | 'interrupted';

export interface Job extends JobName {
  id: number;
  type: 'interactive' | 'batch' | 'print';
  attributes: JobAttributes;
  /** What a batch job runs, less any secret. */
  command: string;
  isHeld: boolean;
  enteredAt: number;
  /** Null while it waits on the job queue. */
  startedAt: number | null;
  endedAt: number | null;
  ending: JobEnding | null;
}

export type StoredJob = Omit<Job, 'attributes' | 'isHeld'> & { attributes: string; isHeld: number };

export const JOB_FIELDS = `id, number, user, name, type, attributes, command, is_held AS isHeld,
  entered_at AS enteredAt, started_at AS startedAt, ended_at AS endedAt, ending`;

const HIGHEST_JOB_NUMBER = 999_999;
const COUNT_FILE = 'UPDATE jobs SET last_file_number = last_file_number + 1 WHERE id = ?';
const LAST_FILE = 'SELECT last_file_number FROM jobs WHERE id = ?';
const RUNNING_PRINT_JOB = "type = 'print' AND user = ? AND ended_at IS NULL";

export function loadJob(stored: StoredJob): Job {
  return { ...stored, attributes: JSON.parse(stored.attributes), isHeld: stored.isHeld === 1 };
}

/** `by` is the user who made the change. */
type Recorder = (job: Job, before: Job, by: string) => void;

export interface JobOptions {
  attributes?: JobAttributes;
  command?: string;
  /** It waits on the job queue, and does not start yet. */
  isQueued?: boolean;
}

/** Every spooled file belongs to a job, and takes its number from it. This owns their rows, and checks no authority. */
export class Jobs {
  /** Announces the id. */
  readonly changed = new Topic<number>();
  private readonly recorders: Recorder[] = [];
  private readonly known: Memo<Job | undefined>;

  constructor(private readonly site: Site) {
    this.known = site.db.memoDespite(COUNT_FILE, 'jobs');
  }

  /** `recorder` runs inside the transaction of each change to a job, its end included. */
  record(recorder: Recorder): void {
    this.recorders.push(recorder);
  }

  select(where: string, ...values: SqlValue[]): Job[] {
    return this.site.db.all<StoredJob>(`SELECT ${JOB_FIELDS} FROM jobs WHERE ${where}`, ...values).map(loadJob);
  }

  find(id: number): Job | undefined {
    return this.known.get(String(id), () => this.select('id = ?', id)[0]);
  }

  /** The jobs of that name, newest first. An empty user or number matches any. */
  matching({ name, user, number }: JobName): Job[] {
    return this.select("name = ? AND ? IN ('', user) AND ? IN ('', number) ORDER BY id DESC", name, user, number);
  }

  begin(type: Job['type'], user: string, name: string, options: JobOptions = {}): Job {
    const { db, clock } = this.site;
    const { attributes = initialAttributes(this.site, { user }), command = '', isQueued } = options;
    return db.transaction(() => {
      const times = { entered_at: clock.now(), started_at: isQueued ? null : clock.now() };
      const described = { type, command, attributes: JSON.stringify(attributes) };
      const id = db.insert('jobs', { number: '', user, name, ...described, ...times });
      const number = String(((id - 1) % HIGHEST_JOB_NUMBER) + 1).padStart(6, '0');
      db.run('UPDATE jobs SET number = ? WHERE id = ?', number, id);
      db.afterCommit(() => this.changed.announce(id));
      return this.find(id) as Job;
    });
  }

  start({ id }: Job): void {
    this.update(id, { started_at: this.site.clock.now() });
  }

  /** Does nothing to a job that has ended already. */
  end({ id }: Job, ending: JobEnding = 'normal'): void {
    this.update(id, { ended_at: this.site.clock.now(), ending, is_held: 0 });
  }

  setHeld({ id }: Job, isHeld: boolean): void {
    this.update(id, { is_held: Number(isHeld) });
  }

  setAttributes({ id }: Job, attributes: JobAttributes, by?: string): void {
    this.update(id, { attributes: JSON.stringify(attributes) }, by);
  }

  private update(id: number, columns: Record<string, SqlValue>, by?: string): void {
    const { db } = this.site;
    db.transaction(() => {
      const before = this.find(id);
      if (before?.endedAt !== null) return;
      const assignments = Object.keys(columns).map((column) => `${column} = ?`);
      db.run(`UPDATE jobs SET ${assignments.join(', ')} WHERE id = ?`, ...Object.values(columns), id);
      const job = this.find(id) as Job;
      for (const recorder of this.recorders) recorder(job, before, by ?? job.user);
      db.afterCommit(() => this.changed.announce(id));
    });
  }

  /** The user's QPRTJOB, which owns whatever arrives for them from outside. */
  printJobOf(user: string): Job {
    const job = this.known.get(`of ${user}`, () => this.select(`${RUNNING_PRINT_JOB} ORDER BY id DESC`, user)[0]);
    if (job && this.lastFileNumber(job) < this.site.use(SystemValues).get(QMAXSPLF)) return job;
    for (const full of this.select(RUNNING_PRINT_JOB, user)) this.end(full);
    // It lives for years, so a date from its job description must not stay with it.
    return this.begin('print', user, 'QPRTJOB', {
      attributes: { ...initialAttributes(this.site, { user }), date: null },
    });
  }

  /** The job for a restored file: one of that name in which its number `isFree`, or else a new one that has ended. */
  adopt(name: JobName, fileNumber: number, isFree: (jobId: number) => boolean): Job {
    const { db, clock } = this.site;
    const now = clock.now();
    const id =
      this.matching(name).find((job) => isFree(job.id))?.id ??
      db.insert('jobs', {
        ...{ number: name.number, user: name.user, name: name.name, type: 'print', ending: 'normal' },
        ...{ entered_at: now, started_at: now, ended_at: now },
        attributes: JSON.stringify(initialAttributes(this.site, { user: name.user })),
      });
    db.run('UPDATE jobs SET last_file_number = max(last_file_number, ?) WHERE id = ?', fileNumber, id);
    return this.find(id) as Job;
  }

  private lastFileNumber({ id }: Job): number {
    return this.site.db.value<number>(LAST_FILE, id) ?? 1;
  }

  nextFileNumber(job: Job): number {
    this.site.db.run(COUNT_FILE, job.id);
    return this.lastFileNumber(job);
  }

  /** Ends the jobs that were running when the engine last stopped. */
  recover(): void {
    const running = this.select("ended_at IS NULL AND started_at IS NOT NULL AND type <> 'print'");
    for (const job of running) this.end(job, 'interrupted');
  }
}
