import { counted, Failure } from '../core/messages.js';
import type { SpooledFile } from './spooled-file.js';

export interface PageRange {
  first: number;
  last: number | '*END';
}

/** Refuses a range that holds none of the file's pages. */
export function checkPageRange({ span }: SpooledFile, { first, last }: PageRange): void {
  if (first === 1 && last === '*END') return;
  if (first <= span.count && (last === '*END' || last >= first)) return;
  throw new Failure(
    'GBR0620',
    `Pages ${first} to ${last} are not in the file, which has ${counted(span.count, 'page')}.`,
    {
      cause: 'The starting page must be in the file, and not after the ending page.',
      remedy: 'Correct the page range.',
      keyword: 'PAGERANGE',
    },
  );
}
