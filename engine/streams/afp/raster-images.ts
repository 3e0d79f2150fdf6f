// The older kind of image (IM), in which many page segments and the shading of many overlays still come.
import { keyed } from '../../core/page/bitmaps.js';
import type { Image } from '../../core/page/model.js';
import { standardColour } from './colours.js';
import type { Job } from './job.js';
import { type AfpObject, dataOf, isObject } from './objects.js';
import { s24, u16, unitsAt } from './operands.js';

const [CONTROL, DESCRIPTOR, CELL, DATA] = [0xa77b, 0xa67b, 0xac7b, 0xee7b];
const DEFAULT = 0xffff;
const MOST_PIXELS = 100_000_000;
/** A few bytes can ask for a pattern to fill any area. This is ten sheets of A4 at 600 dots to the inch. */
const MOST_PIXELS_ON_A_PAGE = 350_000_000;
const NOTHING = Buffer.alloc(0);

/** Its pattern of `columns` by `rows` is repeated to fill `width` by `height`. All are in pixels. */
interface Cell {
  x: number;
  y: number;
  columns: number;
  rows: number;
  width: number;
  height: number;
  data: Buffer[];
}

function cellsOf(object: AfpObject, descriptor: Buffer): Cell[] {
  const [columns, rows] = [u16(descriptor, 18), u16(descriptor, 20)];
  const cells: Cell[] = [{ x: 0, y: 0, columns, rows, width: columns, height: rows, data: [] }];
  for (const part of object.parts) {
    if (isObject(part)) continue;
    if (part.id === DATA) cells.at(-1)?.data.push(part.data);
    if (part.id !== CELL) continue;
    const value = (at: number, otherwise: number): number =>
      u16(part.data, at) === DEFAULT ? otherwise : u16(part.data, at);
    const size = { columns: value(4, u16(descriptor, 28)), rows: value(6, u16(descriptor, 30)) };
    cells.push({
      x: value(0, 0),
      y: value(2, 0),
      ...size,
      width: value(8, size.columns),
      height: value(10, size.rows),
      data: [],
    });
  }
  return cells.filter((cell) => cell.data.length > 0);
}

function filled({ columns, rows, width, height, data }: Cell): Buffer {
  const pattern = Buffer.concat(data);
  const [from, to] = [Math.ceil(columns / 8), Math.ceil(width / 8)];
  const pixels = Buffer.alloc(to * height);
  const rowsOfPattern = Math.min(rows, height, Math.ceil(pattern.length / from));
  for (let row = 0; row < rowsOfPattern; row++) {
    const whole = Buffer.concat([pattern.subarray(row * from, (row + 1) * from)], from);
    pixels.fill(whole, row * to, (row + 1) * to);
  }
  return rows < height ? Buffer.alloc(pixels.length, pixels.subarray(0, rows * to)) : pixels;
}

export function rasterImages(object: AfpObject, what: string, job: Job): Image[] {
  const [control, descriptor] = [dataOf(object, CONTROL) ?? NOTHING, dataOf(object, DESCRIPTOR) ?? NOTHING];
  const pixel = unitsAt(descriptor, 12, 14);
  const cells = cellsOf(object, descriptor);
  const pixels = cells.reduce((sum, { width, height }) => sum + width * height, 0);
  if (pixels > MOST_PIXELS || cells.some(({ columns, rows, width, height }) => columns * rows * width * height === 0)) {
    job.cannotDraw(what, 'it is damaged');
    return [];
  }
  job.spent.pixels += pixels;
  if (job.spent.pixels > MOST_PIXELS_ON_A_PAGE) {
    job.cannotDraw(what, 'the page has too much shading');
    return [];
  }
  return cells.map((cell): Image => {
    const form = { colours: 'mask', bitsPerComponent: 1, compression: 'none' } as const;
    const bitmap = keyed({ ...form, columns: cell.width, rows: cell.height, data: filled(cell) });
    const corner = { x: (s24(control, 0) + cell.x) * pixel.x, y: (s24(control, 3) + cell.y) * pixel.y };
    const colour = standardColour(u16(descriptor, 34));
    return { kind: 'image', ...corner, width: cell.width * pixel.x, height: cell.height * pixel.y, bitmap, colour };
  });
}
