// Image objects (IOCA), and images in object containers.
import { bytesPerRow, jpegBitmap, keyed } from '../../core/page/bitmaps.js';
import { decodeCcitt } from '../../core/page/ccitt.js';
import type { Bitmap, Colour } from '../../core/page/model.js';
import { standardColour } from './colours.js';
import type { Job } from './job.js';
import type { Size } from './object-area.js';
import { type AfpObject, dataOf, joinedData } from './objects.js';
import { hex, u8, u16, unitsAt } from './operands.js';
import { OBJECT_DATA } from './resources.js';
import { reversedBits, tiffBitmap } from './tiff.js';

/** A bitmap with the size that it has when it is not scaled. */
export interface Picture extends Size {
  bitmap: Bitmap;
  colour?: Colour;
}

const [DESCRIPTOR, DATA] = [0xa6fb, 0xeefb];
const PART = { tile: 0x8c, mask: 0x8e, maskEnd: 0x8f, size: 0x94, encoding: 0x95, depth: 0x96, structure: 0x9b };
const [LONG_FORM, PIXELS, BAND] = [0xfe, 0xfe92, 0xfe9c];
const COMPRESSIONS: Record<number, Bitmap['compression'] | 'mmr'> = {
  1: 'mmr',
  3: 'none',
  128: 'g3',
  129: 'g3-2d',
  130: 'g4',
  131: 'jpeg',
};
const OTHER_COMPRESSIONS: Record<number, string> = {
  6: 'RL4',
  8: 'ABIC',
  10: 'ABIC',
  12: 'PackBits',
  13: 'LZW',
  14: 'LZW',
  132: 'JBIG2',
};
const SIGNATURES: [RegExp, string][] = [
  [/^(II\*|MM\0\*)/, 'a TIFF'],
  [/^%PDF/, 'a PDF'],
  [/^.PNG/s, 'a PNG'],
  [/^GIF/, 'a GIF'],
  [/^%!/, 'PostScript'],
];
const [ROW_BY_ROW, SUBTRACTIVE, RGB, BILEVEL_COLOUR] = [0x01, 0x80, 0x01, 0xf6];
const LARGEST_BITMAP = 128 * 1024 * 1024;
const NOTHING = Buffer.alloc(0);

interface Segment {
  /** The first of each. */
  parameters: Map<number, Buffer>;
  pixels: Buffer;
}

function segmentOf(data: Buffer): Segment {
  const parameters = new Map<number, Buffer>();
  const pixels: Buffer[] = [];
  let isInMask = false;
  for (let at = 0; at < data.length; ) {
    const isLong = data[at] === LONG_FORM;
    const [code, length] = isLong ? [u16(data, at), u16(data, at + 2)] : [u8(data, at), u8(data, at + 1)];
    const start = at + (isLong ? 4 : 2);
    // Some programs give the pixels no length, and let them run to the end.
    at = code === PIXELS && length === 0 && data[start] !== LONG_FORM ? data.length : start + length;
    if (code === PIXELS && !isInMask) pixels.push(data.subarray(start, at));
    else if (!isInMask && !parameters.has(code)) parameters.set(code, data.subarray(start, at));
    if (code === PART.mask || code === PART.maskEnd) isInMask = code === PART.mask;
  }
  return { parameters, pixels: Buffer.concat(pixels) };
}

function samplesOf({ parameters }: Segment): Pick<Bitmap, 'colours' | 'bitsPerComponent' | 'isInverted'> | undefined {
  const depth = parameters.get(PART.depth)?.[0] ?? 1;
  const structure = parameters.get(PART.structure) ?? NOTHING;
  const isInverted = (u8(structure, 0) & SUBTRACTIVE) !== 0;
  if (depth === 1) return { colours: 'mask', bitsPerComponent: 1 };
  if ([2, 4, 8].includes(depth)) return { colours: 'grey', bitsPerComponent: depth, isInverted };
  if (depth === 24 && (structure[1] ?? RGB) === RGB) return { colours: 'rgb', bitsPerComponent: 8, isInverted };
  return depth === 32 ? { colours: 'cmyk', bitsPerComponent: 8 } : undefined;
}

/** The bitmap, or why there is none. */
function bitmapOf(segment: Segment, descriptor: Buffer, onDamage: (() => void) | undefined): Bitmap | string {
  const { parameters } = segment;
  if (parameters.has(PART.tile) || parameters.has(BAND)) return 'it is in tiles or bands';
  const [method = 3, order = ROW_BY_ROW, isRightToLeft] = parameters.get(PART.encoding) ?? [];
  const compression = COMPRESSIONS[method];
  if (!compression) return `Greenbar cannot read its compression, ${OTHER_COMPRESSIONS[method] ?? hex(method)}`;
  if (compression === 'jpeg') return jpegBitmap(segment.pixels) ?? 'its JPEG data is damaged';
  const samples = samplesOf(segment);
  if (!samples || order !== ROW_BY_ROW) return 'Greenbar cannot read the form of its pixels';
  const size = parameters.get(PART.size) ?? NOTHING;
  const [columns, rows] = [u16(size, 5) || u16(descriptor, 5), u16(size, 7) || u16(descriptor, 7)];
  const form = { columns, rows, ...samples, compression: 'none' as const };
  const length = bytesPerRow(form) * rows;
  if (length === 0 || length > LARGEST_BITMAP || segment.pixels.length === 0) return 'it is damaged';
  const data = isRightToLeft ? segment.pixels.map(reversedBits) : segment.pixels;
  if (compression === 'none') {
    if (data.length < length / 10) return 'it is damaged';
    if (data.length < length) onDamage?.();
    const white = samples.colours === 'mask' || samples.colours === 'cmyk' || samples.isInverted ? 0 : 0xff;
    return keyed({
      ...form,
      data: Buffer.concat([data, Buffer.alloc(Math.max(0, length - data.length), white)], length),
    });
  }
  if (samples.colours !== 'mask') return 'it is damaged';
  // PDF and PostScript take CCITT data as it is, but not IBM's variant of it.
  const decoded = compression === 'mmr' || onDamage ? decodeCcitt(data, compression, columns, rows) : undefined;
  if (decoded && decoded.goodRows < rows) onDamage?.();
  return keyed(compression === 'mmr' ? { ...form, data: decoded?.pixels ?? NOTHING } : { ...form, compression, data });
}

export function imagePicture(object: AfpObject, what: string, job: Job): Picture | undefined {
  const descriptor = dataOf(object, DESCRIPTOR) ?? NOTHING;
  const segment = segmentOf(joinedData(object, DATA));
  const onDamage = (): void => job.warn(`${what} is damaged, and only part of it is drawn.`);
  const bitmap = bitmapOf(segment, descriptor, job.isFirstReading ? onDamage : undefined);
  if (typeof bitmap === 'string') return void job.cannotDraw(what, bitmap);
  if (segment.parameters.has(PART.mask)) job.warn(`${what} is drawn without its transparency mask.`);
  const pixel = unitsAt(descriptor, 0, 1);
  const colour = descriptor[9] === BILEVEL_COLOUR ? standardColour(u16(descriptor, 13)) : undefined;
  return { bitmap, colour, width: bitmap.columns * pixel.x, height: bitmap.rows * pixel.y };
}

export function containerPicture(object: AfpObject, what: string, job: Job): Picture | undefined {
  const data = joinedData(object, OBJECT_DATA);
  const bitmap = jpegBitmap(data) ?? tiffBitmap(data);
  if (bitmap) return { bitmap, width: bitmap.columns, height: bitmap.rows };
  const content = SIGNATURES.find(([signature]) => signature.test(data.toString('latin1', 0, 8)))?.[1] ?? 'other data';
  return void job.cannotDraw(what, `it holds ${content}, and Greenbar draws only JPEG and black-and-white TIFF`);
}
