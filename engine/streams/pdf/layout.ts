import type { TextRun } from '../../core/page/model.js';
import { printable, widthOf } from '../../core/text.js';

/** A piece of text on a page, with its baseline at `y`. */
export interface PlacedText {
  text: string;
  x: number;
  y: number;
  width: number;
  size: number;
}

/** A gap of more than this share of the type size parts two words. */
const WORD_GAP = 0.15;
/** Keeps text that is placed far off the page from making a huge view. */
const FARTHEST = 999;

function median(values: number[]): number | undefined {
  return values.sort((a, b) => a - b)[Math.floor((values.length - 1) / 2)];
}

function inLines(texts: readonly PlacedText[]): PlacedText[][] {
  const lines: PlacedText[][] = [];
  for (const text of [...texts].sort((a, b) => a.y - b.y)) {
    const line = lines.at(-1);
    if (line?.[0] && text.y - line[0].y < 0.4 * Math.min(text.size, line[0].size)) line.push(text);
    else lines.push([text]);
  }
  return lines.map((line) => line.sort((a, b) => a.x - b.x));
}

/** Gives each text a line and a column, on a grid taken from the page's usual character width and line distance. */
export function runsOf(texts: readonly PlacedText[]): TextRun[] {
  const lines = inLines(texts);
  const pitch = median(texts.map(({ width, text }) => width / Math.max(1, widthOf(text)))) || 7.2;
  const size = median(texts.map((text) => text.size)) || 12;
  const baselines = lines.map(([first]) => first?.y ?? 0);
  const gaps = baselines.slice(1).map((y, index) => y - (baselines[index] ?? 0));
  const leading = median(gaps.filter((gap) => gap > 0.8 * size && gap < 1.7 * size)) ?? 1.2 * size;
  const left = texts.reduce((least, { x }) => Math.min(least, x), Number.POSITIVE_INFINITY);
  const runs: TextRun[] = [];
  let line = 0;
  for (const [index, pieces] of lines.entries()) {
    line = Math.max(line + 1, Math.min(FARTHEST, line + Math.round((gaps[index - 1] ?? 0) / leading)));
    let previous: PlacedText | undefined;
    let end = 1;
    for (const piece of pieces) {
      const { x, y } = piece;
      const last = runs.at(-1);
      if (last && previous?.text === piece.text && x - previous.x < pitch / 2) {
        last.bold = true;
        continue;
      }
      const isJoined = previous && Math.abs(x - previous.x - previous.width) < WORD_GAP * piece.size;
      const onGrid = Math.min(FARTHEST, 1 + Math.round((x - left) / pitch));
      const column = isJoined ? end : Math.max(onGrid, previous ? end + 1 : 1);
      const text = printable(piece.text);
      const font = { family: 'mono', size: piece.size, pitch: piece.width / widthOf(text) || pitch } as const;
      runs.push({ text, x, y, line, column, font, bold: false, underline: false });
      end = column + widthOf(text);
      previous = piece;
    }
  }
  return runs;
}
