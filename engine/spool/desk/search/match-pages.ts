import { Failure } from '../../../core/messages.js';
import { linesOf } from '../../../core/page/lines.js';
import type { Database } from '../../../core/store/database.js';
import type { Task } from '../../../core/workers/task.js';
import { type PageSpan, storedPages } from '../../content/stored-pages.js';
import { type PageHit, PageRater, type PlacedValue, QUALITY } from './rate-page.js';

export interface PageMatch extends PageHit {
  page: number;
  /** The last of the pages in a row that match as well, as when an invoice runs over two. */
  lastPage: number;
}

export interface PageSearch {
  /** All that was typed. */
  typed: string[];
  /** `words` and `values` must all be on one page of that file. */
  files: { span: PageSpan; words: string[]; values: PlacedValue[] }[];
}

export type Answer = PageMatch | null | 'unreadable';

/** Some pages in a row, counted from 1 within the file. */
export interface PageRun {
  first: number;
  last: number;
}

/** The pages of a file that can match, in order, or nothing if that is not known. */
export type Narrow = (span: PageSpan, rater: PageRater) => PageRun[] | undefined;

async function bestMatch(db: Database, span: PageSpan, rater: PageRater, known?: PageRun[]): Promise<PageMatch | null> {
  let best = null as PageMatch | null;
  for (const { first, last } of known ?? [{ first: 1, last: span.count }]) {
    let page = first - 1;
    for await (const read of storedPages(db, { ...span, first: span.first + page, count: last - page })) {
      page++;
      const hit = rater.rate(linesOf(read).map(({ text }) => text));
      if (hit && hit.quality > (best?.quality ?? 0)) best = { page, lastPage: page, ...hit };
      else if (best && hit?.quality === best.quality && best.lastPage === page - 1) best.lastPage = page;
      else if (best?.quality === QUALITY.exact) return best;
      // A word that heads every page need not be read on each.
      if (known && rater.isToken && best?.quality === QUALITY.exact) return { ...best, lastPage: last };
    }
    if (best?.quality === QUALITY.exact) break;
  }
  return best;
}

/** One answer for each file, in order. */
export async function matchPages(db: Database, { typed, files }: PageSearch, narrow?: Narrow): Promise<Answer[]> {
  const raters = new Map<string, PageRater>();
  const answers: Answer[] = [];
  for (const { span, words, values } of files) {
    const key = JSON.stringify([words, values]);
    const rater = raters.get(key) ?? new PageRater(typed, words, values);
    raters.set(key, rater);
    try {
      answers.push(await bestMatch(db, span, rater, narrow?.(span, rater)));
    } catch (error) {
      // A file that is damaged, or has just gone, must not hide what the others hold.
      if (!(error instanceof Failure)) throw error;
      answers.push('unreadable');
    }
  }
  return answers;
}

/** Reads every page. */
export const matchPagesTask: Task<PageSearch, Answer[]> = {
  moduleUrl: import.meta.url,
  name: 'matchPagesTask',
  async *run(search, { db }) {
    yield await matchPages(db, search);
  },
};
