import { encode, UTF_8 } from '../core/ccsid/ccsid.js';
import { type Line, linesOf } from '../core/page/lines.js';
import type { Pages, TextRun } from '../core/page/model.js';
import { cellsOf, WIDE_TAIL, widthOf } from '../core/text.js';
import { bytesIn, PLAIN_ASCII, Unprintable } from './impose/unprintable.js';
import type { RenderOptions } from './renderer.js';

/** One more pass over a line, which strikes `textOf` each run that has some. */
function strike(runs: readonly TextRun[], textOf: (run: TextRun) => string | false | undefined): string {
  let pass = '';
  let width = 0;
  for (const run of runs) {
    const text = textOf(run);
    if (!text) continue;
    if (run.column - 1 < width) [pass, width] = [`${pass}\r`, 0];
    pass += ' '.repeat(run.column - 1 - width) + text;
    width = run.column - 1 + widthOf(text);
  }
  return pass && `\r${pass}`;
}

function struckLine({ text, runs }: Line): string {
  const again = strike(runs, (run) => (run.bold || run.overprint) && run.text);
  return text + again + strike(runs, (run) => run.underline && '_'.repeat(widthOf(run.text)));
}

/** Text for a line printer: CR LF after a line, FF after a page, and bold and underline by overprinting. */
export async function* renderForLinePrinter(
  pages: Pages,
  { printing = {}, warn }: RenderOptions,
): AsyncGenerator<Buffer> {
  const { ccsid = UTF_8 } = printing;
  const unprintable = new Unprintable(printing);
  const printableCell = (cell: string, index: number, cells: string[]): string => {
    if (cell === WIDE_TAIL || bytesIn(cell, ccsid)) return cell.normalize('NFC');
    return unprintable.replace(cell).padEnd(cells[index + 1] === WIDE_TAIL ? 2 : 1);
  };
  const printableRun = (run: TextRun): TextRun =>
    PLAIN_ASCII.test(run.text) ? run : { ...run, text: cellsOf(run.text).map(printableCell).join('') };
  let hasGraphics = false;
  // While forms are lined up, the paper stays at the line that was printed.
  const pageEnd = printing.firstPage?.lines === 'first' ? '\r' : '\r\f';
  if (printing.startsOnNextForm) yield Buffer.from('\f');
  for await (const page of pages) {
    hasGraphics ||= Boolean(page.graphics?.length);
    const lines = linesOf({ ...page, runs: page.runs.map(printableRun) });
    // A line feed after the last line of a full form would start the next one, which the form feed would then waste.
    yield encode(lines.map(struckLine).join('\r\n') + pageEnd, ccsid);
  }
  if (hasGraphics) warn('Rules, images and bar codes are left out: the printer takes only text.');
  unprintable.report(warn);
}
