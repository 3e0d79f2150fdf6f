import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';
import type { OutputQueue } from '../spool/output-queues.js';
import { networkSender, queuePermits } from '../spool/queue-authority.js';
import { type FileChange, Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';

export const sendersSchema: Schema = {
  name: 'senders',
  migrations: [
    `CREATE TABLE file_senders (
      file_id INTEGER PRIMARY KEY,
      address TEXT NOT NULL,
      user TEXT NOT NULL,
      ipp_job INTEGER
    ) STRICT;
    CREATE INDEX senders_by_ipp_job ON file_senders (ipp_job) WHERE ipp_job IS NOT NULL`,
  ],
};

/** Someone on LPD or IPP. The name is only a claim. */
export interface Sender {
  address: string;
  user: string;
}

const ON_QUEUE = 'queue_library = ? AND queue = ?';
const IN_ORDER = 'ORDER BY rank, priority, stamp, id LIMIT ?';
const MOST_LISTED = 1000;

/** Who sent each unprinted file over LPD or IPP, and so what a stranger on those protocols may see and cancel. */
export class Senders {
  constructor(private readonly site: Site) {}

  /** Call it in the transaction that creates the file. */
  record(file: SpooledFile, { address, user }: Sender, ippJob?: number): void {
    if (file.status === 'FIN') return;
    this.site.db.insert('file_senders', { file_id: file.id, address, user, ipp_job: ippJob ?? null });
  }

  /** A file that has printed is no longer its sender's to cancel. Returns the IPP job that it was part of. */
  forgetIfDone({ file }: FileChange): number | undefined {
    if (file.status !== 'FIN' && file.status !== 'SAV') return undefined;
    const sql = 'DELETE FROM file_senders WHERE file_id = ? RETURNING ipp_job';
    return this.site.db.value<number | null>(sql, file.id) ?? undefined;
  }

  /**
   * What a listing shows, which never depends on a claimed name: everything where any user may see every file,
   * nothing on a restricted queue, and otherwise what came from the address that asks.
   */
  opennessOf(queue: OutputQueue): 'all' | 'own' | 'none' {
    const stranger = networkSender(this.site);
    if (queue.attributes.DSPDTA === '*OWNER' || !queuePermits(stranger, queue, 'put')) return 'none';
    return queuePermits(stranger, queue, 'see') ? 'all' : 'own';
  }

  visibleFiles(queue: OutputQueue, address: string): SpooledFile[] {
    const openness = this.opennessOf(queue);
    if (openness === 'none') return [];
    const where = `${ON_QUEUE} AND (? OR id IN (SELECT file_id FROM file_senders WHERE address = ?)) ${IN_ORDER}`;
    const showsAll = Number(openness === 'all');
    return this.site.use(Spool).select(where, queue.library, queue.name, showsAll, address, MOST_LISTED);
  }

  cancellableFiles({ library, name }: QualifiedName, { address, user }: Sender): SpooledFile[] {
    const where = `${ON_QUEUE} AND id IN (SELECT file_id FROM file_senders WHERE address = ? AND user = ?) ${IN_ORDER}`;
    return this.site.use(Spool).select(where, library, name, address, user, -1);
  }

  filesOfIppJob(id: number): SpooledFile[] {
    return this.site.use(Spool).select('id IN (SELECT file_id FROM file_senders WHERE ipp_job = ?)', id);
  }

  cancel(file: SpooledFile, { address, user }: Sender): void {
    // The trail must not take a claimed name for a user who has signed on.
    this.site.use(Spool).apply(file.id, 'delete', `${user}@${address}`);
  }
}
