import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { counted, Failure } from '../core/messages.js';
import type { SpooledFile } from './spooled-file.js';

export const RESTART = param(type.orSpecial(type.integer(1, 2 ** 31), '*STRPAGE', '*NEXT', '*ENDPAGE'), {
  prompt: 'Restart printing',
  help:
    'The page at which the next copy starts. *NEXT is the one after the last that the printer confirmed. ' +
    'A file that is printing stops, and goes on from there.',
  default: '*STRPAGE',
});

/** The pages that a copy prints. The last is 0 for data whose pages Greenbar cannot count. */
export function printedRange({ extras, span, isOpen }: SpooledFile): { first: number; last: number } {
  const whole = isOpen ? (extras.wholePages ?? 0) : span.count;
  return { first: extras.firstPageToPrint ?? 1, last: Math.min(extras.lastPageToPrint ?? whole, whole) };
}

/** Throws for a page that the file does not print. */
export function restartPageOf(file: SpooledFile, restart: number | '*STRPAGE' | '*NEXT' | '*ENDPAGE'): number {
  const { first, last } = printedRange(file);
  const named = { '*STRPAGE': first, '*NEXT': (file.extras.lastPagePrinted ?? first - 1) + 1, '*ENDPAGE': last };
  const page = typeof restart === 'number' ? restart : named[restart];
  if (page >= first && (page <= last || last === 0)) return page;
  throw new Failure('GBR2630', `Printing cannot restart at page ${page}.`, {
    cause: `The file has ${counted(file.span.count, 'page')}, and prints pages ${first} to ${last}.`,
    remedy: 'Choose one of those.',
    keyword: 'RESTART',
  });
}
