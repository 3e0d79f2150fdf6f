import type { Site } from '../../core/site.js';
import { ReprintBin } from '../../spool/desk/bin/reprint-bin.js';
import type { FilePlace, Located } from '../../spool/desk/places.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import type { CataloguedFile } from '../sets/catalog.js';
import { copiesOf, isNotAtHand, keepingOf, mayUseArchived, meets } from './entries.js';
import { Recalls } from './recalls.js';
import { searchArchives } from './search.js';

function locateEntry(site: Site, entry: CataloguedFile): Located {
  const [recalls, bin] = [site.use(Recalls), site.use(ReprintBin)];
  const span = recalls.cached(entry);
  return {
    file: { ...entry.file, status: 'FIN', span: span ?? entry.file.span },
    hasData: true,
    recall: span ? undefined : async (context) => void (await recalls.recall(entry, context)),
    permits(actor, use) {
      // A file that was saved, and then moved to a stricter queue, must not be reached through that save.
      const finished = keepingOf(entry) ? undefined : bin.find(entry.file.id);
      return mayUseArchived(actor, entry, use) && (!finished || bin.permits(actor, finished, use));
    },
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
      return entry && meets(site, entry, isNotAtHand(site)) ? locateEntry(site, entry) : undefined;
    },
    search: searchArchives,
  };
}
