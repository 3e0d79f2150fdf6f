import { Failure } from '../../../core/messages.js';
import { textOf } from '../../../core/page/lines.js';
import type { Database } from '../../../core/store/database.js';
import type { Task } from '../../../core/workers/task.js';
import { type PageSpan, storedPages } from '../../content/stored-pages.js';
import { folded } from './query.js';

/** How well a page matches. A file's hit is its first page of the best quality. */
export const QUALITY = { none: 0, scattered: 1, insideWords: 2, together: 3, exact: 4 } as const;

export interface PageMatch {
  page: number;
  /** The last of the pages in a row that match as well, as when an invoice runs over two. */
  lastPage: number;
  quality: number;
  /** What the viewer should find on the page. */
  find: string;
  /** The line of the hit. */
  line: string;
}

export interface PageSearch {
  /** All that was typed. */
  phrase: string;
  /** `words` are those that must be on a page of that file. */
  files: { span: PageSpan; words: string[] }[];
}

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

function holdsWhole(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}

/** The quality of a page, and the text that earned it. */
function rate(page: string, phrase: string, words: readonly string[]): [quality: number, found: string] {
  // Closing up the blanks of a page costs more than reading it, and nearly every page can be ruled out without.
  const lower = page.normalize('NFKC').toLowerCase();
  if (!words.every((word) => word.split(' ').every((part) => lower.includes(part)))) return [QUALITY.none, ''];
  const text = folded(page);
  if (!words.every((word) => text.includes(word))) return [QUALITY.none, ''];
  const rest = words.join(' ');
  if (holdsWhole(text, phrase)) return [QUALITY.exact, phrase];
  if (holdsWhole(text, rest)) return [QUALITY.together, rest];
  if (text.includes(rest)) return [QUALITY.insideWords, rest];
  return words.every((word) => holdsWhole(text, word)) ? [QUALITY.scattered, rest] : [QUALITY.none, ''];
}

/** The line to show for a hit, and text that stands on it as it is, which a phrase across wide gaps does not. */
function pointAt(text: string, found: string): Pick<PageMatch, 'find' | 'line'> {
  const lines = text.split('\n');
  const longestFirst = found
    .split(' ')
    .sort((a, b) => Number(/\d/.test(b)) - Number(/\d/.test(a)) || b.length - a.length);
  const find = text.toLowerCase().includes(found) ? found : (longestFirst[0] ?? found);
  const line =
    lines.find((each) => holdsWhole(folded(each), found)) ?? lines.find((each) => folded(each).includes(find)) ?? '';
  return { find, line: line.replace(/\s+/g, ' ').trim() };
}

async function bestMatch(db: Database, span: PageSpan, phrase: string, words: string[]): Promise<PageMatch | null> {
  let best = null as PageMatch | null;
  let page = 0;
  for await (const read of storedPages(db, span)) {
    page++;
    const text = textOf(read);
    const [quality, found] = rate(text, phrase, words);
    if (quality > (best?.quality ?? QUALITY.none)) best = { page, lastPage: page, quality, ...pointAt(text, found) };
    else if (quality === best?.quality && best.lastPage === page - 1) best.lastPage = page;
    else if (best?.quality === QUALITY.exact) break;
  }
  return best;
}

/** Yields one answer for each file, in order. */
export const matchPagesTask: Task<PageSearch, PageMatch | null | 'unreadable'> = {
  moduleUrl: import.meta.url,
  name: 'matchPagesTask',
  async *run({ phrase, files }, { db }) {
    for (const { span, words } of files) {
      yield await bestMatch(db, span, phrase, words).catch((error: unknown) => {
        // A file that is damaged, or has just gone, must not hide what the others hold.
        if (error instanceof Failure) return 'unreadable' as const;
        throw error;
      });
    }
  },
};
