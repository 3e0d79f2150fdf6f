import { SystemValues } from '../../../cl/system-values.js';
import type { Condition } from '../../../cl/views/sql-rows.js';
import { Topic } from '../../../core/events.js';
import type { Site } from '../../../core/site.js';
import type { SqlValue } from '../../../core/store/database.js';
import type { Actor } from '../../../security/authority.js';
import { Readings } from '../../content/readings.js';
import { KeptGuards } from '../../kept/kept-guards.js';
import type { FileUse } from '../../queue-authority.js';
import { Queues } from '../../queues.js';
import type { FileChange } from '../../spool.js';
import type { SpooledFile } from '../../spooled-file.js';
import type { Status } from '../../status.js';
import { DAY, isDiskTight, QRPRDAYS } from './limits.js';

export type Outcome = 'printed' | 'sent' | 'deleted';

/** A file that has left its queue. */
export interface FinishedFile {
  /** Its status is FIN. */
  file: SpooledFile;
  lastStatus: Status;
  outcome: Outcome;
  finishedAt: number;
  finishedBy: string;
  /** Whether its data is still in the bin. The record of it lasts longer. */
  isKept: boolean;
  guardId: number;
}

export interface StoredFinishedFile {
  id: number;
  guard_id: number;
  outcome: Outcome;
  finished_at: number;
  finished_by: string;
  kept_reading_id: number | null;
  file: string;
}

export function outcomeOf({ event, before }: FileChange): Outcome {
  if (event === 'delete') return 'deleted';
  return before?.status === 'SND' ? 'sent' : 'printed';
}

/** Remembers every file that was printed or deleted, and holds on to its data for a time. */
export class ReprintBin {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** Runs in the transaction that finishes a file, before its reading is released. */
  take(change: FileChange): void {
    const { site } = this;
    const { file, before = file, by } = change;
    const queue = site.use(Queues).require(file.queue);
    // On a nearly full disk an operator deletes to make room, and must get it.
    // A file that was still open is a part, and must not come back as if it were the whole.
    const isWanted =
      !file.isOpen && queue.attributes.RPRBIN && site.use(SystemValues).get(QRPRDAYS) > 0 && !isDiskTight(site.db);
    const isKept = isWanted && site.use(Readings).retain(file.span.readingId);
    site.db.insert('finished_files', {
      id: file.id,
      owner: file.owner,
      job_id: file.jobId,
      guard_id: site.use(KeptGuards).keep(queue),
      outcome: outcomeOf(change),
      finished_at: site.clock.now(),
      finished_by: by,
      kept_reading_id: isKept ? file.span.readingId : null,
      size: file.size,
      file: JSON.stringify(before),
    });
    this.announce();
  }

  /** Whatever finished at this time or before has expired, whether or not it has been swept away yet. */
  expiry(): number {
    return this.site.clock.now() - this.site.use(SystemValues).get(QRPRDAYS) * DAY;
  }

  /** The files that are in the bin, as SQL over finished_files. */
  kept(): Condition {
    return { sql: 'kept_reading_id IS NOT NULL AND finished_at > ?', values: [this.expiry()] };
  }

  load(stored: StoredFinishedFile, expiry = this.expiry()): FinishedFile {
    const file: SpooledFile = JSON.parse(stored.file);
    return {
      file: { ...file, status: 'FIN', isOpen: false },
      lastStatus: file.status,
      outcome: stored.outcome,
      finishedAt: stored.finished_at,
      finishedBy: stored.finished_by,
      isKept: stored.kept_reading_id !== null && stored.finished_at > expiry,
      guardId: stored.guard_id,
    };
  }

  /** `where` is SQL over finished_files. It checks no authority. */
  select(where: string, ...values: SqlValue[]): FinishedFile[] {
    const expiry = this.expiry();
    const rows = this.site.db.all<StoredFinishedFile>(`SELECT * FROM finished_files WHERE ${where}`, ...values);
    return rows.map((stored) => this.load(stored, expiry));
  }

  find(id: number): FinishedFile | undefined {
    return this.select('id = ?', id)[0];
  }

  permits(actor: Actor, { file, guardId }: FinishedFile, use: FileUse): boolean {
    return this.site.use(KeptGuards).permits(actor, file.owner, guardId, use);
  }

  /** Lets a file's data go. The record of it stays. */
  discard(id: number): void {
    const { db } = this.site;
    db.transaction(() => {
      const readingId = db.value<number | null>('SELECT kept_reading_id FROM finished_files WHERE id = ?', id);
      if (!readingId) return;
      db.run('UPDATE finished_files SET kept_reading_id = NULL WHERE id = ?', id);
      this.site.use(Readings).release(readingId);
      this.announce();
    });
  }

  /** For a file that is back on a queue. */
  forget(id: number): void {
    this.discard(id);
    this.site.db.run('DELETE FROM finished_files WHERE id = ?', id);
  }

  private announce(): void {
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
