// The catalog's files as entries, which have the shape of those of the online database.
import type { Condition } from '../../cl/views/sql-rows.js';
import type { Site } from '../../core/site.js';
import type { Actor } from '../../security/authority.js';
import type { FileUse } from '../../spool/authority.js';
import { ReprintBin } from '../../spool/desk/bin/reprint-bin.js';
import { KEPT_COLUMNS } from '../../spool/kept/kept-columns.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { usableEntries } from '../online/authority.js';
import type { Keeping } from '../online/keeping.js';
import { Catalog, type CataloguedFile } from '../sets/catalog.js';

/** The `listedUntil` of a file that has been purged from the catalog, or was never meant for it. */
export const UNLISTED = 0;

/** The purposes of the sets whose files searches find. Backups are left out: what was purged must not turn up again. */
const SEARCHED_PURPOSES = "('archive', 'optical', 'soq')";

const KEPT_NAMES = KEPT_COLUMNS.split(',').map((column) => `saved_files.${column.trim().split(' ')[0]}`);

/** For FROM. `id` is the file's and `entry_id` that of its row in saved_files. `keeping` is NULL in a set that has none. */
const JOINED = `(SELECT saved_files.id AS entry_id, file_id AS id, 0 AS reading_id, ${KEPT_NAMES.join(', ')},
  saved_files.details -> 'keeping' AS keeping, saved_files.details AS entry_details,
  listed_until AS keep_until, set_id, volume, path, label, purpose
  FROM saved_files CROSS JOIN save_sets ON save_sets.id = set_id WHERE is_whole)`;
export const ENTRIES = `${JOINED} AS entries`;
/** For FROM in a subquery, with the start of its WHERE: all the entries of the same file. */
export const OTHER_ENTRIES = `${JOINED} AS others WHERE others.id = entries.id`;

/** Conditions over ENTRIES. */
export const IS_LISTED = `keep_until IS NOT ${UNLISTED}`;
export const IS_SEARCHED = `${IS_LISTED} AND purpose IN ${SEARCHED_PURPOSES}`;

/** Of a file's entries that meet `scope`, only the newest. */
export function newestOf({ sql, values }: Condition): Condition {
  return {
    sql: `${sql} AND NOT EXISTS (SELECT 1 FROM ${OTHER_ENTRIES} AND others.entry_id > entries.entry_id AND ${sql})`,
    values: [...values, ...values],
  };
}

/**
 * SQL over ENTRIES. A file that is at hand answers to the authority of where it is now, and an older copy must not get
 * round that. Only the classes and the group that it had online still count beside a queue's authority.
 */
export function isNotAtHand(site: Site): Condition {
  const inBin = site.use(ReprintBin).kept();
  return {
    sql: `id NOT IN (SELECT id FROM online_files) AND (
      concat(keeping ->> 'readClasses', keeping ->> 'changeClasses', keeping ->> 'group') <> ''
      OR id NOT IN (SELECT id FROM spooled_files)
        AND NOT EXISTS (SELECT 1 FROM finished_files WHERE finished_files.id = entries.id AND ${inBin.sql}))`,
    values: inBin.values,
  };
}

export function meets(site: Site, entry: CataloguedFile, { sql, values }: Condition): boolean {
  return site.db.get(`SELECT 1 FROM ${ENTRIES} WHERE entry_id = ? AND (${sql})`, entry.id, ...values) !== undefined;
}

/** What an entry had beside its file in the online database, or was given when it was archived. */
export function keepingOf({ details }: CataloguedFile): Keeping | undefined {
  return details.keeping as Keeping | undefined;
}

/** Every catalogued copy of a file. The first is the one whose attributes and authority count. */
export function copiesOf(site: Site, fileId: number): CataloguedFile[] {
  const isSearched = `(SELECT purpose IN ${SEARCHED_PURPOSES} FROM save_sets WHERE save_sets.id = set_id)`;
  return site.use(Catalog).files(`file_id = ? ORDER BY ${isSearched} DESC, id DESC`, fileId);
}

/** The entries that someone may use in that way: as online if they have a keeping, and otherwise as on their queue. */
export function usableArchived(actor: Actor, use: FileUse): Condition {
  const [asOnQueue, asOnline] = [actor.site.use(KeptGuards).usable(actor, use), usableEntries(actor, use)];
  return {
    sql: `iif(keeping IS NULL, ${asOnQueue.sql}, ${asOnline.sql})`,
    values: [...asOnQueue.values, ...asOnline.values],
  };
}

export function mayUseArchived(actor: Actor, entry: CataloguedFile, use: FileUse): boolean {
  return meets(actor.site, entry, usableArchived(actor, use));
}
