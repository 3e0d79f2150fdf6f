import { printable } from '../text.js';
import { type Graphic, type Page, POINTS_PER_INCH, type TextRun } from './model.js';

/** Something on a page that its lines of text do not show. */
export interface Special {
  kind: 'font' | 'bar code' | 'image' | 'overlay' | 'page segment' | 'drawing';
  /** Where it is in the line-and-column view, or near. */
  line: number;
  column: number;
  /** One printable line, such as "Code 128: 4711". */
  text: string;
}

const LINE_HEIGHT = 12;
const COLUMN_WIDTH = 7.2;

const rounded = (value: number): number => Math.round(value * 10) / 10;

function describeFont({ font, bold, italic, colour, rotation }: TextRun): string {
  const parts = [
    font.name,
    `${font.family} ${rounded(font.size)} pt`,
    font.pitch && `${rounded(POINTS_PER_INCH / font.pitch)} cpi`,
    bold && 'bold',
    italic && 'italic',
    colour,
    rotation && `turned ${rotation} degrees`,
  ];
  return parts.filter(Boolean).join(', ');
}

function placeOf(page: Page, x: number, y: number): Pick<Special, 'line' | 'column'> {
  const below = page.runs.find((run) => run.y >= y);
  const line = below?.line ?? page.runs.at(-1)?.line ?? 1 + Math.floor(y / LINE_HEIGHT);
  return { line: Math.max(1, line), column: Math.max(1, 1 + Math.round(x / COLUMN_WIDTH)) };
}

function specialOf(page: Page, graphic: Graphic): Special[] {
  if (graphic.kind === 'barcode') {
    return [
      { kind: 'bar code', ...placeOf(page, graphic.x, graphic.y), text: `${graphic.symbology}: ${graphic.data}` },
    ];
  }
  if (graphic.kind !== 'image') return [];
  const { columns, rows, colours } = graphic.bitmap;
  const text = [graphic.name, `${columns} x ${rows} pixels`, colours].filter(Boolean).join(', ');
  return [{ kind: 'image', ...placeOf(page, graphic.x, graphic.y), text }];
}

/** Each change of font, and each bar code, image, overlay and page segment, in the order of their lines. */
export function specialsOf(page: Page): Special[] {
  const { graphics = [], included = [] } = page;
  const specials = graphics.flatMap((graphic) => specialOf(page, graphic));
  for (const { kind, name, x, y } of included) specials.push({ kind, ...placeOf(page, x, y), text: name });
  const drawn = graphics.filter(({ kind }) => kind === 'rule' || kind === 'shape').length;
  if (drawn > 0) specials.push({ kind: 'drawing', line: 1, column: 1, text: `Rules and shapes: ${drawn}` });
  let font = '';
  for (const run of page.runs) {
    const text = describeFont(run);
    if (text !== font) specials.push({ kind: 'font', line: run.line, column: run.column, text });
    font = text;
  }
  return specials
    .map((special) => ({ ...special, text: printable(special.text) }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}
