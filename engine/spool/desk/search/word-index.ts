import type { Task } from '../../../core/workers/task.js';
import { type Answer, matchPagesTask, type PageSearch } from './match-pages.js';

/** For each word, all the readings that may hold it, or null where that is not known. */
export type ReadingsWith = (number[] | null)[];

/** How a search comes to the pages. As it stands it reads them all; the index puts its own ways here. */
export class WordIndex {
  matchTask: Task<PageSearch, Answer[]> = matchPagesTask;
  readingsWith = async (words: readonly string[], _signal: AbortSignal): Promise<ReadingsWith> => words.map(() => null);
}
