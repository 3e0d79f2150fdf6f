// What an option spec does to a page before it is drawn.
import { makeBarcode } from '../../core/page/barcode.js';
import type { Line } from '../../core/page/lines.js';
import { standardWidth } from '../../core/page/metrics.js';
import type { Barcode, Font, Page, Rule, TextRun } from '../../core/page/model.js';
import { sliceColumns, widthOf } from '../../core/text.js';
import { textAt } from '../bookmarks.js';
import type { Placement } from '../sheet.js';
import { type Fonts, faceOf } from './fonts.js';
import type { PdfBarcode, PdfLayout, TextPosition } from './settings.js';

const USUAL_LINE_HEIGHT = 12;
/** How far down its line a character's baseline lies. */
const BASELINE = 0.78;
const CAPTION: Font = { family: 'sans', size: 8 };
/** A number, or words with single blanks between them. */
const PHRASE = /\S*\d\S*|[^\s\d]\S*(?: [^\s\d]+(?!\S))*/g;
/** Characters that stand for a line, which must keep its length. */
const RULED = /^[-=_*.+| \u2500-\u257f]{3,}$/;
const AMOUNT = /^[^\p{L}]*\d[^\p{L}]*(CR)?$/u;

/** The bands of green-bar paper, across a sheet. They follow the line spacing of the page. */
export function bandsOf(page: Page, { colour, lines }: NonNullable<PdfLayout['bars']>, sheet: Placement): Rule[] {
  const last = page.isComposed ? undefined : page.runs.at(-1);
  const lineHeight = last ? last.y / (last.line - 1 + BASELINE) : USUAL_LINE_HEIGHT;
  const band = Math.max(1, lines * lineHeight * sheet.scale);
  const margin = Math.min(sheet.left, sheet.top) / 2;
  const foot = sheet.height - margin;
  const bands: Rule[] = [];
  for (let y = sheet.top; y < foot; y += 2 * band) {
    bands.push({
      kind: 'rule',
      x: margin,
      y,
      width: sheet.width - 2 * margin,
      height: Math.min(band, foot - y),
      colour,
    });
  }
  return bands;
}

/** Fixed-pitch text in a proportional font. Words start, and amounts end, in the columns in which they did. */
export function inFamily(runs: readonly TextRun[], family: Font['family'], fonts: Fonts): TextRun[] {
  return runs.flatMap((run) => {
    const { pitch, size } = run.font;
    if (pitch === undefined || run.rotation) return [run];
    const font = { family, size };
    const phrases = [...run.text.matchAll(PHRASE)].map(({ 0: text, index }): TextRun => {
      const room = widthOf(text) * pitch;
      const natural = fonts.widthOf(text, { ...faceOf(run), family }) * size;
      const width = RULED.test(text) ? room : Math.min(room, natural);
      const x = run.x + widthOf(run.text.slice(0, index)) * pitch + (AMOUNT.test(text) ? room - width : 0);
      return { ...run, text, font, x, width, underline: false };
    });
    return run.underline ? [...phrases, { ...run, text: '', width: widthOf(run.text) * pitch }] : phrases;
  });
}

function withoutField(runs: readonly TextRun[], { line, column, length }: TextPosition): TextRun[] {
  return runs.flatMap((run) => {
    if (run.line !== line) return [run];
    const cells = widthOf(run.text);
    const [start, end] = [Math.max(0, column - run.column), Math.min(cells, column + length - run.column)];
    if (start >= end) return [run];
    if (run.font.pitch === undefined) return end - start === cells ? [] : [run];
    const text = sliceColumns(run.text, 0, start) + ' '.repeat(end - start) + sliceColumns(run.text, end);
    return [{ ...run, text }];
  });
}

/** The top left corner of the text at a position, on the sheet. */
function cornerOf({ runs }: Page, { line, column }: TextPosition, sheet: Placement): { x: number; y: number } {
  const run = runs.find((candidate) => candidate.line === line && candidate.column + widthOf(candidate.text) > column);
  if (!run) return { x: sheet.left, y: sheet.top };
  const step = run.font.pitch ?? (run.width ?? 0) / widthOf(run.text);
  const x = run.x + Math.max(0, column - run.column) * step;
  return { x: sheet.left + x * sheet.scale, y: sheet.top + (run.y - run.font.size * BASELINE) * sheet.scale };
}

function captionOf({ data, x, y, width, height }: Barcode): TextRun {
  const length = standardWidth(data, { family: 'sans', bold: false }) * CAPTION.size;
  const place = { x: x + Math.max(0, width - length) / 2, y: y + height + CAPTION.size + 1, line: 1, column: 1 };
  return { text: data, ...place, font: CAPTION, bold: false, underline: false };
}

export interface PlacedBarcodes {
  /** The page's runs, less the text that bar codes stand in place of. */
  runs: TextRun[];
  /** Measured on the sheet, like the captions, because a bar code must not shrink with its page. */
  barcodes: Barcode[];
  captions: TextRun[];
  /** Why some could not be made. */
  refusals: string[];
}

export function barcodesOf(
  page: Page,
  lines: readonly Line[],
  wanted: readonly PdfBarcode[],
  sheet: Placement,
): PlacedBarcodes {
  const placed: PlacedBarcodes = { runs: page.runs, barcodes: [], captions: [], refusals: [] };
  for (const one of wanted) {
    const data = textAt(lines, one);
    if (data === '') continue;
    const corner = cornerOf(page, one, sheet);
    const encoding = { includecheck: one.symbology === 'code93' || undefined };
    const barcode = makeBarcode({ ...one, data, encoding, x: one.x ?? corner.x, y: one.y ?? corner.y });
    if ('refused' in barcode) {
      placed.refusals.push(`line ${one.line}, column ${one.column}: ${barcode.refused}`);
    } else if (barcode.x + barcode.width > sheet.width || barcode.y + barcode.height > sheet.height) {
      placed.refusals.push(`line ${one.line}, column ${one.column}: it would run off the paper`);
    } else {
      placed.barcodes.push(barcode);
      if (one.showsText) placed.captions.push(captionOf(barcode));
      if (one.x === undefined && one.y === undefined) placed.runs = withoutField(placed.runs, one);
    }
  }
  return placed;
}
