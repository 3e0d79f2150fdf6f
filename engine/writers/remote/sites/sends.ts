import { randomBytes } from 'node:crypto';
import type { Site } from '../../../core/site.js';
import type { Schema } from '../../../core/store/migrations.js';
import type { FileChange } from '../../../spool/spool.js';
import { WriterStore } from '../../writer-store.js';
import { SITE_WRITER } from './definition.js';

export const remoteSendsSchema: Schema = {
  name: 'remote_sends',
  migrations: [
    `CREATE TABLE remote_sends (
      file_id INTEGER PRIMARY KEY,
      token TEXT NOT NULL,
      was_held INTEGER NOT NULL DEFAULT 0,
      is_refused INTEGER NOT NULL DEFAULT 0
    ) STRICT`,
  ],
};

export interface Send {
  token: string;
  /** The writer released it itself, in order to send it. */
  wasHeld: number;
}

/**
 * Files that are on their way to another site. A file keeps its token until it is known to have arrived, through
 * restarts, holds and moves, so that no second try can spool it there again.
 */
export class Sends {
  constructor(private readonly site: Site) {}

  /** It is durable before anything is sent. */
  begin(fileId: number): Send {
    const { db } = this.site;
    const find = (): Send | undefined =>
      db.get<Send>('SELECT token, was_held AS wasHeld FROM remote_sends WHERE file_id = ?', fileId);
    if (!find()) db.insert('remote_sends', { file_id: fileId, token: randomBytes(16).toString('hex') });
    return find() as Send;
  }

  /** A writer that sends held files must not take up again one that it held itself. */
  markRefused(fileId: number): void {
    this.begin(fileId);
    this.site.db.run('UPDATE remote_sends SET is_refused = 1 WHERE file_id = ?', fileId);
  }

  isRefused(fileId: number): boolean {
    return this.site.db.get('SELECT 1 FROM remote_sends WHERE file_id = ? AND is_refused', fileId) !== undefined;
  }

  /** Runs in the transaction of every change to a file. */
  follow({ event, file, by }: FileChange): void {
    const { db } = this.site;
    // A saved file that is released is meant to be sent again.
    if (file.status === 'FIN' || file.status === 'SAV') db.run('DELETE FROM remote_sends WHERE file_id = ?', file.id);
    if (event !== 'release') return;
    const isByWriter = this.site.use(WriterStore).find(by)?.kind === SITE_WRITER;
    if (isByWriter) this.begin(file.id);
    db.run('UPDATE remote_sends SET was_held = ?, is_refused = 0 WHERE file_id = ?', Number(isByWriter), file.id);
  }
}
