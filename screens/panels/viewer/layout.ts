import { encode, UTF_8 } from '../../../engine/core/ccsid/ccsid.js';
import { type Line, linesOf } from '../../../engine/core/page/lines.js';
import { type Page, POINTS_PER_INCH, type TextRun } from '../../../engine/core/page/model.js';
import { specialsOf } from '../../../engine/core/page/specials.js';
import { cellsOf, sliceColumns, WIDE_TAIL, widthOf } from '../../../engine/core/text.js';

export type Mode = 'normal' | 'fold' | 'specials' | 'hex';

export interface Layout {
  mode: Mode;
  /** Where lines are folded. */
  width: number;
  ccsid: number;
  showsBlanks: boolean;
  showsTrailers: boolean;
  showsBreaks: boolean;
}

/** One row of the screen. A line of the report can take several, or none. */
export interface Row extends Line {
  kind: 'text' | 'overprint' | 'special' | 'hex' | 'break';
  page: number;
  line: number;
  /** How many columns of the line lie before this row, when it is folded. */
  offset: number;
}

type Part = Pick<Row, 'kind' | 'text'> & Partial<Row>;

const BLANK: Line = { text: '', runs: [] };
const USUAL_LINE_HEIGHT = POINTS_PER_INCH / 6;

function bytesOf(cell: string, ccsid: number): Buffer {
  if (cell === WIDE_TAIL) return Buffer.alloc(0);
  try {
    const bytes = encode(cell, ccsid);
    // Shift-out and shift-in belong to a run of double-byte text, not to one character.
    return bytes[0] === 0x0e ? bytes.subarray(1, -1) : bytes;
  } catch {
    return encode(cell, UTF_8);
  }
}

/** Each character's bytes, to be read downward under it. */
function hexParts({ text }: Line, ccsid: number): Part[] {
  const digits = cellsOf(text).map((cell) => bytesOf(cell, ccsid).toString('hex').toUpperCase());
  const depth = digits.reduce((deepest, { length }) => Math.max(deepest, length), 0);
  return Array.from({ length: depth }, (_, at) => ({
    kind: 'hex',
    text: digits.map((each) => each[at] ?? ' ').join(''),
  }));
}

function overprintParts(runs: readonly TextRun[]): Part[] {
  const layers: string[] = [];
  for (const { column, text } of runs.filter(({ overprint }) => overprint)) {
    const free = layers.findIndex((layer) => widthOf(layer) < column);
    const layer = layers[free] ?? '';
    layers[free < 0 ? layers.length : free] = layer + ' '.repeat(column - 1 - widthOf(layer)) + text;
  }
  return layers.map((text) => ({ kind: 'overprint', text }));
}

function foldedParts(line: Line, width: number): Part[] {
  const count = Math.max(1, Math.ceil(widthOf(line.text) / width));
  return Array.from({ length: count }, (_, index) => ({ ...line, kind: 'text', offset: index * width }));
}

/** How many lines the form has, judged from how far down the last text is. */
function formLength({ height, runs }: Page): number {
  const last = runs.at(-1);
  const lineHeight = last && last.line > 1 ? last.y / (last.line - 0.22) : USUAL_LINE_HEIGHT;
  return Math.min(255, Math.round(height / lineHeight));
}

/** The rows of one page. There is always one at least, so that an empty page can be seen to be there. */
export function rowsOf(read: Page, page: number, isLast: boolean, layout: Layout): Row[] {
  const { mode } = layout;
  const lines = linesOf(read);
  const specials = mode === 'specials' ? specialsOf(read) : [];
  const length = Math.max(
    1,
    lines.length,
    layout.showsTrailers ? formLength(read) : 0,
    ...specials.map(({ line }) => line),
  );
  const rows: Row[] = [];
  for (let line = 1; line <= length; line++) {
    const content = lines[line - 1] ?? BLANK;
    const parts = mode === 'fold' ? foldedParts(content, layout.width) : [{ ...content, kind: 'text' as const }];
    if (mode === 'hex') parts.push(...hexParts(content, layout.ccsid));
    if (mode === 'specials') parts.push(...overprintParts(content.runs));
    for (const { column, text } of specials.filter((special) => special.line === line)) {
      parts.push({ kind: 'special', text: `POS(${column}) ${text}` });
    }
    const isLeftOut = content.text === '' && parts.length === 1 && line <= lines.length && !layout.showsBlanks;
    if (!isLeftOut) rows.push(...parts.map((part) => ({ runs: [], offset: 0, page, line, ...part })));
  }
  if (layout.showsBreaks && !isLast) rows.push({ ...BLANK, kind: 'break', page, line: length + 1, offset: 0 });
  return rows;
}

/** `*...+....1....+....2`, for `width` columns from `first`. */
export function ruler(first: number, width: number): string {
  let marks = '';
  for (let tens = 10; tens < first + width + 10; tens += 10) marks += `....+${String(tens / 10).padStart(5, '.')}`;
  return sliceColumns(`*${marks.slice(1)}`, first - 1, first - 1 + width);
}
