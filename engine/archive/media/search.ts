import type { Context } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import type { Finding } from '../../spool/desk/places.js';
import { type Query, wordsLeftFor } from '../../spool/desk/search/query.js';
import { QUALITY } from '../../spool/desk/search/rate-page.js';
import { bare } from '../../spool/desk/search/terms.js';
import { loadFile, type StoredFile } from '../../spool/spooled-file.js';
import { KeptWords } from '../search/kept-words.js';
import type { KeptHit } from '../search/query-tasks.js';
import { ENTRIES, IS_SEARCHED, isNotAtHand, newestOf, usableArchived } from './entries.js';

const ENTRIES_AT_A_TIME = 1000;

/** All that `wordsLeftFor` looks at, in one string. */
const ATTRIBUTES = `lower(concat_ws(char(10), name, owner, user_data, form_type, queue_library || '/' || queue,
  job_number || '/' || job_user || '/' || job_name, extras ->> 'title', keeping ->> 'remark',
  date(created_at / 1000, 'unixepoch', 'localtime')))`;

/** SQL folds the case of ASCII alone. */
const BEYOND_SQL = '*[^ -~]*';

/** Holds for every entry that has one of the words in its attributes, and for few others. */
function mayHaveAnyOf(words: readonly string[]): Condition {
  const tests = words.map(() => `instr(${ATTRIBUTES}, ?)`);
  return {
    sql: [...tests, `concat(user_data, form_type, extras ->> 'title', keeping ->> 'remark') GLOB ?`].join(' OR '),
    values: [...words.map((word) => bare(word).split(' ')[0] ?? ''), BEYOND_SQL],
  };
}

/** Enough of an entry to rule most of them out. */
interface Glance {
  entry_id: number;
  id: number;
  may_read: number;
  is_indexed: number;
  is_hinted: number;
}
type Stored = StoredFile & { remark: string | null };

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

  async function findingFor(stored: Stored & Glance): Promise<Finding | undefined> {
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
  const withAllWords = query.inPages ? await hitsOf(query.words) : new Map();
  const [readable, hinted] = [usableArchived(session, 'read'), mayHaveAnyOf(query.words)];
  const where = allOf([...scope, usableArchived(session, 'see'), { sql: 'created_at >= ?', values: [query.since] }]);
  const glance = `SELECT entry_id, id, ${readable.sql} AS may_read, ${hinted.sql} AS is_hinted,
    pages = 0 OR EXISTS (SELECT 1 FROM kept_words WHERE key = entries.id AND NOT is_lost) AS is_indexed
    FROM ${ENTRIES} WHERE entry_id BETWEEN ? AND ? AND ${where.sql} ORDER BY entry_id DESC`;
  const whole = `SELECT *, keeping ->> 'remark' AS remark FROM ${ENTRIES} WHERE entry_id = ?`;
  for (let last = newest; last > 0; last -= ENTRIES_AT_A_TIME) {
    const values = [...readable.values, ...hinted.values, last - ENTRIES_AT_A_TIME + 1, last, ...where.values];
    for (const row of site.db.all<Glance>(glance, ...values)) {
      const isRuledOut = !query.inPages || (row.may_read && row.is_indexed && !withAllWords.has(row.id));
      if (isRuledOut && !row.is_hinted) continue;
      const stored = site.db.get<Stored>(whole, row.entry_id);
      const finding = stored && (await findingFor({ ...stored, ...row }));
      if (finding) yield finding;
    }
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
}

export function searchArchives(query: Query, context: Context): AsyncIterable<Finding> {
  return searchEntries([newestOf({ sql: IS_SEARCHED, values: [] }), isNotAtHand(context.site)], query, context);
}
