import type { Bytes } from '../../core/atomic-file.js';
import { counted, type Message, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import { indexTask } from '../../spool/content/indexing.js';
import { insertPageStarts, storedWarnings } from '../../spool/content/page-index.js';
import { upload } from '../../spool/content/upload.js';
import { RANK } from '../../spool/status.js';
import type { ReadingRecord } from '../records.js';
import type { Progress } from '../save.js';
import type { OpenedBackup } from './opened-backup.js';

/** Returns how many pages it has now. */
async function indexAgain(site: Site, reading: ReadingRecord, contentId: number, size: number): Promise<number> {
  const { db } = site;
  const options = JSON.parse(reading.options);
  const bytes = options.format === 'pdf' ? undefined : size;
  let pages = 0;
  for await (const { starts, warnings } of site.use(Workers).run(indexTask, { contentId, options }, { bytes })) {
    db.transaction(() => {
      insertPageStarts(db, reading.id, pages + 1, starts);
      pages += starts.length;
      db.run(
        'UPDATE readings SET pages = ?, warnings = ? WHERE id = ?',
        pages,
        storedWarnings(db, warnings),
        reading.id,
      );
    });
  }
  return pages;
}

/** A part of a report whose pages have moved could be someone else's, so it must not go out unseen. */
function holdFilesOf({ db }: Site, { id, pages: before }: ReadingRecord, pages: number): number {
  db.run('UPDATE spooled_files SET pages = ? WHERE reading_id = ? AND first_page = 1 AND pages = ?', pages, id, before);
  return db.run("UPDATE spooled_files SET status = 'HLD', rank = ? WHERE reading_id = ?", RANK.other, id);
}

/** Stores all content in a site that is being built. Each reading keeps its id, by which other tables know it. */
export async function restoreReadings(
  site: Site,
  backup: OpenedBackup,
  readings: readonly ReadingRecord[],
  { progress }: Progress,
): Promise<Message[]> {
  const byKey = new Map<string | null, ReadingRecord[]>();
  for (const reading of readings) byKey.set(reading.key, [...(byKey.get(reading.key) ?? []), reading]);
  let [done, held] = [0, 0];

  async function store({ key }: { key: string | null }, bytes: Bytes): Promise<void> {
    const content = await upload(site.db, bytes);
    const contentId = content.accept();
    for (const reading of byKey.get(key) ?? []) {
      const { id, options, holders } = reading;
      site.db.insert('readings', { id, content_id: contentId, options, holders });
      const pages = key === null ? reading.pages : await indexAgain(site, reading, contentId, content.size);
      if (pages !== reading.pages) held += holdFilesOf(site, reading, pages);
      progress?.(`Restored ${++done} of ${counted(readings.length, 'report')}`);
    }
  }

  if (byKey.has(null)) await store({ key: null }, []);
  await backup.fetch(
    [...byKey.keys()].map((key) => ({ key })),
    store,
  );
  if (held === 0) return [];
  return [
    warning('GBR3825', `${counted(held, 'spooled file')} held: the pages no longer break where they did.`, {
      cause: 'This release reads their data differently, so a part of a burst report may show other pages.',
      remedy: 'Look at each before you release it.',
    }),
  ];
}
