// What an archive policy would move now.
import { mayArchive } from '../../../archive/media/authority.js';
import { ENTRIES } from '../../../archive/media/entries.js';
import { lastUseSql } from '../../../archive/media/recalls.js';
import { usableEntries } from '../../../archive/online/authority.js';
import { IS_HELD } from '../../../archive/online/online-files.js';
import { Catalog, type CataloguedSet } from '../../../archive/sets/catalog.js';
import { allOf, type Condition } from '../../../cl/views/sql-rows.js';
import type { Site } from '../../../core/site.js';
import type { Actor } from '../../../security/authority.js';
import { usableFiles } from '../../../spool/authority.js';
import { DAY } from '../../../spool/desk/bin/limits.js';
import { conditionsOf } from '../../../spool/selection.js';
import { ARCHIVE_PURPOSE, HOLDS_HELD_FILE } from '../media.js';
import type { ArchivePolicy } from './policies.js';
import { daysUsedSql } from './use-days.js';

export const tableOf = ({ attributes: { FROM } }: ArchivePolicy): 'spooled_files' | 'online_files' =>
  FROM === '*OUTQ' ? 'spooled_files' : 'online_files';

/** A file that was never used has been idle since it was made. */
export const idleSince = (table: string): string => `coalesce(${lastUseSql(`${table}.id`)}, created_at)`;

/** The conditions on age, size and use, over any table of files. */
function criteriaOf(site: Site, { attributes }: ArchivePolicy, table: string): Condition[] {
  const { OUTQ, AGE, INACTIVE, MINSIZE, DAYSUSED } = attributes;
  const now = site.clock.now();
  const pattern = (name: string): string => (name.startsWith('*') ? '*' : name);
  return [
    ...conditionsOf({ queue: { library: pattern(OUTQ.library), name: pattern(OUTQ.name) } }),
    { sql: 'created_at <= ?', values: [now - AGE * DAY] },
    { sql: `${idleSince(table)} <= ?`, values: [now - INACTIVE * DAY] },
    { sql: 'size > ?', values: [MINSIZE.amount * (MINSIZE.unit === '*MB' ? 1024 * 1024 : 1024)] },
    ...(DAYSUSED > 0 ? [{ sql: `${daysUsedSql(`${table}.id`, now)} < ?`, values: [DAYSUSED] }] : []),
  ];
}

/** Over `tableOf(policy)`. An operator need not be able to read a file, but must be able to delete it. */
export function mayTake(actor: Actor, policy: ArchivePolicy): Condition {
  const usable = tableOf(policy) === 'spooled_files' ? usableFiles : usableEntries;
  return mayArchive(actor, (use) => usable(actor, use), true);
}

/** Over `tableOf(policy)`. A file under legal hold stays where it is. */
export function diskCandidates(site: Site, policy: ArchivePolicy): Condition {
  const table = tableOf(policy);
  const statuses = JSON.stringify(policy.attributes.STATUS.map((status) => status.slice(1)));
  const atRest = { sql: 'status IN (SELECT value FROM json_each(?)) AND NOT is_open', values: [statuses] };
  return allOf([
    ...criteriaOf(site, policy, table),
    ...(table === 'spooled_files' ? [atRest] : []),
    { sql: `id NOT IN (SELECT id FROM online_files WHERE ${IS_HELD})`, values: [] },
  ]);
}

/** How many bytes must go for the disk to come down to the policy's threshold. */
function bytesToFree(site: Site, { attributes: { LOWSTG } }: ArchivePolicy): number {
  if (LOWSTG === 0) return Number.POSITIVE_INFINITY;
  const { free, total } = site.db.reserve.space();
  return total - free - (total * LOWSTG) / 100;
}

/** Longest unused first, and no more than brings the disk down to the policy's threshold. */
export function chosenIds(actor: Actor, policy: ArchivePolicy): number[] {
  const { site } = actor;
  const table = tableOf(policy);
  const { sql, values } = allOf([diskCandidates(site, policy), mayTake(actor, policy)]);
  const select = `SELECT id, size FROM ${table} WHERE ${sql} ORDER BY ${idleSince(table)}, id`;
  let wanted = bytesToFree(site, policy);
  const ids: number[] = [];
  for (const { id, size } of site.db.all<{ id: number; size: number }>(select, ...values)) {
    if (wanted <= 0) break;
    ids.push(id);
    wanted -= size;
  }
  return ids;
}

/** The archives on the policy's volume of which every file meets it. */
export function volumeCandidates(site: Site, policy: ArchivePolicy): CataloguedSet[] {
  const meets = allOf(criteriaOf(site, policy, 'entries'));
  const where = `volume = ? AND purpose = ? AND NOT ${HOLDS_HELD_FILE}
    AND id NOT IN (SELECT set_id FROM ${ENTRIES} WHERE volume = ? AND NOT (${meets.sql})) ORDER BY id`;
  const { FROM } = policy.attributes;
  return site.use(Catalog).sets(where, FROM, ARCHIVE_PURPOSE, FROM, ...meets.values);
}
