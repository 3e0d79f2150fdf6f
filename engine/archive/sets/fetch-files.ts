import { grouped } from '../../core/grouped.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { type PreparedReading, Readings } from '../../spool/content/readings.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { upload } from '../../spool/content/upload.js';
import { describeFile } from '../../spool/spooled-file.js';
import type { SavedFile } from './manifest.js';
import type { OpenedSet } from './opened-set.js';

const SMALL_FILES_PER_COMMIT = 100;

function spanIn({ file, reading }: SavedFile, readingId: number, pages: number): PageSpan {
  const { first, count } = file.span;
  if (first === 1 && count === reading.pages) return { readingId, first, count: pages };
  if (pages === reading.pages && first >= 1 && first + count - 1 <= pages) return { readingId, first, count };
  throw new Failure('GBR3320', `${describeFile(file)} cannot be brought back as it was.`, {
    cause: `It is part of a report that had ${reading.pages} pages and now reads as ${pages}, so it could get other people's pages.`,
    remedy: 'Restore the whole report, and burst it again.',
  });
}

/** The pages of saved files, back in the store and not yet anyone's. */
export interface FetchedFiles<Item> {
  /** Whatever is to keep a span retains its reading, as `Spool` does. */
  spans: Map<Item, PageSpan>;
  /** Frees what was not retained. It must be called. After a crash, the next start does it. */
  release(): void;
}

/**
 * Fetches the bytes of some of a set's files, checks them and indexes their pages. Nothing that a user can see changes,
 * so a restore that fails here has changed nothing. Files that shared their bytes share them again.
 */
export async function fetchFiles<Item extends SavedFile>(
  site: Site,
  set: OpenedSet,
  items: readonly Item[],
  progress?: (fetched: number) => void,
): Promise<FetchedFiles<Item>> {
  const readings = site.use(Readings);
  const release = readings.keepAll();
  const spans = new Map<Item, PageSpan>();
  const groups = [...grouped(items, ({ data, reading }) => JSON.stringify([data.entry, reading.options])).values()];
  const wanted = groups.map((group) => (group[0] as Item).data);
  const waiting: { group: Item[]; reading: PreparedReading }[] = [];
  async function store(): Promise<void> {
    const batch = waiting.splice(0);
    const ids = await site.db.commit(() => batch.map(({ reading }) => readings.adopt(reading)));
    for (const [at, { group, reading }] of batch.entries()) {
      for (const item of group) spans.set(item, spanIn(item, ids[at] as number, reading.pages));
    }
  }
  let index = 0;
  try {
    for await (const { bytes } of set.read(wanted)) {
      const group = groups[index++] as Item[];
      const content = await upload(site.db, bytes);
      try {
        const reading = await readings.prepareAs(content, (group[0] as Item).reading.options, set.signal);
        // A small file is held in memory until its commit, which many can share. A large one is in the store already.
        if (waiting.push({ group, reading }) === SMALL_FILES_PER_COMMIT || content.contentId !== undefined)
          await store();
      } catch (error) {
        content.discard();
        throw error;
      }
      progress?.(spans.size);
    }
    await store();
    return { spans, release };
  } catch (error) {
    release();
    throw error;
  }
}
