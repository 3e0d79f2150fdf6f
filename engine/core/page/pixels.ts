// For renderers that cannot pass a bitmap on as it is.
import { bytesPerRow, COMPONENTS } from './bitmaps.js';
import { decodeCcitt } from './ccitt.js';
import type { Bitmap, Colour } from './model.js';

/** The bitmap's rows without their compression. A JPEG is not decoded, and gives nothing. */
export function rowsOf(bitmap: Bitmap): Uint8Array | undefined {
  const { compression, data, columns, rows } = bitmap;
  if (compression === 'jpeg') return undefined;
  return compression === 'none' ? data : decodeCcitt(data, compression, columns, rows).pixels;
}

/** Four bytes for each pixel: red, green, blue and opacity. `ink` is the colour of a mask. Not for a JPEG. */
export function rgbaOf(bitmap: Bitmap, ink: Colour = '#000000'): Buffer {
  const { columns, rows, colours, bitsPerComponent: bits, isInverted, alpha } = bitmap;
  const data = rowsOf(bitmap) ?? [];
  const [stride, components, most] = [bytesPerRow(bitmap), COMPONENTS[colours], 2 ** bits - 1];
  const inkParts = Buffer.from(ink.slice(1), 'hex');
  const sample = (row: number, index: number): number => {
    const bit = index * bits;
    const value = ((data[row * stride + (bit >> 3)] ?? 0) >> (8 - bits - (bit & 7))) & most;
    return ((isInverted ? most - value : value) * 255) / most;
  };
  const part = (row: number, first: number, channel: number): number => {
    if (colours === 'mask') return inkParts[channel] ?? 0;
    if (colours === 'cmyk') return ((255 - sample(row, first + channel)) * (255 - sample(row, first + 3))) / 255;
    return sample(row, colours === 'rgb' ? first + channel : first);
  };
  const pixels = Buffer.alloc(columns * rows * 4);
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const [row, first] = [Math.floor(pixel / columns), (pixel % columns) * components];
    for (let channel = 0; channel < 3; channel++) pixels[pixel * 4 + channel] = part(row, first, channel);
    pixels[pixel * 4 + 3] = colours === 'mask' ? sample(row, first) : (alpha?.[pixel] ?? 255);
  }
  return pixels;
}
