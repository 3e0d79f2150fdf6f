import type { Context } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import type { Finding } from '../../spool/desk/places.js';
import type { PageMatch } from '../../spool/desk/search/match-pages.js';
import { type Query, wordsLeftFor } from '../../spool/desk/search/query.js';
import { QUALITY } from '../../spool/desk/search/rate-page.js';
import { bare } from '../../spool/desk/search/terms.js';
import { loadFile, type StoredFile } from '../../spool/spooled-file.js';
import { KeptWords } from '../search/kept-words.js';
import { ENTRIES, IS_SEARCHED, isNotAtHand, newestOf, usableArchived } from './entries.js';

const FILES_AT_A_TIME = 500;

/** All that `wordsLeftFor` looks at, in one string. */
const ATTRIBUTES = `lower(concat_ws(char(10), name, owner, user_data, form_type, queue_library || '/' || queue,
  job_number || '/' || job_user || '/' || job_name, extras ->> 'title', date(created_at / 1000, 'unixepoch', 'localtime')))`;

/** Holds for every entry that has one of the words in its attributes. SQL folds only plain text, so any other passes. */
function mayHaveAnyOf(words: readonly string[]): Condition {
  const tests = words.map(() => `instr(${ATTRIBUTES}, ?)`);
  return {
    sql: [...tests, `concat(user_data, form_type, extras ->> 'title') GLOB '*[^!-~]*'`].join(' OR '),
    values: words.map(bare),
  };
}

type Candidate = StoredFile & { may_read: number; is_indexed: number; may_match: number };

/** Searches entries by their attributes, and by the words that the index has kept. It recalls nothing. */
export async function* searchEntries(scope: Condition[], query: Query, context: Context): AsyncGenerator<Finding> {
  const { site, session, signal } = context;
  const answers = new Map<string, Awaited<ReturnType<KeptWords['find']>>>();
  async function matchIn(id: number, words: string[]): Promise<PageMatch | undefined> {
    const key = words.join('\n');
    const answer = answers.get(key) ?? (await site.use(KeptWords).find(words, signal));
    answers.set(key, answer);
    const pages = answer.get(id);
    const quality = words.length === 1 ? QUALITY.exact : QUALITY.scattered;
    return pages && { ...pages, quality, find: words[0]?.replace(/\*$/, '') ?? '', line: '' };
  }

  const [readable, hinted] = [usableArchived(session, 'read'), mayHaveAnyOf(query.words)];
  const where = allOf([...scope, usableArchived(session, 'see'), { sql: 'created_at >= ?', values: [query.since] }]);
  const sql = `SELECT *, ${readable.sql} AS may_read, ${hinted.sql} AS may_match,
    pages = 0 OR EXISTS (SELECT 1 FROM kept_words WHERE key = entries.id AND NOT is_lost) AS is_indexed
    FROM ${ENTRIES} WHERE ${where.sql} AND entry_id < ? ORDER BY entry_id DESC LIMIT ${FILES_AT_A_TIME}`;
  for (let before: number | undefined = Number.MAX_SAFE_INTEGER; before !== undefined; ) {
    const values = [...readable.values, ...hinted.values, ...where.values];
    const batch: (Candidate & { entry_id: number })[] = site.db.all(sql, ...values, before);
    for (const stored of batch) {
      const left = stored.may_match ? wordsLeftFor(loadFile(stored), query.words) : query.words;
      const isByAttributes = left.length === 0;
      const isSearched = query.inPages && stored.may_read && stored.is_indexed;
      const match = isSearched ? await matchIn(stored.id, isByAttributes ? query.words : left) : undefined;
      if (match || isByAttributes) {
        yield { kind: 'found', file: { ...loadFile(stored), status: 'FIN' }, where: 'archived', isByAttributes, match };
      } else if (query.inPages && !isSearched) yield { kind: stored.may_read ? 'unreadable' : 'restricted' };
    }
    before = batch.at(-1)?.entry_id;
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
}

export function searchArchives(query: Query, context: Context): AsyncIterable<Finding> {
  return searchEntries([{ sql: newestOf(IS_SEARCHED), values: [] }, isNotAtHand(context.site)], query, context);
}
