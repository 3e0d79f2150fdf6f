// A saved file keeps its id at the site that saved it. At any other it gets a new one, and the same one each time.
import type { Site } from '../../core/site.js';
import { siteIdOf } from '../../core/site-id.js';
import { Places } from '../../spool/desk/places.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

/** Names one file among those of all sites. */
export function originOf(siteId: string, file: SpooledFile): string {
  return `${siteId}/${file.id}/${file.createdAt}`;
}

/** The id that a file from a set of `siteId` has here. Call it in the transaction that uses it. */
export function localIdOf(site: Site, siteId: string, file: SpooledFile): number {
  const spool = site.use(Spool);
  const known = site.db.value<number>('SELECT file_id FROM saved_files WHERE origin = ?', originOf(siteId, file));
  if (known !== undefined) return known;
  if (siteId !== siteIdOf(site)) return spool.reserveId();
  // A site that was rebuilt from an older backup may have given the id to another file since.
  const holder = site.use(Places).find(file.id)?.file;
  return spool.reserveId(!holder || holder.createdAt === file.createdAt ? file.id : undefined);
}
