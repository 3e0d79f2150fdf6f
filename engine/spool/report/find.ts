import { linesOf } from '../../core/page/lines.js';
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
}

export interface Search {
  span: PageSpan;
  text: string;
  /** Only hits after this place count. */
  after: Place;
}

const PAGES_PER_REPORT = 200;

/** Yields each hit in order and, between them, the page that the search has reached. Case is ignored. */
export const findTask: Task<Search, Hit | number> = {
  moduleUrl: import.meta.url,
  name: 'findTask',
  async *run({ span, text, after }, { db }) {
    const pattern = new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'giu');
    const skipped = after.page - 1;
    let page = skipped;
    for await (const read of storedPages(db, { ...span, first: span.first + skipped, count: span.count - skipped })) {
      page++;
      for (const [index, line] of linesOf(read).entries()) {
        for (const match of line.text.matchAll(pattern)) {
          const hit = {
            page,
            line: index + 1,
            column: widthOf(line.text.slice(0, match.index)) + 1,
            width: widthOf(match[0]),
          };
          if (page > after.page || (hit.line - after.line || hit.column - after.column) > 0) yield hit;
        }
      }
      if (page % PAGES_PER_REPORT === 0) yield page;
    }
  },
};
