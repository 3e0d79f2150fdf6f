import type { Session } from '../cl/session.js';
import type { Site } from '../core/site.js';
import { Jobs } from '../jobs/jobs.js';
import { Trail } from '../spool/desk/trail.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';

/** What becomes of a file that has been dealt with. */
export type Fate = '*RDY' | '*HLD' | '*SAV' | '*DLT';

/** Makes a copy or a part, which shares the bytes of the file whose id `draft` has. */
export function deriveFile({ site, user }: Session, draft: SpooledFile, hold: boolean): SpooledFile {
  const { name, owner, queue, priority, formType, userData, copies, save, expiresOn, extras } = draft;
  const job = site.use(Jobs).find(draft.jobId);
  const attributes = { name, owner, queue, priority, formType, userData, copies, save, expiresOn, extras };
  // A QPRTJOB holds only so many files, so the owner's current one is used.
  const file = site
    .use(Spool)
    .create({ ...attributes, hold, job: job?.type === 'print' ? undefined : job }, draft.span, draft.size);
  site.use(Trail).add(file.id, user, 'derived', `From file ${draft.id}`);
  return file;
}

export function settleFate(site: Site, { id }: SpooledFile, fate: Fate, by: string): void {
  const spool = site.use(Spool);
  const isHeld = spool.require(id).status === 'HLD';
  if (fate === '*DLT') spool.apply(id, 'delete', by);
  else if (fate === '*SAV') spool.apply(id, 'keep', by);
  else if (isHeld !== (fate === '*HLD')) spool.apply(id, isHeld ? 'release' : 'hold', by);
}
