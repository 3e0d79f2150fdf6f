import type { Site } from '../core/site.js';
import { Jobs } from '../jobs/jobs.js';
import { hasInstalment } from './open-files/instalments.js';
import type { OutputQueue } from './output-queues.js';
import { Queues } from './queues.js';
import type { SpooledFile } from './spooled-file.js';
import type { Status } from './status.js';

type Candidate = Pick<SpooledFile, 'isOpen' | 'schedule' | 'jobId' | 'span' | 'copies' | 'extras'>;

/** The statuses that a file moves between by itself. */
export function isWaiting(status: Status): boolean {
  return ['RDY', 'OPN', 'CLO', 'DFR'].includes(status);
}

/** A QPRTJOB never ends, so its files do not wait for it. */
function isRunning(site: Site, jobId: number): boolean {
  const job = site.use(Jobs).find(jobId);
  return job?.endedAt === null && job.type !== 'print';
}

/** The status of a file that no one holds and no writer has. */
export function waitingStatus(site: Site, file: Candidate, queue: OutputQueue): Status {
  if (file.isOpen && !hasInstalment(file)) return 'OPN';
  if (file.schedule === '*JOBEND' && isRunning(site, file.jobId)) return 'CLO';
  return file.span.count > site.use(Queues).pageLimitOf(queue) ? 'DFR' : 'RDY';
}
