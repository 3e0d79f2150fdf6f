import { linesOf } from '../../core/page/lines.js';
import type { Database } from '../../core/store/database.js';
import type { Task } from '../../core/workers/task.js';
import { type PageSpan, storedPages } from '../../spool/content/stored-pages.js';
import { lowered, valueAt } from '../../spool/desk/search/rate-page.js';
import { tokensOf } from '../../spool/desk/search/tokens.js';
import { IndexFile, isDamage, MOST_PAGES } from './index-file.js';
import { tagOf } from './spelling.js';

/** A row of index_work. */
export interface Work {
  readingId: number;
  turn: number;
}

export interface Batch {
  work: Work[];
  /** Set to 1, it ends the task early. Ending the thread would not tell when the file has been closed. */
  stop: Int32Array;
}

/** A batch ends with the reading that takes it past this, so that what has been done can be searched. */
const PAGES_PER_BATCH = 2000;

/** The tokens of each page. It ends with false if a page cannot be read. */
async function* pagesOfTokens(db: Database, span: PageSpan): AsyncGenerator<string[] | false> {
  const places = db
    .all<{ place: string }>('SELECT place FROM index_places WHERE reading_id = ?', span.readingId)
    .map(({ place }) => ({ place, tag: tagOf(place) }));
  try {
    for await (const page of storedPages(db, span)) {
      const lines = linesOf(page).map(({ text }) => text);
      const tokens = [...tokensOf(lowered(lines))];
      for (const { place, tag } of places) {
        for (const token of tokensOf(lowered([valueAt(lines, place)]))) tokens.push(tag + token);
      }
      yield tokens;
    }
  } catch {
    // One damaged file must not hold up the rest. Searches go on reading it, and say that they cannot.
    yield false;
  }
}

/** Returns how many pages it read. */
async function update(db: Database, index: IndexFile, readingId: number, stop: Int32Array): Promise<number> {
  const pages = db.value<number>('SELECT pages FROM readings WHERE id = ?', readingId);
  if (pages === undefined) {
    const sql = 'SELECT words_id AS readingId, first_page AS first, pages AS count FROM kept_words WHERE words_id = ?';
    index.forget(readingId, db.all<PageSpan>(sql, readingId));
    return 0;
  }
  index.forget(readingId);
  let page = 0;
  for await (const tokens of pagesOfTokens(db, { readingId, first: 1, count: Math.min(pages, MOST_PAGES) })) {
    if (!tokens || Atomics.load(stop, 0)) break;
    index.addPage(readingId, ++page, tokens);
  }
  index.addReading(readingId, page === pages);
  return page;
}

async function runBatch(db: Database, index: IndexFile, { work, stop }: Batch): Promise<number | 'stopped'> {
  index.begin();
  let [done, pages] = [0, 0];
  for (const { readingId } of work) {
    pages += await update(db, index, readingId, stop);
    if (Atomics.load(stop, 0)) return 'stopped';
    done++;
    if (pages >= PAGES_PER_BATCH) break;
  }
  index.commit();
  return done;
}

/** Does the start of a batch in one transaction, and yields how many of its readings that was. */
export const indexWordsTask: Task<Batch, number | 'stopped' | 'unusable'> = {
  moduleUrl: import.meta.url,
  name: 'indexWordsTask',
  async *run(batch, { db }) {
    const index = IndexFile.open(db, 'write');
    if (!index) return yield 'unusable';
    yield await runBatch(db, index, batch)
      .catch((error: unknown) => (isDamage(error) ? ('unusable' as const) : Promise.reject(error)))
      .finally(() => index.close());
  },
};

function faultsOf(db: Database, index: IndexFile): string[] {
  const indexed = new Set(index.readings());
  const ids = (sql: string): number[] => db.all<{ id: number }>(sql).map(({ id }) => id);
  const waiting = new Set(ids('SELECT reading_id AS id FROM index_work'));
  const wanted = new Set(
    ids('SELECT id FROM readings WHERE holders > 0 UNION SELECT words_id FROM kept_words WHERE NOT is_lost'),
  );
  // Read on both sides of the others, so that a reading that comes or goes meanwhile is in one of the two.
  for (const id of ids('SELECT reading_id AS id FROM index_work')) waiting.add(id);
  const missing = [...wanted].filter((id) => !indexed.has(id) && !waiting.has(id));
  const stale = [...indexed].filter((id) => !wanted.has(id) && !waiting.has(id));
  return [
    ...(missing.length > 0 ? [`It lacks the words of ${missing.length} of the stored reports.`] : []),
    ...(stale.length > 0 ? [`It has the words of ${stale.length} reports that have gone.`] : []),
    ...index.faults(),
  ];
}

/** Yields what is wrong with an index that has been built. */
export const verifyIndexTask: Task<null, string[]> = {
  moduleUrl: import.meta.url,
  name: 'verifyIndexTask',
  async *run(_, { db }) {
    const index = IndexFile.open(db, 'write');
    let faults = ['Its file is missing or damaged, or belongs with another copy of the database.'];
    try {
      if (index) faults = faultsOf(db, index);
    } catch (error) {
      if (!isDamage(error)) throw error;
    } finally {
      index?.close();
    }
    yield faults;
  },
};
