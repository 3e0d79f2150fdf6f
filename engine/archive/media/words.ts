// Keeps the words of archived files in the search index, under each file's id.
import type { Site } from '../../core/site.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { Spool } from '../../spool/spool.js';
import { KeptWords } from '../search/kept-words.js';
import { copiesOf, ENTRIES, IS_SEARCHED, isNotAtHand } from './entries.js';
import { Recalls } from './recalls.js';

/** Call it before a file's pages go. It does nothing unless the catalog lists the file. */
export function keepWords(site: Site, fileId: number, span: PageSpan): void {
  const isListed = site.db.get(`SELECT 1 FROM ${ENTRIES} WHERE id = ? AND ${IS_SEARCHED}`, fileId);
  if (isListed) site.use(KeptWords).keep(fileId, span);
}

export function connectWords(site: Site): void {
  site.use(Spool).record(({ file }) => {
    if (file.status === 'FIN' && !file.isOpen) keepWords(site, file.id, file.span);
  });
  site.use(Recalls).record(({ entry, span }) => keepWords(site, entry.file.id, span));
  site.use(KeptWords).neverKept = () => {
    const away = isNotAtHand(site);
    const sql = `SELECT DISTINCT id FROM ${ENTRIES}
      WHERE ${IS_SEARCHED} AND pages > 0 AND id NOT IN (SELECT key FROM kept_words) AND ${away.sql}`;
    return site.db.all<{ id: number }>(sql, ...away.values).map(({ id }) => id);
  };
  site.use(KeptWords).reread = async (fileId, context) => {
    const [entry] = copiesOf(site, fileId);
    if (entry) keepWords(site, fileId, await site.use(Recalls).recall(entry, context));
  };
}
