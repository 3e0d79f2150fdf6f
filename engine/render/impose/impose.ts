import { type Box, type Page, type Pages, POINTS_PER_INCH } from '../../core/page/model.js';
import { type Form, isTwoSided, type Margin, PAPER_SIZES, type Printing } from './settings.js';
import { moveGraphic, moveRun, type Transform } from './transform.js';

/** Few printers can print nearer to the edge than a quarter of an inch. */
const EDGE = 18;
/** @compat Computer output reduction leaves half an inch, and reduces 10 characters per inch to 13.3. */
const COR = { edge: 36, scale: 0.75 };
/** Between the pages that share a side. */
const GUTTER = 12;
const CORNER: Margin = { down: 0, across: 0 };

interface Side {
  width: number;
  height: number;
  columns: number;
  rows: number;
}

/** @compat Turned by 90 or 270 degrees, two or three pages stand side by side. Upright, one is above the other. */
function sideFor(page: Page, { rotation, pagesPerSide = 1, paper = 'letter' }: Printing): Side {
  const [short, long] = PAPER_SIZES[paper];
  const isWide = page.width > page.height;
  const isInLine = pagesPerSide === 2 || pagesPerSide === 3;
  // Left to choose, it turns the paper whichever way lets the pages be largest.
  const isFree = rotation === undefined || (rotation === 'cor' && pagesPerSide > 1);
  const isLandscape = isFree ? isWide !== isInLine : rotation !== 0 && rotation !== 180;
  const [width, height] = isLandscape ? [long, short] : [short, long];
  if (!isInLine) return { width, height, columns: Math.sqrt(pagesPerSide), rows: Math.sqrt(pagesPerSide) };
  return { width, height, columns: isLandscape ? pagesPerSide : 1, rows: isLandscape ? 1 : pagesPerSide };
}

function cellOf({ width, height, columns, rows }: Side, index: number, edge: number): Box {
  const across = (width - 2 * edge + GUTTER) / columns;
  const down = (height - 2 * edge + GUTTER) / rows;
  const [column, row] = [index % columns, Math.floor(index / columns)];
  return { x: edge + column * across, y: edge + row * down, width: across - GUTTER, height: down - GUTTER };
}

function fitted(page: Page, cell: Box, largest = 1): Transform {
  const scale = Math.min(largest, cell.width / page.width, cell.height / page.height);
  return { scale, left: cell.x + (cell.width - page.width * scale) / 2, top: cell.y };
}

/** With a margin the page keeps its size, for preprinted forms, unless its text would then leave the paper. */
function atMargin(page: Page, side: Side, margin: Margin): Transform {
  const [left, top] = [margin.across * POINTS_PER_INCH, margin.down * POINTS_PER_INCH];
  let [right, bottom] = page.graphics?.length ? [page.width, page.height] : [1, 1];
  for (const { x, y, text, font, width } of page.runs) {
    right = Math.max(right, x + (width ?? text.length * (font.pitch ?? font.size * 0.6)));
    bottom = Math.max(bottom, y + font.size * 0.2);
  }
  const room = (length: number): number => Math.max(POINTS_PER_INCH, length);
  const fits = left + right <= side.width && top + bottom <= side.height;
  const scale = fits ? 1 : Math.min(room(side.width - EDGE - left) / right, room(side.height - EDGE - top) / bottom);
  return { scale, left, top };
}

/** @compat Margins do not apply with *COR or with several pages to a side. */
function placeOf(page: Page, index: number, side: Side, isBack: boolean, settings: Printing): Transform {
  const { rotation, pagesPerSide = 1, frontMargin, backMargin = frontMargin } = settings;
  if (pagesPerSide > 1) return fitted(page, cellOf(side, index, EDGE));
  if (rotation === 'cor') return { ...fitted(page, cellOf(side, 0, COR.edge), COR.scale), left: COR.edge };
  const margin = isBack ? backMargin : frontMargin;
  if (margin) return atMargin(page, side, margin);
  // A form was drawn for the text at its full size, from the corner of the paper.
  if (settings.frontOverlay || settings.backOverlay) return atMargin(page, side, CORNER);
  return fitted(page, cellOf(side, 0, page.isComposed ? 0 : EDGE));
}

function compose(pages: readonly Page[], isBack: boolean, settings: Printing): Page {
  const side = sideFor(pages[0] as Page, settings);
  const { width, height } = side;
  // @compat An overlay belongs to the side, so it is neither reduced nor repeated for each of several pages.
  const form = isBack ? settings.forms?.back : settings.forms?.front;
  const composed: Form = { runs: [...(form?.runs ?? [])], graphics: [...(form?.graphics ?? [])] };
  let linesAbove = 0;
  for (const [index, page] of pages.entries()) {
    const { scale, left, top } = placeOf(page, index, side, isBack, settings);
    const isUpsideDown = settings.rotation === 180 || settings.rotation === 270;
    const transform = isUpsideDown ? { scale: -scale, left: width - left, top: height - top } : { scale, left, top };
    for (const run of page.runs) composed.runs.push({ ...moveRun(run, transform), line: run.line + linesAbove });
    for (const graphic of page.graphics ?? []) composed.graphics.push(moveGraphic(graphic, transform));
    linesAbove += page.runs.at(-1)?.line ?? 0;
  }
  return { width, height, ...composed, isComposed: true };
}

/** Lays pages out on paper. Each page that it gives is one side of a sheet. */
export async function* impose(pages: Pages, settings: Printing): AsyncGenerator<Page> {
  let waiting: Page[] = [];
  let sides = 0;
  const nextSide = (): Page => compose(waiting, isTwoSided(settings) && sides++ % 2 === 1, settings);
  for await (const page of pages) {
    waiting.push(page);
    if (waiting.length < (settings.pagesPerSide ?? 1)) continue;
    yield nextSide();
    waiting = [];
  }
  if (waiting.length > 0) yield nextSide();
}
