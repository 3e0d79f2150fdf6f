import type { Condition } from '../cl/views/sql-rows.js';
import { Failure } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import { type Actor, actsAs, type Identity, identityOf } from '../security/authority.js';
import { type FileUse, type GuardedQueue, guardOf, permits, queuePermits } from './queue-authority.js';
import { Queues } from './queues.js';
import type { SpooledFile } from './spooled-file.js';

export type { FileUse };

/** What the user may do with other people's files on a queue. */
export function mayUseFilesOn(actor: Actor, queue: GuardedQueue, use: FileUse): boolean {
  return queuePermits(actor, queue, use);
}

export function mayUseFile(actor: Actor, file: SpooledFile, use: FileUse): boolean {
  if (actsAs(identityOf(actor), file.owner)) return true;
  return mayUseFilesOn(actor, actor.site.use(Queues).require(file.queue), use);
}

export function fileRefusal({ user }: Actor, use: FileUse): Failure {
  const act = use === 'read' ? 'read or move' : use;
  return new Failure('CPF3492', 'Not authorized to spooled file.', {
    cause: `It belongs to another user, and its queue does not let ${user} ${act} other people's files.`,
    remedy: "Ask the file's owner, or a user with *SPLCTL.",
  });
}

export function requireFileUse(actor: Actor, file: SpooledFile, use: FileUse): void {
  if (!mayUseFile(actor, file, use)) throw fileRefusal(actor, use);
}

/** The files that belong to the user or to one of the user's groups, as SQL. */
export function ownedBy({ user, groups }: Identity): Condition {
  return { sql: `owner IN (${['?', ...groups.map(() => '?')].join(', ')})`, values: [user, ...groups] };
}

/** `mayUseFile` as SQL over spooled_files. */
export function usableFiles(actor: Actor, use: FileUse): Condition {
  const identity = identityOf(actor);
  const all = actor.site.use(Queues).all();
  const open = all.filter((queue) => permits(identity, guardOf(actor.site, queue), use));
  if (open.length === all.length) return { sql: 'TRUE', values: [] };
  const own = ownedBy(identity);
  return {
    sql: `${own.sql} OR queue_library || '/' || queue IN (SELECT value FROM json_each(?))`,
    values: [...own.values, JSON.stringify(open.map(formatQualified))],
  };
}
