import type { Session } from '../cl/session.js';
import type { JobName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';

export const jobsSchema: Schema = {
  name: 'jobs',
  migrations: [
    `CREATE TABLE jobs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      number TEXT NOT NULL,
      user TEXT NOT NULL,
      name TEXT NOT NULL,
      type TEXT NOT NULL,
      entered_at INTEGER NOT NULL,
      ended_at INTEGER,
      last_file_number INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX jobs_by_name ON jobs (name, user, number);
    CREATE INDEX jobs_running ON jobs (type, user) WHERE ended_at IS NULL`,
  ],
};

export interface Job extends JobName {
  id: number;
  type: 'interactive' | 'batch' | 'print';
  enteredAt: number;
  endedAt: number | null;
}

const SELECT = 'SELECT id, number, user, name, type, entered_at AS enteredAt, ended_at AS endedAt FROM jobs';
const HIGHEST_JOB_NUMBER = 999_999;
/** @compat IBM i starts a new QPRTJOB when one has made this many files. */
const FILES_PER_PRINT_JOB = 9999;

/** Every spooled file belongs to a job, and takes its number from it. */
export class Jobs {
  constructor(private readonly site: Site) {}

  begin(type: Job['type'], user: string, name: string): Job {
    const { db, clock } = this.site;
    return db.transaction(() => {
      const enteredAt = clock.now();
      const id = db.insert('jobs', { number: '', user, name, type, entered_at: enteredAt });
      const number = String(((id - 1) % HIGHEST_JOB_NUMBER) + 1).padStart(6, '0');
      db.run('UPDATE jobs SET number = ? WHERE id = ?', number, id);
      return { id, number, user, name, type, enteredAt, endedAt: null };
    });
  }

  end(job: Job): void {
    this.site.db.run('UPDATE jobs SET ended_at = ? WHERE id = ?', this.site.clock.now(), job.id);
  }

  /** The jobs of that name, newest first. An empty user or number matches any. */
  matching({ name, user, number }: JobName): Job[] {
    const sql = `${SELECT} WHERE name = ? AND ? IN ('', user) AND ? IN ('', number) ORDER BY id DESC`;
    return this.site.db.all<Job>(sql, name, user, number);
  }

  /** The user's QPRTJOB, which owns whatever arrives for them from outside. */
  printJobOf(user: string): Job {
    const sql = `${SELECT} WHERE type = 'print' AND user = ? AND ended_at IS NULL AND last_file_number < ?`;
    return this.site.db.get<Job>(sql, user, FILES_PER_PRINT_JOB) ?? this.begin('print', user, 'QPRTJOB');
  }

  nextFileNumber(job: Job): number {
    const sql = 'UPDATE jobs SET last_file_number = last_file_number + 1 WHERE id = ? RETURNING last_file_number';
    return this.site.db.value<number>(sql, job.id) ?? 1;
  }

  /** Ends the jobs that were running when the engine last stopped. */
  recover(): void {
    this.site.db.run("UPDATE jobs SET ended_at = ? WHERE ended_at IS NULL AND type <> 'print'", this.site.clock.now());
  }
}

/** The job of a session. It begins when it is first needed, so that only looking writes nothing. */
export class CurrentJob {
  private job: Job | undefined;

  constructor(private readonly session: Session) {}

  get(): Job {
    if (this.job) return this.job;
    const { site, user, caller, ended } = this.session;
    const jobs = site.use(Jobs);
    const job = caller.isInteractive ? jobs.begin('interactive', user, 'QPADEV') : jobs.begin('batch', user, 'QCMD');
    ended.listen(() => jobs.end(job));
    this.job = job;
    return job;
  }
}
