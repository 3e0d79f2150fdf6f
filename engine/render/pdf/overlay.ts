import { Failure } from '../../core/messages.js';
import { jpegBitmap, keyed } from '../../core/page/bitmaps.js';
import type { Bitmap } from '../../core/page/model.js';
import { decimals, type PdfFile } from './file.js';
import { writeBitmap } from './graphics.js';
import { type Form, ImportedPdf } from './import.js';
import type { PdfOverlay } from './settings.js';

const MOST_PIXELS = 40_000_000;

export interface Overlay {
  /** The size of its page, if it is a PDF. */
  paper?: [number, number];
  /** Draws it on a sheet whose top left corner is the origin. */
  operators(sheetWidth: number, sheetHeight: number): string;
}

async function pngBitmap(bytes: Buffer): Promise<Bitmap> {
  if (bytes.length > 24 && bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > MOST_PIXELS) {
    throw new Error('it has more than 40 million pixels');
  }
  const { PNG } = await import('pngjs');
  let png: { width: number; height: number; data: Buffer };
  try {
    png = PNG.sync.read(bytes);
  } catch {
    throw new Error('it is a damaged PNG');
  }
  const { width: columns, height: rows, data: pixels } = png;
  const [data, alpha] = [Buffer.alloc(columns * rows * 3), Buffer.alloc(columns * rows)];
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    for (let part = 0; part < 3; part++) data[pixel * 3 + part] = pixels[pixel * 4 + part] ?? 0;
    alpha[pixel] = pixels[pixel * 4 + 3] ?? 255;
  }
  const form = { columns, rows, colours: 'rgb', bitsPerComponent: 8, compression: 'none' } as const;
  return keyed({ ...form, data, alpha: alpha.every((value) => value === 255) ? undefined : alpha });
}

async function imageForm(bytes: Buffer, file: PdfFile): Promise<Form> {
  const bitmap = bytes.toString('latin1', 1, 4) === 'PNG' ? await pngBitmap(bytes) : jpegBitmap(bytes);
  if (!bitmap) throw new Error('it is not a PDF, a PNG or a JPEG');
  const { columns: width, rows: height } = bitmap;
  const name = file.name('XObject', writeBitmap(file, bitmap));
  return { width, height, operators: `q ${decimals(width, 0, 0, height, 0, -height)} cm ${name} Do Q\n` };
}

/** Writes an overlay into the file. Without a width, a PDF keeps its size and an image fills the sheet. */
export async function loadOverlay(overlay: PdfOverlay, file: PdfFile): Promise<Overlay> {
  const { across, down, width } = overlay;
  const bytes = Buffer.from(overlay.bytes.buffer, overlay.bytes.byteOffset, overlay.bytes.length);
  const isPdf = bytes.subarray(0, 1024).includes('%PDF-');
  let form: Form;
  try {
    form = isPdf ? (await ImportedPdf.open(bytes, file)).page(overlay.page) : await imageForm(bytes, file);
  } catch (error) {
    throw new Failure('GBR2202', `Overlay ${overlay.name} cannot be used: ${(error as Error).message}.`, {
      cause: 'An overlay is one page of a PDF that has no password, or a PNG or JPEG image.',
      remedy: 'Save the form again as one of those, or change the option spec with CHGPDFSPC.',
    });
  }
  return {
    paper: isPdf && width === undefined ? [form.width, form.height] : undefined,
    operators(sheetWidth, sheetHeight) {
      const filling = Math.min((sheetWidth - across) / form.width, (sheetHeight - down) / form.height);
      const scale = (width === undefined ? (isPdf ? 1 : filling) : width / form.width).toFixed(6);
      return `q ${scale} 0 0 ${scale} ${decimals(across, -down)} cm\n${form.operators}Q\n`;
    },
  };
}
