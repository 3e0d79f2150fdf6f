import type { Page } from '../../core/page/model.js';
import type { Task } from '../../core/workers/task.js';
import { type PageSpan, storedPages } from '../content/stored-pages.js';

export const pagesTask: Task<PageSpan, Page> = {
  moduleUrl: import.meta.url,
  name: 'pagesTask',
  run: (span, { db }) => storedPages(db, span),
};
