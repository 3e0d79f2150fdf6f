import { type Box, type Image, POINTS_PER_INCH } from '../../core/page/model.js';
import { rgbaOf } from '../../core/page/pixels.js';
import { darknessOf } from '../impose/measures.js';
import { type Cursor, ESC } from './cursor.js';

const DOTS_PER_POINT = 300 / POINTS_PER_INCH;
/** An ordered dither: the darkness, in sixteenths, above which each dot of a 4 by 4 tile is black. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** How dark each pixel is on white paper, from 0 to 1. */
function darknessIn({ bitmap, colour }: Image): (column: number, row: number) => number {
  const pixels = rgbaOf(bitmap, colour);
  return (column, row) => {
    const at = (row * bitmap.columns + column) * 4;
    const part = (channel: number): number => (pixels[at + channel] ?? 0) / 255;
    return darknessOf([part(0), part(1), part(2)]) * part(3);
  };
}

function overlap(one: Box, other: Box): Box {
  const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
  const right = Math.min(one.x + one.width, other.x + other.width);
  const bottom = Math.min(one.y + one.height, other.y + other.height);
  return { x, y, width: right - x, height: bottom - y };
}

/** Where a place in the turned image is in the bitmap. Both are fractions of the width and the height. */
function unturned(across: number, down: number, rotation = 0): [number, number] {
  if (rotation === 90) return [down, 1 - across];
  if (rotation === 180) return [1 - across, 1 - down];
  return rotation === 270 ? [1 - down, across] : [across, down];
}

/** Any image but a JPEG, as black and white dots, 300 to the inch. */
export function rasterOf(image: Image, cursor: Cursor, side: Box): string {
  const box = overlap(overlap(image, image.clip ?? image), cursor.within(side));
  const [width, height] = [Math.round(box.width * DOTS_PER_POINT), Math.round(box.height * DOTS_PER_POINT)];
  if (width <= 0 || height <= 0) return '';
  const { columns, rows } = image.bitmap;
  const darkness = darknessIn(image);
  const pixel = (fraction: number, count: number): number => Math.min(count - 1, Math.floor(fraction * count));
  let raster = `${cursor.moveTo(box)}${ESC}*t300R${ESC}*r0F${ESC}*r1A${ESC}*b0M`;
  for (let y = 0; y < height; y++) {
    const dots = Buffer.alloc(Math.ceil(width / 8));
    const down = (box.y - image.y + (y + 0.5) / DOTS_PER_POINT) / image.height;
    for (let x = 0; x < width; x++) {
      const [u, v] = unturned((box.x - image.x + (x + 0.5) / DOTS_PER_POINT) / image.width, down, image.rotation);
      const threshold = ((DITHER[(y % 4) * 4 + (x % 4)] ?? 0) + 0.5) / 16;
      if (darkness(pixel(u, columns), pixel(v, rows)) > threshold)
        dots[x >> 3] = (dots[x >> 3] ?? 0) | (0x80 >> (x & 7));
    }
    const length = dots.findLastIndex((byte) => byte !== 0) + 1;
    raster += `${ESC}*b${length}W${dots.toString('latin1', 0, length)}`;
  }
  return `${raster}${ESC}*rB`;
}
