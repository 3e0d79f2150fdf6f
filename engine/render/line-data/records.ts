// A page as records for a line printer, each with the carriage control that leads to it.
import { type Line, linesOf } from '../../core/page/lines.js';
import type { Page, TextRun } from '../../core/page/model.js';
import { cellsOf } from '../../core/text.js';
import type { Channels } from '../../streams/format.js';
import { CHANNEL_CODES, SPACE_CODES } from '../../streams/line-data/controls.js';

const MOST_SPACING = 3;
const LAST_SKIP_LINE = 999;

/** One pass of the print head over `runs`, which must not overlap. */
function passOf(runs: readonly TextRun[], strike: (cell: string) => string = (cell) => cell): string {
  const cells: string[] = [];
  for (const { text, column } of runs) {
    while (cells.length < column - 1) cells.push(' ');
    for (const cell of cellsOf(text)) cells.push(strike(cell));
  }
  return cells.join('').trimEnd();
}

/** Blanks are underlined only between words, where reading them back gives blanks again and not underscores. */
function underscoresOf(runs: readonly TextRun[]): string {
  const marks = passOf(runs, (cell) => (cell === ' ' ? '-' : '_'));
  return marks.replace(/[-_]+/g, (stretch) => {
    const [first, last] = [stretch.indexOf('_'), stretch.lastIndexOf('_')];
    return (first < 0 ? '' : '_'.repeat(last - first + 1).padStart(last + 1)).padEnd(stretch.length);
  });
}

/** A line's text, and then what is printed over it to make it bold or underlined. */
function passesOf({ text, runs }: Line): string[] {
  const printed = runs.filter((run) => !run.overprint);
  const bold = passOf(
    printed.filter((run) => run.bold),
    (cell) => (cell === '_' ? ' ' : cell),
  );
  const underscores = underscoresOf(printed.filter((run) => run.underline)).trimEnd();
  const clashes = runs.filter((run) => run.overprint).map((run) => passOf([run]));
  return [text, ...[bold, underscores, ...clashes].filter((pass) => pass !== '')];
}

/** The lines that hold something, by number. A blank page has one empty line, so that it is not lost. */
function printedLines(page: Page): [number, string[]][] {
  const lines = linesOf(page).flatMap((line, index): [number, string[]][] =>
    line.text === '' ? [] : [[index + 1, passesOf(line)]],
  );
  return lines.length > 0 ? lines : [[1, ['']]];
}

function channelAt(line: number, channels: Channels): string | undefined {
  // Channel 1 starts a page, and a channel that has several lines might stop at an earlier one.
  const found = Object.entries(channels).find(([channel, [first]]) => channel !== '1' && first === line);
  return found && CHANNEL_CODES[Number(found[0]) - 1];
}

export function fcfcRecords(page: Page, channels: Channels = {}): string[] {
  const lines = printedLines(page);
  const records = lines[0]?.[0] === 1 ? [] : ['1'];
  let at = 1;
  for (const [line, [text, ...overprints]] of lines) {
    let code = line === 1 ? '1' : channelAt(line, channels);
    for (; !code && line - at > MOST_SPACING; at += MOST_SPACING) records.push(SPACE_CODES.charAt(MOST_SPACING));
    code ??= SPACE_CODES.charAt(line - at);
    records.push(code + text, ...overprints.map((pass) => `+${pass}`));
    at = line;
  }
  return records;
}

export function prtctlRecords(page: Page): string[] {
  const lines = printedLines(page);
  const skipTo = (line: number): string => `${String(Math.min(line, LAST_SKIP_LINE)).padStart(3, '0')} `;
  // Only a skip upwards starts a page, and line 1 is the one line that is never below the end of the page before.
  const records = lines[0]?.[0] === 1 ? [] : [skipTo(1)];
  let at = 1;
  for (const [line, [text, ...overprints]] of lines) {
    const isSkip = line === 1 || (line - at > MOST_SPACING && line <= LAST_SKIP_LINE);
    const code = isSkip ? skipTo(line) : `   ${Math.min(line - at, MOST_SPACING)}`;
    records.push(code + text, ...overprints.map((pass) => `   0${pass}`));
    at = line;
  }
  return records;
}
