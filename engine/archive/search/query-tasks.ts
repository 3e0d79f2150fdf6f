// What searches ask of the index. Where it is behind or cannot be read, they read the pages, so nothing is missed.
import Sqlite from 'better-sqlite3';
import type { Database } from '../../core/store/database.js';
import type { Task } from '../../core/workers/task.js';
import { type Answer, matchPages, type Narrow, type PageSearch } from '../../spool/desk/search/match-pages.js';
import { termOf } from '../../spool/desk/search/terms.js';
import type { ReadingsWith } from '../../spool/desk/search/word-index.js';
import { IndexFile } from './index-file.js';
import { isLookedUpWhole, matchOf, tagOf } from './spelling.js';

/** A word that is in more readings than this rules too few out to be worth a list. */
const MOST_READINGS = 20_000;

/** Nothing if the index cannot answer. */
async function asking<Result>(
  db: Database,
  ask: (index: IndexFile) => Result | Promise<Result>,
): Promise<Result | undefined> {
  let index: IndexFile | undefined;
  try {
    index = IndexFile.open(db, 'read');
    return index && (await ask(index));
  } catch (error) {
    if (error instanceof Sqlite.SqliteError) return undefined;
    throw error;
  } finally {
    index?.close();
  }
}

export const readingsWithTask: Task<readonly string[], ReadingsWith | undefined> = {
  moduleUrl: import.meta.url,
  name: 'readingsWithTask',
  async *run(words, { db }) {
    yield await asking(db, (index) => {
      // First, since a reading leaves this list only after its words have gone in.
      const waiting = db.all<{ id: number }>('SELECT reading_id AS id FROM index_work LIMIT ?', MOST_READINGS);
      const unknown = [...waiting.map(({ id }) => id), ...index.readingsInPart()];
      return words.map((word) => {
        const match = matchOf(index.state.spelling, termOf(word).tokens);
        const readings = match ? [...unknown, ...index.readingsWith(match, MOST_READINGS)] : null;
        return readings && readings.length < MOST_READINGS ? readings : null;
      });
    });
  },
};

function narrowingBy(db: Database, index: IndexFile): Narrow {
  return (span, { tokens, placed }) => {
    const isWaiting = db.get('SELECT 1 FROM index_work WHERE reading_id = ?', span.readingId);
    if (isWaiting || !index.isWhole(span.readingId)) return undefined;
    const tagged = placed.flatMap(({ place, tokens: own }) =>
      own.map((each) => ({ ...each, text: tagOf(place) + each.text })),
    );
    const wanted = [...tokens, ...tagged];
    const match = matchOf(index.state.spelling, wanted);
    return match ? index.runsWith(match, span) : undefined;
  };
}

export const matchByIndexTask: Task<PageSearch, Answer[]> = {
  moduleUrl: import.meta.url,
  name: 'matchByIndexTask',
  async *run(search, { db }) {
    yield (await asking(db, (index) => matchPages(db, search, narrowingBy(db, index)))) ??
      (await matchPages(db, search));
  },
};

export interface KeptHit {
  page: number;
  lastPage: number;
}

interface KeptSpan {
  key: number;
  readingId: number;
  first: number;
  count: number;
}

const KEPT = 'SELECT key, words_id AS readingId, first_page AS first, pages AS count FROM kept_words';

/** With no pages to read, the index must answer for every word in full, or not at all. */
function keptHits(db: Database, index: IndexFile, words: readonly string[]): [number, KeptHit][] {
  const { spelling } = index.state;
  const tokens = words.flatMap((word) => termOf(word).tokens);
  const match = words.every((word) => isLookedUpWhole(spelling, word)) && matchOf(spelling, tokens);
  if (!match) return [];
  const sql = `${KEPT} WHERE held_reading_id IS NULL AND words_id IN (SELECT value FROM json_each(?))`;
  return db.all<KeptSpan>(sql, JSON.stringify(index.readingsWith(match, -1))).flatMap((span) => {
    const [run] = index.runsWith(match, span);
    return run ? [[span.key, { page: run.first, lastPage: run.last }]] : [];
  });
}

export const keptWordsTask: Task<readonly string[], [number, KeptHit][]> = {
  moduleUrl: import.meta.url,
  name: 'keptWordsTask',
  async *run(words, { db }) {
    const held = db.all<KeptSpan>(`${KEPT} WHERE held_reading_id IS NOT NULL`);
    const files = held.map((span) => ({ span, words: [...words], values: [] }));
    const answers = await matchPages(db, { typed: [...words], files });
    const read = held.flatMap(({ key }, at): [number, KeptHit][] => {
      const answer = answers[at];
      return answer && answer !== 'unreadable' ? [[key, { page: answer.page, lastPage: answer.lastPage }]] : [];
    });
    yield [...((await asking(db, (index) => keptHits(db, index, words))) ?? []), ...read];
  },
};
