import type { Context } from '../../cl/command.js';
import { Failure } from '../../core/messages.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { authorizeLocation, describeLocation, type SetLocation } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { UNLISTED } from './entries.js';
import { OPTICAL, TAPE } from './kinds.js';

function requireArchive(purpose: string, location: SetLocation): void {
  if (purpose === TAPE.purpose || purpose === OPTICAL.purpose) return;
  throw new Failure('GBR3616', `Save set ${describeLocation(location)} is not an archive.`, {
    cause: `It was written for another purpose: ${purpose}.`,
    remedy: 'Name a set that one of the archive commands wrote.',
  });
}

/** The archive at a location. One that the catalog has forgotten, or never knew, is read from its volume. */
export async function archiveAt(location: SetLocation, { site, session, signal }: Context): Promise<CataloguedSet> {
  const known = site.use(Catalog).at(location);
  if (known) {
    requireArchive(known.purpose, location);
    return known;
  }
  const sets = site.use(SaveSets);
  const opened = sets.open(location, { signal });
  authorizeLocation(session, location, 'read');
  requireArchive((await opened.facts()).header.purpose, location);
  const set = await sets.catalogue(location, { signal });
  // Looking into an archive does not undo its purge.
  const sql = `UPDATE saved_files SET listed_until = ${UNLISTED} WHERE set_id = ? AND listed_until < ?`;
  site.db.run(sql, set.id, site.clock.now());
  return set;
}
