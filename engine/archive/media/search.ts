import type { Context } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import type { Finding } from '../../spool/desk/places.js';
import { ATTRIBUTE_COLUMNS, BEYOND_LIKE } from '../../spool/desk/search/file-table.js';
import { type Query, wordsLeftFor } from '../../spool/desk/search/query.js';
import { QUALITY } from '../../spool/desk/search/rate-page.js';
import { bare } from '../../spool/desk/search/terms.js';
import { loadFile, type StoredFile } from '../../spool/spooled-file.js';
import { KeptWords } from '../search/kept-words.js';
import type { KeptHit } from '../search/query-tasks.js';
import { ENTRIES, IS_SEARCHED, isNotAtHand, newestOf, usableArchived } from './entries.js';

const ENTRIES_AT_A_TIME = 1000;
const IS_INDEXED = '(pages = 0 OR EXISTS (SELECT 1 FROM kept_words WHERE key = entries.id AND NOT is_lost))';

/** Holds for every entry that has one of the words in its attributes, and for few others. */
function mayHaveAnyOf(words: readonly string[]): Condition {
  if (words.some((word) => BEYOND_LIKE.test(bare(word)))) return allOf([]);
  const columns = [...ATTRIBUTE_COLUMNS, 'entry_details'];
  return {
    sql: words.flatMap(() => columns.map((column) => `${column} LIKE ?`)).join(' OR '),
    values: words.flatMap((word) => columns.map(() => `%${bare(word)}%`)),
  };
}

interface Candidate extends StoredFile {
  remark: string | null;
  may_read: number;
  is_indexed: number;
}

/** Searches entries by their attributes, and by the words that the index has kept. It recalls nothing. */
export async function* searchEntries(scope: Condition[], query: Query, context: Context): AsyncGenerator<Finding> {
  const { site, session, signal } = context;
  const answers = new Map<string, Map<number, KeptHit>>();
  async function hitsOf(words: string[]): Promise<Map<number, KeptHit>> {
    const key = words.join('\n');
    const hits = answers.get(key) ?? (await site.use(KeptWords).find(words, signal));
    answers.set(key, hits);
    return hits;
  }

  async function findingFor(stored: Candidate): Promise<Finding | undefined> {
    const file = { ...loadFile(stored), status: 'FIN' } as const;
    const left = wordsLeftFor(file, query.words, stored.remark ?? '');
    const isByAttributes = left.length === 0;
    const words = isByAttributes ? query.words : left;
    const isSearched = query.inPages && stored.may_read && stored.is_indexed;
    const hit = isSearched ? (await hitsOf(words)).get(file.id) : undefined;
    const quality = words.length === 1 ? QUALITY.exact : QUALITY.scattered;
    const match = hit && { ...hit, quality, find: bare(words[0] ?? ''), line: '' };
    if (match || isByAttributes) return { kind: 'found', file, where: 'archived', isByAttributes, match };
    return query.inPages && !isSearched ? { kind: stored.may_read ? 'unreadable' : 'restricted' } : undefined;
  }

  const newest = site.db.value<number | null>('SELECT max(id) FROM saved_files');
  if (!newest) return;
  const remark = query.inPages && site.use(KeptWords).remarkOn(query.words);
  if (remark) context.say(remark);
  const [readable, hinted] = [usableArchived(session, 'read'), mayHaveAnyOf(query.words)];
  const withAllWords = query.inPages ? [...(await hitsOf(query.words)).keys()] : [];
  // An entry that cannot be searched is looked at whatever it holds, so that it is counted.
  const byPages = {
    sql: `${hinted.sql} OR +id IN (SELECT value FROM json_each(?)) OR NOT ${IS_INDEXED} OR NOT ${readable.sql}`,
    values: [...hinted.values, JSON.stringify(withAllWords), ...readable.values],
  };
  const worthALook = query.inPages ? byPages : hinted;
  const meant = allOf([...scope, usableArchived(session, 'see'), { sql: 'created_at >= ?', values: [query.since] }]);
  // iif fixes the order, so that the costly tests are made of few entries.
  const sql = `SELECT *, keeping ->> 'remark' AS remark, ${readable.sql} AS may_read, ${IS_INDEXED} AS is_indexed
    FROM ${ENTRIES} WHERE entry_id BETWEEN ? AND ? AND iif(${worthALook.sql}, ${meant.sql}, FALSE) ORDER BY entry_id DESC`;
  for (let last = newest; last > 0; last -= ENTRIES_AT_A_TIME) {
    const values = [...readable.values, last - ENTRIES_AT_A_TIME + 1, last, ...worthALook.values, ...meant.values];
    for (const candidate of site.db.all<Candidate>(sql, ...values)) {
      const finding = await findingFor(candidate);
      if (finding) yield finding;
    }
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
}

export function searchArchives(query: Query, context: Context): AsyncIterable<Finding> {
  return searchEntries([newestOf({ sql: IS_SEARCHED, values: [] }), isNotAtHand(context.site)], query, context);
}
