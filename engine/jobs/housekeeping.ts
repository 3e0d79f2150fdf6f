import { SystemValues } from '../cl/system-values.js';
import { codeOf } from '../core/explain.js';
import type { Site } from '../core/site.js';
import { QJOBLOGDAY } from './system-values.js';

const DAY = 86_400_000;
const JOBS_PER_COMMIT = 200;

/** Forgets the jobs that ended long ago, with their logs. Returns how many. */
export async function removeOldJobs(site: Site): Promise<number> {
  const { db, clock } = site;
  const before = clock.now() - site.use(SystemValues).get(QJOBLOGDAY) * DAY;
  const remove = ({ id }: { id: number }): boolean => {
    try {
      return db.transaction(() => db.run('DELETE FROM jobs WHERE id = ?', id)) > 0;
    } catch (error) {
      // Something, such as a spooled file, still belongs to it.
      if (codeOf(error) === 'SQLITE_CONSTRAINT_FOREIGNKEY') return false;
      throw error;
    }
  };
  let removed = 0;
  for (let after = 0; !site.stopping.aborted; ) {
    const sql = `SELECT id FROM jobs WHERE id > ? AND ended_at < ? ORDER BY id LIMIT ${JOBS_PER_COMMIT}`;
    const jobs = db.all<{ id: number }>(sql, after, before);
    if (jobs.length === 0) break;
    removed += await db.commit(() => jobs.filter(remove).length);
    after = jobs.at(-1)?.id ?? after;
  }
  return removed;
}

export function removeOldJobsDaily(site: Site, delay = 60_000): void {
  site.later('Removing old jobs', delay, () => {
    removeOldJobsDaily(site, DAY);
    return removeOldJobs(site);
  });
}
