import type { Check } from '../../core/checks.js';
import { explain } from '../../core/explain.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import { indexTask } from '../../spool/content/indexing.js';
import { insertPageStarts, storedWarnings } from '../../spool/content/page-index.js';
import { contentTask } from './content-task.js';
import { holdersOf } from './holder-names.js';

export const RESTORE_IT = 'Restore it from a save, or have it sent again. Then delete this one.';

/** In place and in batches, so that the file keeps its reading and the pages that were right stay readable. */
async function rebuildIndex(site: Site, id: number, signal: AbortSignal): Promise<void> {
  const { db } = site;
  const sql = 'SELECT content_id AS contentId, options FROM readings WHERE id = ?';
  const stored = db.get<{ contentId: number; options: string }>(sql, id);
  if (!stored) return;
  const input = { contentId: stored.contentId, options: JSON.parse(stored.options) };
  let pages = 0;
  for await (const { starts, warnings } of site.use(Workers).run(indexTask, input, { signal })) {
    await db.commit(() => {
      db.run(
        'DELETE FROM page_index WHERE reading_id = ? AND page BETWEEN ? AND ?',
        id,
        pages + 1,
        pages + starts.length,
      );
      insertPageStarts(db, id, pages + 1, starts);
      db.run('UPDATE readings SET warnings = ? WHERE id = ?', storedWarnings(db, warnings), id);
    });
    pages += starts.length;
  }
  db.transaction(() => {
    db.run('DELETE FROM page_index WHERE reading_id = ? AND page NOT BETWEEN 1 AND ?', id, pages);
    db.run('UPDATE readings SET pages = ? WHERE id = ?', pages, id);
  });
}

export function contentCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Data and page indexes',
    async *run({ repairs, signal, progress }) {
      for await (const { done, faults } of site.use(Workers).run(contentTask, null, { signal })) {
        progress(`${counted(done, 'file')} read`);
        for (const { readingId, kind, problem } of faults) {
          let outcome = { isRepaired: false, remedy: kind === 'data' ? RESTORE_IT : 'Run RCTSPORQ REPAIR(*YES).' };
          try {
            if (repairs && kind === 'index') {
              await rebuildIndex(site, readingId, signal);
              outcome = { isRepaired: true, remedy: '' };
            }
          } catch (error) {
            signal.throwIfAborted();
            outcome.remedy = `It could not be rebuilt. ${explain(error).text}`;
          }
          // A file that was deleted while it was read has no holders, and so gives no finding.
          for (const holder of holdersOf(site.db, readingId)) yield { ...holder, problem, ...outcome };
        }
      }
    },
  };
}
