import { SystemValues } from '../../../cl/system-values.js';
import type { Cancel } from '../../../core/clock.js';
import type { Site } from '../../../core/site.js';
import { Audit, QAUDDAYS } from '../../../security/audit/audit.js';
import { Spool } from '../../spool.js';
import { Trail } from '../trail.js';
import { DAY, isDiskTight, MEBIBYTE, QRPRSIZE } from './limits.js';
import { ReprintBin } from './reprint-bin.js';

const FILES_PER_COMMIT = 50;
const RECORDS_PER_COMMIT = 2000;
const AFTER_A_CHANGE = 5000;
const AT_REST = 10 * 60_000;
const IN_BIN = 'FROM finished_files INDEXED BY finished_and_kept WHERE kept_reading_id IS NOT NULL';

/** Keeps the reprint bin within its time and its space, and the audit log within its time. */
export class Sweeper {
  private pending: Cancel | undefined;

  constructor(private readonly site: Site) {}

  /** By how many bytes the bin is over its limit. */
  private excess(): number {
    const { db } = this.site;
    const limit = this.site.use(SystemValues).get(QRPRSIZE);
    const allowed = limit === '*CALC' ? db.reserve.space().total / 4 : limit * MEBIBYTE;
    return (db.value<number>('SELECT bytes FROM bin_size') ?? 0) - allowed;
  }

  /** Discards some of the oldest files, if they must go. Returns their sizes. */
  private discardOldest(excess: number): number[] {
    const { db } = this.site;
    const bin = this.site.use(ReprintBin);
    const sql = `SELECT id, size, finished_at AS at ${IN_BIN} ORDER BY finished_at, id LIMIT ${FILES_PER_COMMIT}`;
    const sizes: number[] = [];
    let over = excess;
    for (const { id, size, at } of db.all<{ id: number; size: number; at: number }>(sql)) {
      const isExpired = at <= bin.expiry();
      if (!isExpired && over <= 0 && !isDiskTight(db)) break;
      bin.discard(id);
      const reason = isExpired ? 'Its time in the reprint bin was up' : 'The reprint bin was short of space';
      this.site.use(Trail).add(id, 'QSYS', 'discarded', reason);
      sizes.push(size);
      over -= size;
    }
    return sizes;
  }

  private removeOldRecords(): number {
    const { site } = this;
    const before = site.clock.now() - site.use(SystemValues).get(QAUDDAYS) * DAY;
    const sql = `DELETE FROM finished_files WHERE id IN
      (SELECT id FROM finished_files INDEXED BY finished_by_time WHERE finished_at < ? AND kept_reading_id IS NULL LIMIT ?)`;
    const files = site.db.run(sql, before, RECORDS_PER_COMMIT);
    return files + site.use(Audit).removeBefore(before, RECORDS_PER_COMMIT);
  }

  /** It works in short transactions, so that no one waits for it. */
  async sweep(): Promise<void> {
    const { db, stopping } = this.site;
    let excess = this.excess();
    for (let hasMore = true; hasMore && !stopping.aborted; ) {
      const sizes = await db.commit(() => this.discardOldest(excess));
      for (const size of sizes) excess -= size;
      hasMore = sizes.length === FILES_PER_COMMIT;
    }
    while (!stopping.aborted && (await db.commit(() => this.removeOldRecords())) > 0);
  }

  private sweepSoon(): void {
    this.pending ??= this.site.later('Sweeping the reprint bin', AFTER_A_CHANGE, () => {
      this.pending = undefined;
      return this.sweep();
    });
  }

  serve(): void {
    const { site } = this;
    site.use(Spool).changed.listen(() => this.sweepSoon());
    site.use(SystemValues).changed.listen(() => this.sweepSoon());
    const again = (): Promise<void> => {
      site.later('Sweeping the reprint bin', AT_REST, again);
      return this.sweep();
    };
    site.later('Sweeping the reprint bin', AT_REST, again);
  }
}
