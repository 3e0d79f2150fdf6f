// A queue is in the order of rank, priority, stamp and id. Within a job, ids rise with file numbers.
import type { QualifiedName } from '../core/names.js';
import type { Database } from '../core/store/database.js';
import type { SpooledFile } from './spooled-file.js';

type Sequence = '*FIFO' | '*JOBNBR';

/**
 * A file's place within its priority. `readyStamp` is when it last joined the line, in microseconds.
 * @compat On a *JOBNBR queue it is the job's turn, with the job's *JOBEND files after its others.
 */
export function stampOf(sequence: Sequence, file: Pick<SpooledFile, 'jobId' | 'schedule'>, readyStamp: number): number {
  return sequence === '*FIFO' ? readyStamp : file.jobId * 2 + Number(file.schedule === '*JOBEND');
}

/** `stampOf` for every file of a queue whose SEQ has changed. */
export function restampQueue(db: Database, { library, name }: QualifiedName, sequence: Sequence): void {
  const stamp = sequence === '*FIFO' ? 'ready_stamp' : "job_id * 2 + (schedule = '*JOBEND')";
  db.run(`UPDATE spooled_files SET stamp = ${stamp} WHERE queue_library = ? AND queue = ?`, library, name);
}

/** A stamp that lies before all others on the queue. */
export function frontStamp(db: Database, { library, name }: QualifiedName): number {
  const sql = 'SELECT min(stamp) FROM spooled_files WHERE queue_library = ? AND queue = ?';
  return Math.min(0, db.value<number>(sql, library, name) ?? 0) - 1;
}
