import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import type { Site } from '../../core/site.js';
import { DAY, isDiskTight } from '../../spool/desk/bin/limits.js';
import { KeptWords } from '../search/kept-words.js';
import { Catalog } from '../sets/catalog.js';
import { ENTRIES, IS_SEARCHED } from './entries.js';
import { lastUseSql, Recalls } from './recalls.js';

const ROWS_PER_COMMIT = 100;
const HOUR = DAY / 24;
const AFTER_A_CHANGE = 60_000;

export const QRECALLDAY = systemValue('QRECALLDAY', type.integer(1, 9999), {
  prompt: 'Days to keep recalled files',
  help: 'How long an archived file stays at hand after it was last used. When the disk is nearly full, it is an hour.',
  default: '3',
});

/** Goes through a table a few rows at a time, and calls `drop` for the keys of those that meet `isDue`. */
async function sweepTable(
  site: Site,
  table: string,
  key: string,
  isDue: string,
  drop: (key: number) => void,
): Promise<void> {
  const { db, stopping } = site;
  const sql = `SELECT ${key} AS id, ${isDue} AS isDue FROM ${table} WHERE ${key} > ? ORDER BY ${key} LIMIT ${ROWS_PER_COMMIT}`;
  for (let after: number | undefined = 0; after !== undefined && !stopping.aborted; ) {
    const rows: { id: number; isDue: number }[] = db.all(sql, after);
    const due = rows.filter((row) => row.isDue);
    if (due.length > 0) {
      db.transaction(() => {
        for (const { id } of due) drop(id);
      });
    }
    after = rows.length === ROWS_PER_COMMIT ? rows.at(-1)?.id : undefined;
    if (after !== undefined) await new Promise(setImmediate);
  }
}

const isNotIn = (table: string, where: string): string => `NOT EXISTS (SELECT 1 FROM ${table} WHERE ${where})`;

/** Lets go of the recalled files that no one has used lately, or that have left the catalog. */
export function expireRecalls(site: Site): Promise<void> {
  const lastUse = `coalesce(${lastUseSql('recalled_files.file_id')}, 0)`;
  const afterUse = `coalesce(kept_after_use, ${site.use(SystemValues).get(QRECALLDAY) * DAY})`;
  const end = isDiskTight(site.db) ? `${lastUse} + ${HOUR}` : `max(coalesce(kept_until, 0), ${lastUse} + ${afterUse})`;
  const isDue = `${end} <= ${site.clock.now()}
    OR ${isNotIn('saved_files', 'saved_files.file_id = recalled_files.file_id')}`;
  return sweepTable(site, 'recalled_files', 'file_id', isDue, (id) => site.use(Recalls).drop(id));
}

/** Forgets the words and the last use of files that are gone. */
export async function forgetDeparted(site: Site): Promise<void> {
  const isUnsearched = isNotIn(ENTRIES, `id = kept_words.key AND ${IS_SEARCHED}`);
  await sweepTable(site, 'kept_words', 'key', isUnsearched, (id) => site.use(KeptWords).forget(id));
  const isGone = [
    ...['spooled_files', 'finished_files', 'online_files'].map((table) => isNotIn(table, 'id = file_uses.file_id')),
    isNotIn('saved_files', 'saved_files.file_id = file_uses.file_id'),
  ].join(' AND ');
  await sweepTable(site, 'file_uses', 'file_id', isGone, (id) =>
    site.db.run('DELETE FROM file_uses WHERE file_id = ?', id),
  );
}

export function sweepInBackground(site: Site): void {
  const hourly = (): Promise<void> => {
    site.later('Expiring recalled files', HOUR, hourly);
    return expireRecalls(site);
  };
  site.later('Expiring recalled files', HOUR, hourly);
  let isPending = false;
  site.use(Catalog).changed.listen(() => {
    if (isPending) return;
    isPending = true;
    site.later('Forgetting files that left the catalog', AFTER_A_CHANGE, () => {
      isPending = false;
      return forgetDeparted(site);
    });
  });
}
