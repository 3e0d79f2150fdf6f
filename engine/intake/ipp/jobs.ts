import { JOB_STATE } from '../../core/ipp/codes.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';
import { Queues } from '../../spool/queues.js';
import type { FileChange } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { isWithWriter } from '../../spool/status.js';
import { LONGEST_SILENCE } from '../door.js';
import { type Sender, Senders } from '../senders.js';

export const ippJobsSchema: Schema = {
  name: 'ipp_jobs',
  migrations: [
    `CREATE TABLE ipp_jobs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      queue_library TEXT NOT NULL,
      queue TEXT NOT NULL,
      address TEXT NOT NULL,
      user TEXT NOT NULL,
      ticket TEXT NOT NULL,
      phase TEXT NOT NULL,
      was_restricted INTEGER NOT NULL DEFAULT 0,
      documents INTEGER NOT NULL DEFAULT 0,
      created_at INTEGER NOT NULL,
      changed_at INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX ipp_jobs_active ON ipp_jobs (queue_library, queue, id) WHERE phase IN ('open', 'waiting');
    CREATE INDEX ipp_jobs_open ON ipp_jobs (changed_at) WHERE phase = 'open'`,
  ],
};

/** What a client asked for. */
export interface Ticket {
  title?: string;
  /** The user's name as the client wrote it. */
  userName?: string;
  copies: number;
  priority?: number;
  hold: boolean;
}

/** `open` waits for documents and `waiting` for a writer. `stored` is final: its queue has no writer to wait for. */
type Phase = 'open' | 'waiting' | 'stored' | 'printed' | 'canceled' | 'aborted';

export interface IppJob extends Sender {
  id: number;
  queue: QualifiedName;
  ticket: Ticket;
  phase: Phase;
  documents: number;
  /** One of its files ended on a restricted queue. */
  wasRestricted: number;
  createdAt: number;
  changedAt: number;
}

type StoredJob = Omit<IppJob, 'queue' | 'ticket'> & { library: string; name: string; ticket: string };

const FINAL: Partial<Record<Phase, [state: number, reason: string]>> = {
  // A client keeps its own queue waiting until a job ends, which on a queue for viewing would be never.
  stored: [JOB_STATE.completed, 'queued-in-device'],
  printed: [JOB_STATE.completed, 'job-completed-successfully'],
  canceled: [JOB_STATE.canceled, 'job-canceled-by-user'],
  aborted: [JOB_STATE.aborted, 'aborted-by-system'],
};
const IS_ACTIVE = "phase IN ('open', 'waiting')";
const HISTORY = 24 * 60 * 60_000;
const TIDY_EVERY = 60_000;
const FORGOTTEN_AT_A_TIME = 20_000;

export const hasEnded = ({ phase }: IppJob): boolean => phase in FINAL;

/** The jobs of IPP clients. Each document of a job is a spooled file. */
export class IppJobs {
  private tidiedAt = 0;

  constructor(private readonly site: Site) {}

  private select(where: string, ...values: (string | number)[]): IppJob[] {
    const sql = `SELECT id, queue_library AS library, queue AS name, address, user, ticket, phase, documents,
      was_restricted AS wasRestricted, created_at AS createdAt, changed_at AS changedAt FROM ipp_jobs WHERE ${where}`;
    return this.site.db
      .all<StoredJob>(sql, ...values)
      .map(({ library, name, ticket, ...job }) => ({ ...job, queue: { library, name }, ticket: JSON.parse(ticket) }));
  }

  find(id: number): IppJob | undefined {
    return this.select('id = ?', id)[0];
  }

  /** Active jobs oldest first, or ended ones newest first. An empty address or user matches any. */
  on({ library, name }: QualifiedName, ended: boolean, { address, user }: Sender, limit: number): IppJob[] {
    const where = `queue_library = ? AND queue = ? AND ${ended ? 'NOT' : ''} ${IS_ACTIVE}
      AND ? IN ('', address) AND ? IN ('', user) ORDER BY id ${ended ? 'DESC' : ''} LIMIT ?`;
    return this.select(where, library, name, address, user, limit);
  }

  private add(
    queue: QualifiedName,
    { address, user }: Sender,
    ticket: Ticket,
    phase: Phase,
    documents: number,
  ): IppJob {
    const now = this.site.clock.now();
    const id = this.site.db.insert('ipp_jobs', {
      queue_library: queue.library,
      queue: queue.name,
      address,
      user,
      ticket: JSON.stringify(ticket),
      phase,
      documents,
      created_at: now,
      changed_at: now,
    });
    return { id, queue, address, user, ticket, phase, documents, wasRestricted: 0, createdAt: now, changedAt: now };
  }

  /** A job that waits for its documents. */
  open(queue: QualifiedName, sender: Sender, ticket: Ticket): IppJob {
    return this.add(queue, sender, ticket, 'open', 0);
  }

  /** A job that came whole, with one document. Call it in the transaction that creates the file. */
  addWhole(file: SpooledFile, sender: Sender, ticket: Ticket): IppJob {
    const job = this.add(file.queue, sender, ticket, this.phaseWhenClosed([file], ticket), 1);
    this.site.use(Senders).record(file, sender, job.id);
    return job;
  }

  private phaseWhenClosed(files: readonly SpooledFile[], { hold }: Ticket): Phase {
    const { writers } = this.site.use(Queues);
    return files.some(({ queue }) => hold || writers.namesOn(queue).length > 0) ? 'waiting' : 'stored';
  }

  private setPhase(id: number, phase: Phase): void {
    this.site.db.run('UPDATE ipp_jobs SET phase = ?, changed_at = ? WHERE id = ?', phase, this.site.clock.now(), id);
  }

  /** Call it in the transaction that creates the file. */
  addDocument(id: number, file: SpooledFile, sender: Sender): void {
    this.site.use(Senders).record(file, sender, id);
    this.site.db.run('UPDATE ipp_jobs SET documents = documents + 1 WHERE id = ?', id);
    this.setPhase(id, 'open');
  }

  /** No more documents will come. */
  close(id: number): void {
    const job = this.find(id);
    if (job?.phase !== 'open') return;
    const files = this.site.use(Senders).filesOfIppJob(id);
    this.setPhase(id, job.documents === 0 ? 'aborted' : this.phaseWhenClosed(files, job.ticket));
  }

  /** Closes the jobs that their clients have abandoned, and forgets those that ended long ago. Call it at will. */
  tidy(): void {
    const { db, clock } = this.site;
    const now = clock.now();
    if (Math.abs(now - this.tidiedAt) < TIDY_EVERY) return;
    this.tidiedAt = now;
    for (const { id } of this.select("phase = 'open' AND changed_at < ?", now - LONGEST_SILENCE)) this.close(id);
    // Ids rise with time, so only the jobs before the first recent one are looked at.
    const sql = `DELETE FROM ipp_jobs WHERE id IN (SELECT id FROM ipp_jobs WHERE NOT ${IS_ACTIVE} AND changed_at < ?
      AND id < coalesce((SELECT id FROM ipp_jobs WHERE created_at >= ? ORDER BY id LIMIT 1), ?) LIMIT ?)`;
    db.run(sql, now - HISTORY, now - HISTORY, Number.MAX_SAFE_INTEGER, FORGOTTEN_AT_A_TIME);
  }

  /** Runs in the transaction in which one of a job's files is printed or deleted. */
  fileDone(id: number, { event, file }: FileChange): void {
    if (this.site.use(Senders).opennessOf(this.site.use(Queues).require(file.queue)) === 'none')
      this.site.db.run('UPDATE ipp_jobs SET was_restricted = 1 WHERE id = ?', id);
    const isLeft = this.site.db.get('SELECT 1 FROM file_senders WHERE ipp_job = ?', id) !== undefined;
    if (!isLeft && this.find(id)?.phase === 'waiting') this.setPhase(id, event === 'delete' ? 'canceled' : 'printed');
  }

  cancel(job: IppJob): void {
    const senders = this.site.use(Senders);
    this.site.db.transaction(() => {
      for (const file of senders.filesOfIppJob(job.id)) senders.cancel(file, job);
      this.setPhase(job.id, 'canceled');
    });
  }

  stateOf({ id, phase }: IppJob): [state: number, reason: string] {
    const final = FINAL[phase];
    if (final) return final;
    if (phase === 'open') return [JOB_STATE.pending, 'job-incoming'];
    const statuses = this.site
      .use(Senders)
      .filesOfIppJob(id)
      .map(({ status }) => status);
    if (statuses.includes('MSGW')) return [JOB_STATE.stopped, 'printer-stopped'];
    if (statuses.some(isWithWriter)) return [JOB_STATE.processing, 'job-printing'];
    return statuses.includes('HLD') ? [JOB_STATE.held, 'job-hold-until-specified'] : [JOB_STATE.pending, 'none'];
  }
}
