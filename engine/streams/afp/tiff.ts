// TIFF files of one bit to the pixel, which is how scanned forms and signatures come in object containers.
import { keyed } from '../../core/page/bitmaps.js';
import { type CcittKind, decodeCcitt } from '../../core/page/ccitt.js';
import type { Bitmap } from '../../core/page/model.js';

const TAG = {
  columns: 256,
  rows: 257,
  bits: 258,
  compression: 259,
  meaning: 262,
  fillOrder: 266,
  strips: 273,
  rowsPerStrip: 278,
  lengths: 279,
  g3Options: 292,
};
const COMPRESSION = { none: 1, g3: 3, g4: 4 };
const SHORT = 3;
const MOST_PIXELS = 2 ** 28;

export function reversedBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}

/** The values of the first image's tags that are used here. */
function tagsOf(file: Buffer): Map<number, number[]> {
  const read = (at: number, size: number): number => {
    if (at + size > file.length) return 0;
    return file[0] === 0x49 ? file.readUIntLE(at, size) : file.readUIntBE(at, size);
  };
  const tags = new Map<number, number[]>();
  const directory = read(4, 4);
  for (let index = 0; index < read(directory, 2); index++) {
    const entry = directory + 2 + 12 * index;
    const tag = read(entry, 2);
    if (!Object.values(TAG).includes(tag) || tags.has(tag)) continue;
    const [size, count] = [read(entry + 2, 2) === SHORT ? 2 : 4, Math.min(read(entry + 4, 4), file.length)];
    const start = size * count <= 4 ? entry + 8 : read(entry + 8, 4);
    tags.set(
      tag,
      Array.from({ length: count }, (_, item) => read(start + item * size, size)),
    );
  }
  return tags;
}

/** Nothing for a file that is no such TIFF, or that is damaged. */
export function tiffBitmap(file: Buffer): Bitmap | undefined {
  if (!/^(II\*\0|MM\0\*)/.test(file.toString('latin1', 0, 4))) return undefined;
  const tags = tagsOf(file);
  const value = (tag: number, otherwise = 0): number => tags.get(tag)?.[0] ?? otherwise;
  const [columns, rows, compression] = [value(TAG.columns), value(TAG.rows), value(TAG.compression, 1)];
  const rowsPerStrip = value(TAG.rowsPerStrip) || rows;
  if (value(TAG.bits, 1) !== 1 || !Object.values(COMPRESSION).includes(compression)) return undefined;
  if (columns * rows === 0 || columns * rows > MOST_PIXELS) return undefined;
  const kind: CcittKind = compression === COMPRESSION.g4 ? 'g4' : value(TAG.g3Options) & 1 ? 'g3-2d' : 'g3';
  const strips: Uint8Array[] = [];
  for (let row = 0; row < rows; row += rowsPerStrip) {
    const [start = 0, length = 0] = [TAG.strips, TAG.lengths].map((tag) => tags.get(tag)?.[strips.length]);
    const stored = file.subarray(start, start + length);
    const data = value(TAG.fillOrder) === 2 ? stored.map(reversedBits) : stored;
    const count = Math.min(rowsPerStrip, rows - row);
    const decoded = compression === COMPRESSION.none ? undefined : decodeCcitt(data, kind, columns, count);
    if (decoded ? decoded.goodRows < count : data.length < count * Math.ceil(columns / 8)) return undefined;
    strips.push(decoded?.pixels ?? data.subarray(0, count * Math.ceil(columns / 8)));
  }
  const form = { columns, rows, colours: 'mask', bitsPerComponent: 1, compression: 'none' } as const;
  return keyed({ ...form, data: Buffer.concat(strips), isInverted: value(TAG.meaning) === 1 });
}
