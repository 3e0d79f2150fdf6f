// Changes to what the catalogs keep beside a file. The save set itself is never rewritten.
import type { Context } from '../../cl/command.js';
import type { Session } from '../../cl/session.js';
import { allOf } from '../../cl/views/sql-rows.js';
import { endOfPeriod } from '../../core/periods.js';
import type { Site } from '../../core/site.js';
import type { FileUse } from '../../spool/authority.js';
import { Trail } from '../../spool/desk/trail.js';
import { changesReaders, differences } from '../online/change.js';
import type { Changeable } from '../online/chgsoent.js';
import { type EntryValues, type Keeping, withValues } from '../online/keeping.js';
import type { Search } from '../online/stored-searches.js';
import { Catalog, type CataloguedFile } from '../sets/catalog.js';
import { ENTRIES, keepingOf, mayUseArchived, usableArchived } from './entries.js';
import { findArchived, inCatalog } from './find-entries.js';
import { IS_ARCHIVE, type MediaKind } from './kinds.js';

export interface ArchivedEntry extends CataloguedFile {
  keeping: Keeping;
}

/** A file's entries in both catalogs, newest first. */
export function archivedCopies(site: Site, fileId: number): ArchivedEntry[] {
  const where = `file_id = ? AND (SELECT ${IS_ARCHIVE} FROM save_sets WHERE save_sets.id = set_id) ORDER BY id DESC`;
  return site
    .use(Catalog)
    .files(where, fileId)
    .flatMap((entry) => {
      const keeping = keepingOf(entry);
      return keeping ? [{ ...entry, keeping }] : [];
    });
}

export function setKeeping(site: Site, entry: ArchivedEntry, keeping: Keeping): void {
  const { db } = site;
  db.run('UPDATE saved_files SET details = ? WHERE id = ?', JSON.stringify({ ...entry.details, keeping }), entry.id);
  db.afterCommit(() => site.use(Catalog).changed.announce());
}

/** Changes every copy, so that no older one stays more open. Returns false if it takes the authority to read. */
function change(session: Session, fileId: number, values: EntryValues): boolean {
  const { site } = session;
  const copies = archivedCopies(site, fileId);
  const isRefused = (copy: ArchivedEntry): boolean =>
    changesReaders(copy.keeping, withValues(copy.keeping, values)) && !mayUseArchived(session, copy, 'read');
  if (copies.some(isRefused)) return false;
  const details = new Set<string>();
  for (const copy of copies) {
    const changed = withValues(copy.keeping, values);
    const detail = differences(copy.keeping, changed);
    if (!detail) continue;
    details.add(detail);
    setKeeping(site, copy, changed);
    if (changed.catalogPeriod === copy.keeping.catalogPeriod) continue;
    const archivedAt = site.use(Catalog).set(copy.setId)?.createdAt ?? site.clock.now();
    const until = changed.catalogPeriod && endOfPeriod(changed.catalogPeriod, archivedAt);
    site.db.run('UPDATE saved_files SET listed_until = ? WHERE id = ?', until, copy.id);
  }
  for (const detail of details) site.use(Trail).add(fileId, session.user, 'changed', detail);
  return true;
}

/** The ids of the files that a search finds in a catalog, and that the user may use in that way. */
export async function idsFound(kind: MediaKind, search: Search, use: FileUse, context: Context): Promise<number[]> {
  const { conditions } = await findArchived([inCatalog(kind)], [search], context);
  const { sql, values } = allOf([...conditions, usableArchived(context.session, use)]);
  return context.site.db.all<{ id: number }>(`SELECT id FROM ${ENTRIES} WHERE ${sql}`, ...values).map(({ id }) => id);
}

/** For CHGSOENT. */
export async function changeableIn(kind: MediaKind, search: Search, context: Context): Promise<Changeable[]> {
  return (await idsFound(kind, search, 'control', context)).map((id) => ({
    read: () => archivedCopies(context.site, id)[0],
    change: (values) => change(context.session, id, values),
  }));
}
