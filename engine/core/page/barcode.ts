import { createRequire } from 'node:module';
import type { Barcode, Box } from './model.js';

/** By the encoder's names for them. */
const SYMBOLOGIES = {
  auspost: 'Australia Post',
  azteccode: 'Aztec',
  code128: 'Code 128',
  code39: 'Code 39',
  code93: 'Code 93',
  datamatrix: 'Data Matrix',
  ean13: 'EAN-13',
  ean2: 'EAN-2',
  ean5: 'EAN-5',
  ean8: 'EAN-8',
  industrial2of5: 'Industrial 2 of 5',
  interleaved2of5: 'Interleaved 2 of 5',
  japanpost: 'Japan Post',
  kix: 'KIX',
  matrix2of5: 'Matrix 2 of 5',
  msi: 'MSI',
  onecode: 'Intelligent Mail',
  pdf417: 'PDF417',
  planet: 'PLANET',
  postnet: 'POSTNET',
  qrcode: 'QR Code',
  rationalizedCodabar: 'Codabar',
  royalmail: 'Royal Mail',
  upca: 'UPC-A',
  upce: 'UPC-E',
} as const;

export type Symbology = keyof typeof SYMBOLOGIES;

/** Post offices fix the size of these. The encoder gives their widths in points and their heights in inches. */
const FIXED_SIZE: readonly Symbology[] = ['auspost', 'japanpost', 'kix', 'onecode', 'planet', 'postnet', 'royalmail'];
const TWO_WIDTHS: readonly Symbology[] = [
  'code39',
  'interleaved2of5',
  'rationalizedCodabar',
  'industrial2of5',
  'matrix2of5',
];

export interface BarcodeRequest {
  symbology: Symbology;
  data: string;
  x: number;
  y: number;
  /** The narrowest bar, or one square of a two-dimensional code. */
  moduleWidth: number;
  /** Of the bars of a linear code. */
  height: number;
  /** How many times wider a wide bar is than a narrow one, in a code that has two widths. */
  ratio?: number;
  /** What is encoded, where that is more than the data, with the encoder's options. */
  encoding?: { text?: string } & Record<string, string | number | boolean | undefined>;
}

interface LinearSymbol {
  /** Bars and spaces in turn. */
  sbs: number[];
  /** The height and the foot of each bar. */
  bhs: number[];
  bbs: number[];
}

interface MatrixSymbol {
  pixs: number[];
  pixx: number;
  pixy: number;
}

interface Encoder {
  raw(options: object): (LinearSymbol | MatrixSymbol)[];
}

let encoder: Encoder | undefined;

function linearBars({ sbs, bhs, bbs }: LinearSymbol, request: BarcodeRequest): Box[] {
  const isFixed = FIXED_SIZE.includes(request.symbology);
  const ratio = TWO_WIDTHS.includes(request.symbology) ? request.ratio : undefined;
  const tallest = Math.max(...bhs.map((height, index) => height + (bbs[index] ?? 0)));
  const upright = isFixed ? 72 : request.height / tallest;
  const bars: Box[] = [];
  let x = request.x;
  for (const [index, modules] of sbs.entries()) {
    const width = isFixed ? modules : (ratio && modules > 1 ? ratio : modules) * request.moduleWidth;
    if (index % 2 === 0 && width > 0) {
      const [height = tallest, foot = 0] = [bhs[index / 2], bbs[index / 2]];
      bars.push({ x, y: request.y + (tallest - foot - height) * upright, width, height: height * upright });
    }
    x += width;
  }
  return bars;
}

function matrixBars({ pixs, pixx, pixy }: MatrixSymbol, { x, y, moduleWidth }: BarcodeRequest): Box[] {
  const rows = pixs.length / pixx;
  const height = (moduleWidth * pixy) / rows;
  const bars: Box[] = [];
  for (let row = 0; row < rows; row++) {
    const modules = pixs.slice(row * pixx, (row + 1) * pixx).join('');
    for (const { 0: dark, index } of modules.matchAll(/1+/g)) {
      bars.push({ x: x + index * moduleWidth, y: y + row * height, width: dark.length * moduleWidth, height });
    }
  }
  return bars;
}

/** Works out the bars, or says why the data cannot be encoded. */
export function makeBarcode(request: BarcodeRequest): Barcode | { refused: string } {
  const { symbology, data, x, y } = request;
  const name = SYMBOLOGIES[symbology];
  encoder ??= createRequire(import.meta.url)('bwip-js') as Encoder;
  try {
    const options = Object.entries(request.encoding ?? {}).filter(([, value]) => value !== undefined);
    const [symbol] = encoder.raw({ bcid: symbology, text: data, ...Object.fromEntries(options) });
    if (!symbol) return { refused: `${name} gave no symbol` };
    const bars = 'pixs' in symbol ? matrixBars(symbol, request) : linearBars(symbol, request);
    const width = bars.reduce((most, bar) => Math.max(most, bar.x + bar.width - x), 0);
    const height = bars.reduce((most, bar) => Math.max(most, bar.y + bar.height - y), 0);
    return { kind: 'barcode', symbology: name, data, x, y, width, height, bars };
  } catch (error) {
    return { refused: String(error instanceof Error ? error.message : error).replace(/^bwip\S+ /, '') };
  }
}
