import { type Line, linesOf } from '../../core/page/lines.js';
import type { Page, TextRun } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import { escaped } from './markup.js';

function styled({ text, bold, italic, underline, colour }: TextRun): string {
  let markup = escaped(text);
  if (bold) markup = `<b>${markup}</b>`;
  if (italic) markup = `<i>${markup}</i>`;
  if (underline) markup = `<u>${markup}</u>`;
  return colour ? `<span style="color:${escaped(colour)}">${markup}</span>` : markup;
}

function lineMarkup({ runs }: Line): string {
  let markup = '';
  let width = 0;
  for (const run of runs.filter(({ overprint }) => overprint)) {
    markup += `<span class="over" style="margin-left:${run.column - 1}ch">${styled(run)}</span>`;
  }
  for (const run of runs.filter(({ overprint }) => !overprint)) {
    const gap = Math.max(0, run.column - 1 - width);
    markup += ' '.repeat(gap) + styled(run);
    width += gap + widthOf(run.text);
  }
  return markup;
}

/** A line printer's page. A parser drops the line end that follows the opening tag, so one is given to drop. */
export function preformatted(page: Page): string {
  return `<pre>\n${linesOf(page).map(lineMarkup).join('\n')}\n</pre>`;
}
