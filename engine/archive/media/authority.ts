// Who may move or destroy archives, and the legal holds that no one overrides.
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { counted, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { type Actor, hasSpecial } from '../../security/authority.js';
import type { FileUse } from '../../spool/authority.js';
import { IS_HELD } from '../online/online-files.js';
import type { CataloguedSet } from '../sets/catalog.js';
import { describeLocation } from '../sets/location.js';
import { ENTRIES, OTHER_ENTRIES, usableArchived } from './entries.js';
import { IS_ARCHIVE } from './kinds.js';

/** SQL over ENTRIES. A hold on a file, online or in either catalog, covers every archived copy of it. */
export const IS_UNDER_HOLD = `(EXISTS (SELECT 1 FROM online_files WHERE online_files.id = entries.id AND ${IS_HELD})
  OR EXISTS (SELECT 1 FROM ${OTHER_ENTRIES} AND ${IS_ARCHIVE} AND ${IS_HELD}))`;

/** A file stays as restricted as it was, so *SAVSYS lets an operator archive one that they control and cannot read. */
export function mayArchive(actor: Actor, usable: (use: FileUse) => Condition, removes: boolean): Condition {
  if (hasSpecial(actor, '*SAVSYS')) return usable('control');
  return allOf(removes ? [usable('read'), usable('control')] : [usable('read')]);
}

export function countEntries(site: Site, ...conditions: Condition[]): number {
  const { sql, values } = allOf(conditions);
  return site.db.value<number>(`SELECT count(*) FROM ${ENTRIES} WHERE ${sql}`, ...values) ?? 0;
}

export const inSet = ({ id }: CataloguedSet): Condition => ({ sql: 'set_id = ?', values: [id] });
export const not = ({ sql, values }: Condition): Condition => ({ sql: `NOT (${sql})`, values });

/** Throws unless the set is an archive, all of whose files the user could have archived and removed. */
export function requireControlOf(actor: Actor, set: CataloguedSet, action: string): void {
  const { site, user } = actor;
  if (!site.db.get(`SELECT 1 FROM save_sets WHERE id = ? AND ${IS_ARCHIVE}`, set.id)) {
    throw new Failure('GBR3616', `Save set ${describeLocation(set)} is not an archive.`, {
      cause: `It was written for another purpose (${set.purpose}), so no archive command may ${action} it.`,
      remedy: 'Choose another name.',
    });
  }
  const allowed = mayArchive(actor, (use) => usableArchived(actor, use), true);
  if (countEntries(site, inSet(set), not(allowed)) === 0) return;
  throw new Failure('GBR3617', `Not authorized to ${action} archive ${describeLocation(set)}.`, {
    cause: `It holds files that ${user} may not delete.`,
    remedy: 'Ask a user with *SPLCTL.',
  });
}

/** For `SaveSets.protect`. */
export function refuseIfAnyHeld(site: Site, set: CataloguedSet): void {
  const held = countEntries(site, inSet(set), { sql: `${IS_ARCHIVE} AND ${IS_UNDER_HOLD}`, values: [] });
  if (held === 0) return;
  throw new Failure('GBR3618', `Archive ${describeLocation(set)} is under legal hold.`, {
    cause: `It has ${counted(held, 'held file')}, so it can be neither replaced nor deleted.`,
    remedy: 'Use another name, or have a user with *AUDIT lift the holds.',
  });
}
