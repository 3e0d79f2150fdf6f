import type { Site } from '../../core/site.js';
import type { FilePlace, Located } from '../../spool/desk/places.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import type { CataloguedFile } from '../sets/catalog.js';
import { copiesOf, keepingOf, mayUseArchived } from './entries.js';
import { Recalls } from './recalls.js';
import { searchArchives } from './search.js';

export function locateEntry(site: Site, entry: CataloguedFile): Located {
  const recalls = site.use(Recalls);
  const span = recalls.cached(entry);
  return {
    file: { ...entry.file, status: 'FIN', span: span ?? entry.file.span },
    hasData: true,
    recall: span ? undefined : async (context) => void (await recalls.recall(entry, context)),
    permits: (actor, use) => mayUseArchived(actor, entry, use),
    wayBack() {
      const way = site.use(KeptGuards).wayBack(entry.guardId);
      // A queue knows nothing of security classes.
      return way === 'safe' && keepingOf(entry)?.readClasses ? 'changed' : way;
    },
  };
}

/** The catalog, as one of the places that files are in. It has any catalogued file by its id, even one in a backup. */
export function archivePlace(site: Site): FilePlace {
  return {
    find(id) {
      const [entry] = copiesOf(site, id);
      return entry && locateEntry(site, entry);
    },
    search: searchArchives,
  };
}
