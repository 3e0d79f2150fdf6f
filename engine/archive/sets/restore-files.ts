import { Definitions } from '../../cl/definitions/definitions.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Jobs } from '../../jobs/jobs.js';
import { type Actor, actsAs, hasSpecial, identityOf } from '../../security/authority.js';
import { userProfiles } from '../../security/profiles.js';
import { fileRefusal } from '../../spool/authority.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { ReprintBin } from '../../spool/desk/bin/reprint-bin.js';
import { keptGuardPermits } from '../../spool/kept/kept-guards.js';
import type { OutputQueue } from '../../spool/output-queues.js';
import { type FileUse, guardOf, permits, requireQueueUse } from '../../spool/queue-authority.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { localIdOf } from './file-ids.js';
import type { SavedFile } from './manifest.js';

/** A saved file is as restricted as it was on its queue. */
export function mayUseSaved(actor: Actor, { file, guard }: Pick<SavedFile, 'file' | 'guard'>, use: FileUse): boolean {
  const identity = identityOf(actor);
  return actsAs(identity, file.owner) || keptGuardPermits(identity, guard, use);
}

/** The queued file that a saved one is, if there is one. @compat It is known by job, number, name and time. */
export function queuedTwinOf(site: Site, { job, number, name, createdAt }: SpooledFile): SpooledFile | undefined {
  const where = `job_id IN (SELECT id FROM jobs WHERE name = ? AND user = ? AND number = ?)
    AND number = ? AND name = ? AND created_at = ?`;
  return site.use(Spool).select(where, job.name, job.user, job.number, number, name, createdAt)[0];
}

/** Checks, for many files, that a user may put them back on queues. */
export class RestoreAuthority {
  private readonly newReaders = new Map<string, string[]>();

  constructor(private readonly actor: Actor) {}

  /** The users who could read a file on that queue, and could not where it was saved from. */
  private exposedTo({ guard, file }: SavedFile, queue: OutputQueue): string[] {
    const { site } = this.actor;
    const key = JSON.stringify([queue.library, queue.name, guard]);
    let users = this.newReaders.get(key);
    if (!users) {
      const now = guardOf(site, queue);
      const everyone = site.use(Definitions).list(userProfiles);
      users = everyone
        .map(({ name }) => identityOf({ site, user: name }))
        .filter((identity) => permits(identity, now, 'read') && !keptGuardPermits(identity, guard, 'read'))
        .map(({ user }) => user);
      this.newReaders.set(key, users);
    }
    return users.filter((user) => user !== file.owner);
  }

  /** A file becomes more widely readable only if someone who may read it has named the queue. */
  require(item: SavedFile, queue: OutputQueue, isQueueNamed: boolean): void {
    const { actor } = this;
    const isOperator = hasSpecial(actor, '*SAVSYS');
    if (!isOperator && !mayUseSaved(actor, item, 'control')) throw fileRefusal(actor, 'control');
    const isOwnQueue = queue.name === item.file.queue.name && queue.library === item.file.queue.library;
    const mayRead = mayUseSaved(actor, item, 'read');
    // Another queue may have a writer or a monitor that hands its files to whoever set it up.
    if (!isOwnQueue && !mayRead) throw fileRefusal(actor, 'read');
    if (!isOwnQueue || !isOperator) requireQueueUse(actor, queue);
    const [exposed] = isQueueNamed && mayRead ? [] : this.exposedTo(item, queue);
    if (exposed === undefined) return;
    throw new Failure('GBR3321', `${describeFile(item.file)} not restored: ${queue.name} is more open than it was.`, {
      cause: `${exposed} could read the file there, and could not when it was saved.`,
      remedy: 'Restrict the queue again, or have a user who may read the file name the queue to restore it to.',
    });
  }
}

export interface RestoreOptions {
  by: string;
  /** From the set's header. Leave it out for a `CataloguedFile`, whose id is this site's already. */
  siteId?: string;
  /** How the trail names the set. */
  from: string;
  queue?: QualifiedName;
  /** By default the status that it had, except that a file that was printing or finished is held. */
  status?: 'RDY' | 'HLD' | 'SAV';
  /** Without this, a file that is on a queue already is left as it is. */
  allowsDuplicate?: boolean;
}

function statusAsSaved({ status }: SpooledFile): 'RDY' | 'HLD' | 'SAV' {
  if (status === 'SAV') return status;
  return ['RDY', 'CLO', 'DFR'].includes(status) ? 'RDY' : 'HLD';
}

/**
 * Puts a fetched file on a queue with the job, number, time and other attributes that it had, and at its own site with
 * its id. Returns nothing if it is there already. Several calls in one transaction are all or nothing.
 */
export function restoreFile(
  site: Site,
  item: SavedFile,
  span: PageSpan,
  options: RestoreOptions,
): SpooledFile | undefined {
  const { by, from, siteId, queue = item.file.queue, status = statusAsSaved(item.file) } = options;
  const [spool, jobs] = [site.use(Spool), site.use(Jobs)];
  return site.db.transaction(() => {
    const saved = item.file;
    let twin = queuedTwinOf(site, saved);
    const id = twin?.id ?? (siteId === undefined ? saved.id : localIdOf(site, siteId, saved));
    twin ??= spool.find(id);
    if (twin && !options.allowsDuplicate) return undefined;
    const file = { ...saved, id, queue, span, isOpen: false };
    if (twin) {
      const job = jobs.find(twin.jobId) ?? jobs.printJobOf(file.owner);
      const copy = { ...file, id: spool.reserveId(), jobId: job.id, number: jobs.nextFileNumber(job) };
      return spool.restore(copy, status, by, from);
    }
    const isFree = (jobId: number): boolean =>
      spool.select('job_id = ? AND number = ?', jobId, file.number).length === 0;
    const job = jobs.adopt(file.job, file.number, isFree);
    const restored = spool.restore({ ...file, jobId: job.id }, status, by, from);
    site.use(ReprintBin).forget(id);
    return restored;
  });
}
