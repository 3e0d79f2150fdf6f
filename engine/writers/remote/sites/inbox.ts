import { createHash } from 'node:crypto';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { keysOf } from '../../../core/encryption/keyring.js';
import type { Site } from '../../../core/site.js';
import type { Schema } from '../../../core/store/migrations.js';
import { type Job, Jobs } from '../../../jobs/jobs.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import { Part } from './part.js';

export const remoteReceiptsSchema: Schema = {
  name: 'remote_receipts',
  migrations: [
    `CREATE TABLE remote_receipts (
      key TEXT PRIMARY KEY,
      file_id INTEGER NOT NULL,
      source_job TEXT NOT NULL,
      job_id INTEGER NOT NULL,
      at INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX receipts_by_job ON remote_receipts (source_job, job_id);
    CREATE INDEX receipts_by_time ON remote_receipts (at)`,
  ],
};

const DAY = 24 * 60 * 60_000;
const RECEIPT_LIFE = 400 * DAY;
const PART_LIFE = 7 * DAY;

/** What has come from other sites: receipts for whole files, and the parts of those that broke off. */
export class Inbox {
  private readonly folder: string;
  private readonly underWay = new Map<string, { stopper: AbortController; done: Promise<unknown> }>();

  constructor(private readonly site: Site) {
    this.folder = join(site.directory, 'incoming');
  }

  /** One site cannot touch the transfers of another, whatever token it gives. */
  keyOf(user: string, token: string): string {
    return createHash('sha256').update(`${user} ${token}`).digest('hex').slice(0, 32);
  }

  /** A sender may be back before its old connection is known to be dead. That one is then stopped first. */
  async exclusively<Result>(key: string, stopper: AbortController, work: () => Promise<Result>): Promise<Result> {
    for (let other = this.underWay.get(key); other; other = this.underWay.get(key)) {
      other.stopper.abort(new Error('the sender has come back'));
      await other.done;
    }
    const result = work().finally(() => this.underWay.delete(key));
    this.underWay.set(key, { stopper, done: result.catch(() => {}) });
    return result;
  }

  /** The id of the file that a transfer became. */
  receipt(key: string): number | undefined {
    return this.site.db.value<number>('SELECT file_id FROM remote_receipts WHERE key = ?', key);
  }

  /** Call it in the transaction that creates the file. */
  addReceipt(key: string, sourceJob: string, { id, jobId }: SpooledFile): void {
    const { db, clock } = this.site;
    db.insert('remote_receipts', { key, file_id: id, source_job: sourceJob, job_id: jobId, at: clock.now() });
  }

  /** The job that stands here for a job of another site, so that its files stay together. */
  jobFor(sourceJob: string, user: string, name: string): Job {
    const jobs = this.site.use(Jobs);
    const id = this.site.db.value<number>('SELECT max(job_id) FROM remote_receipts WHERE source_job = ?', sourceJob);
    const known = id ? jobs.find(id) : undefined;
    if (known) return known;
    return this.site.db.transaction(() => {
      const job = jobs.begin('batch', user, name);
      jobs.end(job);
      return jobs.find(job.id) ?? job;
    });
  }

  async openPart(key: string): Promise<Part> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    return Part.open(join(this.folder, key), keysOf(this.site.db).current());
  }

  /** For a change of encryption. Their senders still have the files, and start them again. */
  async dropAllParts(): Promise<void> {
    for (const key of await readdir(this.folder).catch(() => [])) {
      await this.exclusively(key, new AbortController(), () => this.dropPart(key));
    }
  }

  dropPart(key: string): Promise<void> {
    return rm(join(this.folder, key), { force: true });
  }

  /** Clears what no sender will ask about again, now and each day. */
  async tidy(): Promise<void> {
    const { db, clock } = this.site;
    this.site.later('Tidying transfers', DAY, () => this.tidy());
    db.run('DELETE FROM remote_receipts WHERE at < ?', clock.now() - RECEIPT_LIFE);
    for (const key of await readdir(this.folder).catch(() => [])) {
      const stats = await stat(join(this.folder, key)).catch(() => undefined);
      const isStale = stats && (stats.mtimeMs < clock.now() - PART_LIFE || this.receipt(key) !== undefined);
      if (isStale && !this.underWay.has(key)) await this.dropPart(key);
    }
  }
}
