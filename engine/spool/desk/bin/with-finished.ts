// Lets a list of spooled files show the printed and deleted ones among them, with the status FIN.
import type { Condition } from '../../../cl/views/sql-rows.js';
import type { Site } from '../../../core/site.js';
import type { Actor } from '../../../security/authority.js';
import { usableFiles } from '../../authority.js';
import { KeptGuards } from '../../kept/kept-guards.js';
import { Spool } from '../../spool.js';
import type { SpooledFile } from '../../spooled-file.js';
import { ReprintBin } from './reprint-bin.js';

/** The columns of spooled_files that lists select and sort by, and where a finished file has them. */
const PATHS = {
  name: 'name',
  number: 'number',
  job_name: 'job.name',
  job_user: 'job.user',
  job_number: 'job.number',
  queue: 'queue.name',
  queue_library: 'queue.library',
  priority: 'priority',
  form_type: 'formType',
  user_data: 'userData',
  copies_left: 'copiesLeft',
  schedule: 'schedule',
  expires_on: 'expiresOn',
  created_at: 'createdAt',
  pages: 'span.count',
  extras: 'extras',
};

const fromRecord = Object.values(PATHS).map((path) => `file ->> '$.${path}'`);

/** Stands in for spooled_files after FROM. Narrow it by job_id, which both of its halves have an index on. */
export const QUEUED_AND_FINISHED = `(
  SELECT id, owner, job_id, size, status, NULL AS guard_id, ${Object.keys(PATHS).join(', ')} FROM spooled_files
  UNION ALL SELECT id, owner, job_id, size, 'FIN', guard_id, ${fromRecord.join(', ')} FROM finished_files
) AS spooled_files`;

/** The rows of QUEUED_AND_FINISHED that someone may see. */
export function seenQueuedOrFinished(actor: Actor): Condition {
  const [finished, queued] = [actor.site.use(KeptGuards).usable(actor, 'see'), usableFiles(actor, 'see')];
  return { sql: `iif(status = 'FIN', ${finished.sql}, ${queued.sql})`, values: [...finished.values, ...queued.values] };
}

export function queuedOrFinished(site: Site, id: number): SpooledFile {
  return site.use(ReprintBin).find(id)?.file ?? site.use(Spool).require(id);
}
