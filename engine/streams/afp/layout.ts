// Gives positioned text its place in the line-and-column view.
import { type Frame, placeGraphic, placePoint, placeRun } from '../../core/page/geometry.js';
import type { Page, Rotation, TextRun } from '../../core/page/model.js';
import { occurrences, widthOf } from '../../core/text.js';
import { mergeOverprints } from '../line-printer/overprint.js';
import type { Drawing, Piece } from './job.js';
import type { Size } from './object-area.js';

/** A piece, and where it is when the page is held so that it reads from left to right. */
interface Upright {
  piece: Piece;
  x: number;
  y: number;
}

const USUAL_LINE = 12;
const CLOSEST_LINES = 5;
const NARROWEST_COLUMN = 2;
const ROUNDING_OF_BLANK = 0.15;
/** As shares of a font's size. */
const SAME_LINE = 0.55;
const HIGHEST_SUPERSCRIPT = 0.85;
const AVERAGE_LETTER = 0.5;
const WIDEST_KERNING = 0.14;
const DEEPEST_KERNING = 0.3;
const WIDEST_BLANK = 0.8;

/** What turns a page so that text at that rotation is upright. */
function uprightFrame(rotation: Rotation, { width, height }: Size): Frame {
  if (rotation === 90) return { x: 0, y: width, rotation: 270 };
  if (rotation === 180) return { x: width, y: height, rotation: 180 };
  return rotation === 270 ? { x: height, y: 0, rotation: 90 } : { x: 0, y: 0, rotation: 0 };
}

/** The values, from the one with the most weight to the one with the least. */
function byWeight<Value>(weighted: readonly [Value, number][]): Value[] {
  const totals = new Map<Value, number>();
  for (const [value, weight] of weighted) totals.set(value, (totals.get(value) ?? 0) + weight);
  return [...totals].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

/** How far apart two baselines of one line can be. A superscript is raised by more than its own size suggests. */
function reachOf(first: Piece, second: Piece): number {
  const [small, large] = [Math.min(first.font.size, second.font.size), Math.max(first.font.size, second.font.size)];
  return Math.min(SAME_LINE * large, HIGHEST_SUPERSCRIPT * small);
}

/** Whether a piece goes on with the word that the one before it ends in. `gap` is a share of its size. */
function continuesWord(before: Piece, piece: Piece, gap: number): boolean {
  if (before.hasBlankAfter || piece.hasBlankBefore) return false;
  // The width of a blank is rounded to a whole unit, and along a line the errors add up.
  const blanks = before.wordSpacing ? occurrences(before.text, ' ') : 0;
  const drift = Math.min(DEEPEST_KERNING, (blanks * ROUNDING_OF_BLANK) / piece.font.size);
  return gap >= -DEEPEST_KERNING - drift && gap < WIDEST_KERNING + drift;
}

function rowsOf(uprights: Upright[]): Upright[][] {
  const rows: Upright[][] = [];
  for (const upright of uprights.sort((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    const first = row?.[0];
    if (row && first && upright.y - first.y <= reachOf(first.piece, upright.piece)) row.push(upright);
    else rows.push([upright]);
  }
  return rows;
}

/** Six lines to the inch, unless the page is mostly set closer. */
function lineHeightOf(rows: readonly Upright[][]): number {
  const gaps = rows.slice(1).map((row, index) => (row[0]?.y ?? 0) - (rows[index]?.[0]?.y ?? 0));
  const [usual = USUAL_LINE] = byWeight(gaps.map((gap): [number, number] => [Math.round(gap * 10) / 10, 1]));
  return Math.min(USUAL_LINE, Math.max(CLOSEST_LINES, usual));
}

function runOf({ width, hasBlankBefore, hasBlankAfter, ...run }: Piece, line: number, column: number): TextRun {
  const { pitch, ...font } = run.font;
  const isOnGrid = pitch !== undefined && !run.wordSpacing && !run.letterSpacing;
  return isOnGrid ? { ...run, line, column } : { ...run, font, width, line, column };
}

function overlaps(row: readonly Upright[]): boolean {
  return row.some(({ x, piece }, index) => {
    const before = row[index - 1];
    return before !== undefined && before.x + before.piece.width - x > DEEPEST_KERNING * piece.font.size;
  });
}

/** Whether a row is what a line printer would make: one pitch, in one colour, with something struck twice. */
function isOverprintedLine(row: readonly Upright[], columnWidth: number): boolean {
  const colour = row[0]?.piece.colour;
  const isOnGrid = ({ piece }: Upright): boolean =>
    piece.font.pitch === columnWidth &&
    piece.colour === colour &&
    !piece.rotation &&
    !piece.wordSpacing &&
    !piece.letterSpacing &&
    !piece.overprint;
  return overlaps(row) && row.every(isOnGrid);
}

/** Text that touches stays one word, a word's gap is one blank, and a wider gap goes to the nearest column. */
function runsOfRow(row: Upright[], line: number, columnWidth: number): TextRun[] {
  const columnAt = (x: number): number => 1 + Math.round(x / columnWidth);
  row.sort((a, b) => a.x - b.x);
  if (isOverprintedLine(row, columnWidth))
    return mergeOverprints(row.map(({ piece, x }) => runOf(piece, line, columnAt(x))));
  const runs: TextRun[] = [];
  const overprints: TextRun[] = [];
  let last: { piece: Piece; run: TextRun; x: number; end: number; nextColumn: number } | undefined;
  for (const { piece, x } of row) {
    const { size, pitch } = piece.font;
    const gap = last ? (x - last.end) / size : Number.POSITIVE_INFINITY;
    if (piece.overprint || (gap < -DEEPEST_KERNING && /^_+$/.test(piece.text))) {
      overprints.push({ ...runOf(piece, line, columnAt(x)), overprint: true });
      continue;
    }
    if (last?.run.text === piece.text && x - last.x < Math.min(DEEPEST_KERNING * size, piece.width / 2)) {
      last.run.bold = true;
      continue;
    }
    let column = Math.max(columnAt(x), last ? last.nextColumn + 1 : 1);
    if (last && continuesWord(last.piece, piece, gap)) column = last.nextColumn;
    else if (last && Math.abs(gap) < WIDEST_BLANK && pitch === undefined) column = last.nextColumn + 1;
    last = {
      piece,
      run: runOf(piece, line, column),
      x,
      end: x + piece.width,
      nextColumn: column + widthOf(piece.text),
    };
    runs.push(last.run);
  }
  return [...runs, ...overprints];
}

/** Text at one rotation, on the lines after `lastLine`. */
function runsOf(pieces: readonly Piece[], rotation: Rotation, size: Size, lastLine: number): TextRun[] {
  const frame = uprightFrame(rotation, size);
  // Text that is far off the paper must not make thousands of empty lines and columns.
  const within = (value: number): number => Math.min(Math.max(0, value), 2 * Math.max(size.width, size.height));
  const rows = rowsOf(
    pieces.map((piece) => {
      const { x, y } = placePoint(frame, piece);
      return { piece, x: within(x), y: within(y) };
    }),
  );
  const widths = pieces.map(({ font, text }): [number, number] => [
    font.pitch ?? font.size * AVERAGE_LETTER,
    text.length,
  ]);
  const columnWidth = Math.max(NARROWEST_COLUMN, byWeight(widths)[0] ?? 0);
  const lineHeight = lineHeightOf(rows);
  let line = lastLine;
  return rows.flatMap((row) => {
    line = Math.max(line + 1, lastLine === 0 ? Math.ceil((row[0]?.y ?? 0) / lineHeight - 0.25) : 0);
    return runsOfRow(row, line, columnWidth);
  });
}

/** A page whose text all runs one way is turned so that it can be read. */
function turnedUpright(drawing: Drawing, size: Size): [Drawing, Size] {
  const rotation = drawing.pieces[0]?.rotation;
  if (!rotation || drawing.pieces.some((piece) => piece.rotation !== rotation)) return [drawing, size];
  const frame = uprightFrame(rotation, size);
  const turned = {
    pieces: drawing.pieces.map((piece) => placeRun(frame, piece) as Piece),
    graphics: drawing.graphics.map((graphic) => placeGraphic(frame, graphic)),
    included: drawing.included.map((inner) => ({ ...inner, ...placePoint(frame, inner) })),
  };
  return [turned, rotation === 180 ? size : { width: size.height, height: size.width }];
}

/** Text that runs another way than most comes on lines of its own, after the rest. */
export function pageOf(composed: Drawing, composedSize: Size): Page {
  const [{ pieces, graphics, included }, size] = turnedUpright(composed, composedSize);
  let runs: TextRun[] = [];
  for (const rotation of byWeight(
    pieces.map(({ rotation = 0, text }): [Rotation, number] => [rotation, text.length]),
  )) {
    const group = pieces.filter((piece) => (piece.rotation ?? 0) === rotation);
    runs = runs.concat(runsOf(group, rotation, size, runs.at(-1)?.line ?? 0));
  }
  return { ...size, runs, graphics, included, isComposed: true };
}
