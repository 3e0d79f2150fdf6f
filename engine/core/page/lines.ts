import { widthOf } from '../text.js';
import type { Page, TextRun } from './model.js';

/** One line of the line-and-column view. Index 0 of `text` is column 1. */
export interface Line {
  text: string;
  runs: TextRun[];
}

/** A page as lines, from line 1 to the last that holds text. */
export function linesOf(page: Page): Line[] {
  const lines: Line[] = [];
  let width = 0;
  // Most lines are one run, whose width nothing needs.
  let unmeasured = '';
  for (const run of page.runs) {
    while (lines.length < run.line) {
      lines.push({ text: '', runs: [] });
      width = 0;
      unmeasured = '';
    }
    const line = lines[run.line - 1];
    if (!line) continue;
    line.runs.push(run);
    if (run.overprint) continue;
    width += widthOf(unmeasured);
    const gap = Math.max(0, run.column - 1 - width);
    line.text += ' '.repeat(gap) + run.text;
    width += gap;
    unmeasured = run.text;
  }
  for (const line of lines) line.text = line.text.trimEnd();
  while (lines.at(-1)?.text === '') lines.pop();
  return lines;
}

/** A page's text: each line ends in LF and has no trailing blanks. */
export function textOf(page: Page): string {
  let text = '';
  for (const line of linesOf(page)) text += `${line.text}\n`;
  return text;
}
