import { createHash } from 'node:crypto';
import type { Bitmap } from './model.js';

export const COMPONENTS: Record<Bitmap['colours'], number> = { mask: 1, grey: 1, rgb: 3, cmyk: 4 };

/** Gives a bitmap its key. */
export function keyed(bitmap: Omit<Bitmap, 'key'>): Bitmap {
  const { data, alpha, ...form } = bitmap;
  const hash = createHash('sha256').update(JSON.stringify(form)).update(data);
  return { ...bitmap, key: hash.update(alpha ?? '').digest('base64url') };
}

export function bytesPerRow({ columns, colours, bitsPerComponent }: Omit<Bitmap, 'key' | 'data'>): number {
  return Math.ceil((columns * COMPONENTS[colours] * bitsPerComponent) / 8);
}

const START_OF_FRAME = [0xc0, 0xc1, 0xc2];
const ADOBE_SEGMENT = 0xee;
const JPEG_COLOURS: Record<number, Bitmap['colours']> = { 1: 'grey', 3: 'rgb', 4: 'cmyk' };

/** A JPEG file as a bitmap, or nothing if it is none that a PDF can hold. */
export function jpegBitmap(data: Buffer): Bitmap | undefined {
  if (data[0] !== 0xff || data[1] !== 0xd8) return undefined;
  let isAdobe = false;
  for (let at = 2; at + 10 <= data.length && data[at] === 0xff; ) {
    const marker = data.readUInt8(at + 1);
    isAdobe ||= marker === ADOBE_SEGMENT;
    if (START_OF_FRAME.includes(marker)) {
      const [rows, columns] = [data.readUInt16BE(at + 5), data.readUInt16BE(at + 7)];
      const colours = JPEG_COLOURS[data.readUInt8(at + 9)];
      if (!colours || rows === 0 || columns === 0) return undefined;
      // Adobe's programs store CMYK inverted.
      const isInverted = isAdobe && colours === 'cmyk';
      return keyed({ columns, rows, colours, bitsPerComponent: 8, compression: 'jpeg', data, isInverted });
    }
    at += marker === 0xff ? 1 : 2 + data.readUInt16BE(at + 2);
  }
  return undefined;
}
