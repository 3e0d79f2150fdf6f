import type { Page, Pages } from '../../core/page/model.js';
import { impose } from './impose.js';
import { withPrintText } from './print-text.js';
import { asksForLayout, type Printing, pagesPerSheet } from './settings.js';
import { Unprintable } from './unprintable.js';

/** The places in `Printing.stop`. */
export const STOP = { isAsked: 0, pagesGiven: 1 } as const;

/** What is left of a first page while forms are lined up. A line printer is already at its first line of text. */
function partOf(page: Page, part: NonNullable<Printing['firstPage']>): Page {
  const first = page.runs[0]?.line ?? 1;
  const isKept = part.lines === 'first' ? (line: number) => line === first : (line: number) => line > first;
  const runs = page.runs.filter(({ line }) => isKept(line));
  const passed = part.isAtFirstLine ? first - 1 : 0;
  return { ...page, graphics: [], runs: runs.map((run) => ({ ...run, line: run.line - passed })) };
}

async function* dressed(pages: Pages, printing: Printing): AsyncGenerator<Page> {
  const { stop, printText, firstPage, replacement } = printing;
  const unprintable = new Unprintable(printing);
  const replaced = (text: string): string => text.replaceAll('\ufffd', (cell) => unprintable.replace(cell));
  let given = 0;
  for await (let page of pages) {
    if (stop && given > 0 && given % pagesPerSheet(printing) === 0 && Atomics.load(stop, STOP.isAsked)) {
      Atomics.store(stop, STOP.pagesGiven, given);
      return;
    }
    if (replacement !== undefined)
      page = { ...page, runs: page.runs.map((run) => ({ ...run, text: replaced(run.text) })) };
    if (printText) page = withPrintText(page, printText);
    yield given++ === 0 && firstPage ? partOf(page, firstPage) : page;
  }
}

/** A file's pages as a printer is to get them. PCL and PostScript put pages on paper themselves. */
export function pagesToPrint(pages: Pages, type: string, printing: Printing): Pages {
  const all = dressed(pages, printing);
  return type === 'pdf' && asksForLayout(printing) ? impose(all, printing) : all;
}
