import { isDeepStrictEqual } from 'node:util';
import { SystemValues } from '../../cl/system-values.js';
import type { Bytes } from '../../core/atomic-file.js';
import { batched } from '../../core/bytes.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import { type Checkpoint, type Hints, type ReadOptions, SAMPLE_SIZE } from '../../streams/format.js';
import { detect, readPages } from '../../streams/formats.js';
import { CHUNK_SIZE, contentGone, insertChunk, pack, storedBytes } from '../content/chunks.js';
import { checkPages, QMAXSPLPAG, withinSize } from '../content/limits.js';
import { insertPageStarts, pageStart } from '../content/page-index.js';
import { Readings } from '../content/readings.js';
import { readingOf } from '../content/stored-pages.js';

/** The formats whose first pages can be read before their last have come. */
const READ_IN_ORDER = ['text', 'fcfc', 'prtctl', 'scs', 'afp'];

const FORM_FEED = 0x0c;

interface Growth {
  starts: Checkpoint[];
  /** How many of those pages have ended. The last may still be being written. */
  whole: number;
}

export const growthTask: Task<{ contentId: number; options: ReadOptions; from?: Checkpoint; most: number }, Growth> = {
  moduleUrl: import.meta.url,
  name: 'growthTask',
  async *run({ contentId, options, from, most }, { db }) {
    let endsInFormFeed = false;
    const source = {
      async *from(offset: number) {
        for await (const bytes of storedBytes(db, contentId).from(offset)) {
          // In other formats that byte could be part of a control.
          endsInFormFeed = options.format === 'text' && bytes.at(-1) === FORM_FEED;
          yield bytes;
        }
      },
    };
    const starts: Checkpoint[] = [];
    try {
      for await (const { start } of readPages({ source, options, from, wantsStartsOnly: true, warn: () => {} })) {
        if (starts.push(start) > most) break;
      }
    } catch {
      // The data may stop in the middle of anything. A real fault is reported when all of it is read, at the close.
    }
    yield { starts, whole: endsInFormFeed ? starts.length : Math.max(0, starts.length - 1) };
  },
};

/** A new extent of a reading. `store` makes it so, and belongs in the transaction that tells the file. */
export interface Extent {
  pages: number;
  wholePages: number;
  size: number;
  store(): void;
}

/** The content and the page index of a file that is still arriving. The reading keeps its id throughout. */
export class GrowingReading {
  private readonly contentId: number;
  private indexedSize = 0;

  constructor(
    private readonly site: Site,
    private readonly id: number,
    private readonly hints: Hints,
    private readonly signal?: AbortSignal,
  ) {
    this.contentId = readingOf(site.db, id).contentId;
  }

  async append(bytes: Bytes): Promise<void> {
    const { db } = this.site;
    const stored = readingOf(db, this.id).size;
    for await (const batch of batched(withinSize(this.site, bytes, stored), 16 * CHUNK_SIZE)) {
      db.reserve.requireRoom(batch.length);
      const starts = Array.from({ length: Math.ceil(batch.length / CHUNK_SIZE) }, (_, index) => index * CHUNK_SIZE);
      const packed = await Promise.all(starts.map((start) => pack(batch.subarray(start, start + CHUNK_SIZE))));
      await db.commit(() => {
        const size = db.value<number>(
          'UPDATE contents SET size = size + ? WHERE id = ? RETURNING size',
          batch.length,
          this.contentId,
        );
        if (size === undefined) throw contentGone();
        for (const [index, data] of packed.entries())
          insertChunk(db, this.contentId, size - batch.length + index * CHUNK_SIZE, data);
      });
    }
  }

  /** Where a page starts in the bytes. */
  startOf(page: number): Checkpoint | undefined {
    return pageStart(this.site.db, this.id, page);
  }

  /** Reads on from the last page. While the data is short, more of it may show that it was detected wrongly. */
  async readOn(): Promise<Extent> {
    const { site, id, contentId, signal } = this;
    const { db } = site;
    const before = readingOf(db, id);
    const { size } = before;
    const options =
      this.indexedSize < SAMPLE_SIZE ? await detect(storedBytes(db, contentId), this.hints) : before.options;
    const isSame = isDeepStrictEqual(JSON.parse(JSON.stringify(options)), before.options);
    const from = isSame ? this.startOf(before.pages) : undefined;
    const kept = from ? before.pages - 1 : 0;
    let growth: Growth = { starts: [], whole: 0 };
    if (READ_IN_ORDER.includes(options.format)) {
      const bytes = size - (from?.offset ?? 0);
      const most = site.use(SystemValues).get(QMAXSPLPAG);
      for await (growth of site.use(Workers).run(growthTask, { contentId, options, from, most }, { bytes, signal }));
    }
    this.indexedSize = size;
    const pages = kept + growth.starts.length;
    checkPages(site, pages);
    const store = (): void => {
      db.run('DELETE FROM page_index WHERE reading_id = ? AND page > ?', id, kept);
      insertPageStarts(db, id, kept + 1, growth.starts);
      db.run('UPDATE readings SET options = ?, pages = ? WHERE id = ?', JSON.stringify(options), pages, id);
    };
    return { pages, wholePages: kept + growth.whole, size, store };
  }

  /** Reads all of it afresh, so that a file comes out the same however slowly it came. */
  async readWhole(): Promise<Extent> {
    const { site, id, contentId } = this;
    const { db } = site;
    const { size } = readingOf(db, id);
    const content = { size, contentId, source: storedBytes(db, contentId), accept: () => contentId, discard() {} };
    const prepared = await site.use(Readings).prepare(content, this.hints, this.signal);
    const store = (): void => {
      const fresh = prepared.accept();
      db.run('DELETE FROM page_index WHERE reading_id = ?', id);
      db.run('UPDATE page_index SET reading_id = ? WHERE reading_id = ?', id, fresh);
      const sql =
        'UPDATE readings SET (options, pages, warnings) = (SELECT options, pages, warnings FROM readings WHERE id = ?) WHERE id = ?';
      db.run(sql, fresh, id);
      db.run('DELETE FROM readings WHERE id = ?', fresh);
    };
    return { pages: prepared.pages, wholePages: prepared.pages, size, store };
  }
}
