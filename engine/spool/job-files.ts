import type { Site } from '../core/site.js';
import type { Job } from '../jobs/jobs.js';
import { mayUseFile } from './authority.js';
import { Spool } from './spool.js';
import { RANK } from './status.js';

/** What a change to a job does to its spooled files. It runs in the transaction of that change. */
export function followJob(site: Site, job: Job, before: Job, by: string): void {
  const spool = site.use(Spool);
  if (job.endedAt !== null) {
    for (const { id } of spool.select("job_id = ? AND status = 'CLO' ORDER BY number", job.id)) {
      spool.apply(id, 'review', job.user);
    }
  }
  const priority = job.attributes.outputPriority;
  if (priority === before.attributes.outputPriority) return;
  // The job's own order is kept: its *JOBEND files after the others, and each kind by number.
  const where = "job_id = ? AND rank <> ? ORDER BY schedule = '*JOBEND', number";
  for (const file of spool.select(where, job.id, RANK.withWriter)) {
    if (mayUseFile({ site, user: by }, file, 'control')) spool.followJobPriority(file.id, priority, by);
  }
}
