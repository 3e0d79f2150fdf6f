import type { Context } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { counted } from '../../core/messages.js';
import { FilesAsked } from '../../spool/desk/files-asked.js';
import type { FileUse } from '../../spool/queue-authority.js';
import { entryRefusal, requireEnrolled } from './authority.js';
import { type OnlineEntry, OnlineFiles } from './online-files.js';

export const ENTRY_ID = param(type.integer(1, Number.MAX_SAFE_INTEGER), {
  prompt: 'Spooled file id',
  help: 'An entry keeps the id that its file had on its queue. DSPOLE shows it.',
  required: true,
});

/** Finds an entry, and checks that the user may use it in that way. */
export function namedEntry(id: number, session: Session, use: FileUse): OnlineEntry {
  const online = session.site.use(OnlineFiles);
  requireEnrolled(session);
  const entry = online.require(id);
  if (use === 'read') session.use(FilesAsked).note(id);
  if (!online.permits(session, id, use)) throw entryRefusal(session, use);
  return entry;
}

const ENTRIES_PER_COMMIT = 100;

export const entries = (count: number): string => counted(count, 'online entry', 'online entries');

/** Acts on any number of entries, a few to a transaction so that others are not kept waiting. Returns how many. */
export async function actOnEntries(
  conditions: readonly Condition[],
  { site, signal, progress }: Context,
  act: (entry: OnlineEntry) => unknown,
): Promise<number> {
  const { sql, values } = allOf(conditions);
  const where = `${sql} AND id > ? ORDER BY id LIMIT ${ENTRIES_PER_COMMIT}`;
  let total = 0;
  for (let after: number | undefined = 0; after !== undefined; ) {
    signal.throwIfAborted();
    const from: number = after;
    const batch = await site.db.commit(() => {
      const found = site.use(OnlineFiles).select(where, ...values, from);
      for (const entry of found) act(entry);
      return found;
    });
    total += batch.length;
    after = batch.at(-1)?.file.id;
    progress(`${entries(total)} so far`);
  }
  return total;
}

export function countEntries(conditions: readonly Condition[], { site }: Context): number {
  const { sql, values } = allOf(conditions);
  return site.db.value<number>(`SELECT count(*) FROM online_files WHERE ${sql}`, ...values) ?? 0;
}
