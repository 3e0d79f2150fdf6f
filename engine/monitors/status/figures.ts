// The state of the queues and the disk. No query here reads more rows when there are more files.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { RANK } from '../../spool/status.js';

export interface QueueFigures extends QualifiedName {
  files: number;
  /** Ready, deferred or with a writer. */
  waiting: number;
  isHeld: boolean;
  /** When the file that has waited longest became ready. */
  waitingSince: number | null;
}

const WAITING_FILES = `spooled_files INDEXED BY files_waiting WHERE rank <= ${RANK.deferred}`;

export function queueFigures({ db }: Site): QueueFigures[] {
  const sql = `SELECT library, name, files, waiting, held_by IS NOT NULL AS isHeld,
      (SELECT ready_stamp / 1000 FROM ${WAITING_FILES} AND queue_library = state.library AND queue = state.name
        ORDER BY ready_stamp LIMIT 1) AS waitingSince
    FROM queue_states AS state`;
  return db.all<QueueFigures>(sql).map((queue) => ({ ...queue, isHeld: Boolean(queue.isHeld) }));
}

export function longestWaitingOn(site: Site, { library, name }: QualifiedName): SpooledFile | undefined {
  const sql = `SELECT id FROM ${WAITING_FILES} AND queue_library = ? AND queue = ? ORDER BY ready_stamp LIMIT 1`;
  return site.use(Spool).find(site.db.value<number>(sql, library, name) ?? 0);
}

export function secondsSince(time: number | null, { clock }: Site): number {
  return time === null ? 0 : Math.max(0, Math.round((clock.now() - time) / 1000));
}

export function diskFigures({ db, directory }: Site): { free: number; total: number; database: number } {
  const sizeOf = (name: string): number => statSync(join(directory, name), { throwIfNoEntry: false })?.size ?? 0;
  return { ...db.reserve.space(), database: sizeOf('greenbar.db') + sizeOf('greenbar.db-wal') };
}
