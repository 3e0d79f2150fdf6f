import type { Font, Page } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';

const PLAIN: Required<Omit<Font, 'name'>> = { family: 'mono', size: 12, pitch: 7.2 };

/** @compat IBM i puts it two lines under the overflow line, which on a page of 66 lines is four from the foot. */
const LINES_FROM_FOOT = 4;

function lineHeightOf({ runs }: Page): number {
  const [first, last] = [runs[0], runs.at(-1)];
  const measured = first && last && last.line > first.line ? (last.y - first.y) / (last.line - first.line) : 0;
  return measured >= 6 && measured <= 24 ? measured : PLAIN.size;
}

/** Centres a line at the foot of a page. It goes beneath the last line of text, and a full page grows for it. */
export function withPrintText(page: Page, text: string): Page {
  const lineHeight = lineHeightOf(page);
  const last = page.runs.at(-1);
  const usual = Math.round(page.height / lineHeight) - LINES_FROM_FOOT;
  const line = Math.max(usual, (last?.line ?? 0) + 1);
  const lowest = page.runs.reduce((y, run) => Math.max(y, run.y), 0);
  const y = Math.max((usual - 0.25) * lineHeight, lowest + lineHeight);
  const font = last?.font.pitch && !page.isComposed ? { ...last.font, pitch: last.font.pitch } : PLAIN;
  const indent = Math.max(0, Math.round((page.width / font.pitch - widthOf(text)) / 2));
  const run = { text, x: indent * font.pitch, y, line, column: indent + 1, font, bold: false, underline: false };
  return { ...page, height: Math.max(page.height, y + lineHeight / 4), runs: [...page.runs, run] };
}
