import { linesOf } from '../../core/page/lines.js';
import type { Page } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import type { Task } from '../../core/workers/task.js';
import { type PageSpan, storedPages } from '../content/stored-pages.js';

/** Counted from 1. The page is counted within the file. */
export interface Place {
  page: number;
  line: number;
  column: number;
}

export interface Hit extends Place {
  width: number;
  /** The whole line that it is on. */
  lineText: string;
}

export interface SearchTerms {
  text: string;
  /** Only hits beyond this place count: after it or, going backward, before it. */
  after: Place;
  backward?: boolean;
  matchCase?: boolean;
  /** A hit must lie wholly inside them. */
  columns?: { first: number; last: number };
  /** How many pages to look at, the one that it starts on included. */
  mostPages?: number;
}

export interface Search extends SearchTerms {
  span: PageSpan;
}

/** Pages are read forward only, so a backward search takes them a block at a time. */
const PAGES_PER_BLOCK = 50;

function comparePlaces(a: Place, b: Place): number {
  return a.page - b.page || a.line - b.line || a.column - b.column;
}

function hitsOn(read: Page, page: number, pattern: RegExp): Hit[] {
  const hits: Hit[] = [];
  for (const [index, { text }] of linesOf(read).entries()) {
    if (text.search(pattern) < 0) continue;
    for (const match of text.matchAll(pattern)) {
      const column = widthOf(text.slice(0, match.index)) + 1;
      hits.push({ page, line: index + 1, column, width: widthOf(match[0]), lineText: text });
    }
  }
  return hits;
}

/** Accented letters may be typed, or printed, as one character or as two. */
function patternFor({ text, matchCase }: SearchTerms): RegExp {
  const forms = new Set([text.normalize('NFC'), text.normalize('NFD')]);
  const escaped = [...forms].map((form) => form.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(escaped.join('|'), matchCase ? 'gu' : 'giu');
}

/** Yields each hit in order and, between them, the page that the search has reached. */
export const findTask: Task<Search, Hit | number> = {
  moduleUrl: import.meta.url,
  name: 'findTask',
  async *run(search, { db }) {
    const { span, after, backward = false, columns, mostPages = span.count } = search;
    const pattern = patternFor(search);
    const counts = (hit: Hit): boolean => {
      const isInColumns = !columns || (hit.column >= columns.first && hit.column + hit.width - 1 <= columns.last);
      return isInColumns && (backward ? comparePlaces(hit, after) < 0 : comparePlaces(hit, after) > 0);
    };
    async function* pagesOfHits(first: number, last: number): AsyncGenerator<[page: number, hits: Hit[]]> {
      let page = first;
      for await (const read of storedPages(db, { ...span, first: span.first + first - 1, count: last - first + 1 })) {
        yield [page, hitsOn(read, page++, pattern).filter(counts)];
      }
    }
    if (!backward) {
      for await (const [page, hits] of pagesOfHits(after.page, Math.min(span.count, after.page + mostPages - 1))) {
        yield* hits;
        if (page % (4 * PAGES_PER_BLOCK) === 0) yield page;
      }
      return;
    }
    const lowest = Math.max(1, after.page - mostPages + 1);
    for (let last = after.page; last >= lowest; last -= PAGES_PER_BLOCK) {
      const first = Math.max(lowest, last - PAGES_PER_BLOCK + 1);
      const block: Hit[] = [];
      for await (const [, hits] of pagesOfHits(first, last)) block.push(...hits);
      yield* block.reverse();
      yield first;
    }
  },
};
