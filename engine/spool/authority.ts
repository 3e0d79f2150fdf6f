import type { Session } from '../cl/session.js';
import type { Condition } from '../cl/views/sql-rows.js';
import { Failure } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import { hasSpecial } from '../security/authority.js';
import { controlsQueue, type OutputQueue } from './output-queues.js';
import { Queues } from './queues.js';
import type { SpooledFile } from './spooled-file.js';

/**
 * - `see`: its row in a list, and its attributes.
 * - `control`: hold, release, delete, and change attributes.
 * - `read`: anything that shows its pages or takes them elsewhere, a move to another queue included.
 */
export type FileUse = 'see' | 'control' | 'read';

/** What the user may do with other people's files on a queue. */
export function mayUseFilesOn(session: Session, queue: OutputQueue, use: FileUse): boolean {
  if (hasSpecial(session, '*SPLCTL')) return true;
  const { DSPDTA } = queue.attributes;
  if (use === 'read' && DSPDTA === '*OWNER') return false;
  return controlsQueue(session, queue) || (use !== 'control' && DSPDTA === '*YES');
}

export function mayUseFile(session: Session, file: SpooledFile, use: FileUse): boolean {
  return file.owner === session.user || mayUseFilesOn(session, session.site.use(Queues).require(file.queue), use);
}

export function requireFileUse(session: Session, file: SpooledFile, use: FileUse): void {
  if (mayUseFile(session, file, use)) return;
  throw new Failure('CPF3492', 'Not authorized to spooled file.', {
    cause: `It belongs to another user, and its queue does not let ${session.user} ${use} other people's files.`,
    remedy: "Ask the file's owner, or a user with *SPLCTL.",
  });
}

/** `mayUseFile` as SQL over spooled_files. */
export function usableFiles(session: Session, use: FileUse): Condition {
  if (hasSpecial(session, '*SPLCTL')) return { sql: 'TRUE', values: [] };
  const open = session.site
    .use(Queues)
    .all()
    .filter((queue) => mayUseFilesOn(session, queue, use));
  return {
    sql: "owner = ? OR queue_library || '/' || queue IN (SELECT value FROM json_each(?))",
    values: [session.user, JSON.stringify(open.map(formatQualified))],
  };
}
