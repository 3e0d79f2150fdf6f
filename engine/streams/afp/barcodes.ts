// Bar code objects (BCOCA).

import { decode } from '../../core/ccsid/ccsid.js';
import { type BarcodeRequest, makeBarcode, type Symbology } from '../../core/page/barcode.js';
import { type Barcode, POINTS_PER_INCH } from '../../core/page/model.js';
import { printable } from '../../core/text.js';
import { specifiedColour, standardColour } from './colours.js';
import { defaultFont } from './fonts/font.js';
import type { FontMap } from './fonts/font-maps.js';
import { type Drawing, emptyDrawing, type Job, type Piece } from './job.js';
import { type AfpObject, allData, dataOf } from './objects.js';
import { hex, INTERNATIONAL, s16, tripletsOf, tripletValue, u8, u16, unitsAt } from './operands.js';
import { lengthOf, pieceOf, type TextStyle } from './pieces.js';

const [DESCRIPTOR, DATA] = [0xa6eb, 0xeeeb];
const TYPES = new Map<number, Symbology>([
  [0x01, 'code39'],
  [0x02, 'msi'],
  [0x03, 'upca'],
  [0x05, 'upce'],
  [0x06, 'ean2'],
  [0x07, 'ean5'],
  [0x08, 'ean8'],
  [0x09, 'ean13'],
  [0x0a, 'industrial2of5'],
  [0x0b, 'matrix2of5'],
  [0x0c, 'interleaved2of5'],
  [0x0d, 'rationalizedCodabar'],
  [0x11, 'code128'],
  [0x16, 'ean2'],
  [0x17, 'ean5'],
  [0x18, 'postnet'],
  [0x1a, 'royalmail'],
  [0x1b, 'japanpost'],
  [0x1c, 'datamatrix'],
  [0x1e, 'pdf417'],
  [0x20, 'qrcode'],
  [0x21, 'code93'],
  [0x22, 'onecode'],
]);
const OPTIONAL_CHECK: readonly Symbology[] = [
  'code39',
  'industrial2of5',
  'matrix2of5',
  'interleaved2of5',
  'rationalizedCodabar',
];
const WITHOUT_TEXT: readonly Symbology[] = [
  'postnet',
  'planet',
  'royalmail',
  'kix',
  'japanpost',
  'datamatrix',
  'pdf417',
  'qrcode',
];
const FLAG = { noText: 0x80, position: 0x60, above: 0x40, noBars: 0x04 };
const IS_EBCDIC = 0x80;
const COLOUR_TRIPLET = 0x4e;
/** Code 128's function 1, as code page 500 reads its byte. */
const FNC1 = '±';
const [USUAL_MILS, USUAL_HEIGHT, USUAL_RATIO] = [13, 36, 2.5];

type Content = Pick<BarcodeRequest, 'symbology' | 'data' | 'encoding'>;

/** Two-dimensional codes have parameters of their own before their data. */
function matrixContent(symbology: Symbology, symbol: Buffer): Content | undefined {
  const from = (at: number): string =>
    u8(symbol, 5) & IS_EBCDIC ? decode(symbol.subarray(at), INTERNATIONAL) : symbol.toString('latin1', at);
  const content = (data: string, options: BarcodeRequest['encoding']): Content => {
    // Each byte by its number, or the encoder would make UTF-8 of it.
    const text = data.replace(/[\^\x80-\xff]/g, (byte) => `^${String(byte.charCodeAt(0)).padStart(3, '0')}`);
    return { symbology, data, encoding: { text, parse: true, ...options } };
  };
  if (symbology === 'qrcode') {
    return content(from(14), {
      eclevel: 'LMQH'[u8(symbol, 8)],
      version: u8(symbol, 7) ? String(symbol[7]) : undefined,
    });
  }
  if (symbology === 'pdf417') {
    return content(from(11 + u16(symbol, 9)), { columns: u8(symbol, 6) || undefined, eclevel: u8(symbol, 8) });
  }
  if (symbology !== 'datamatrix') return undefined;
  return content(from(15), { columns: u16(symbol, 6) || undefined, rows: u16(symbol, 8) || undefined });
}

/** Nothing for a modifier that Greenbar would encode wrongly. */
function linearContent(symbology: Symbology, modifier: number, data: string): Content | undefined {
  if (OPTIONAL_CHECK.includes(symbology)) return { symbology, data, encoding: { includecheck: modifier % 2 === 0 } };
  switch (symbology) {
    case 'code128': {
      const text = data.replaceAll('^', '^^').replaceAll(FNC1, '^FNC1');
      const isGs1 = modifier >= 3 && !data.startsWith(FNC1);
      return {
        symbology,
        data: data.replaceAll(FNC1, ''),
        encoding: { text: isGs1 ? `^FNC1${text}` : text, parsefnc: true },
      };
    }
    case 'code93':
      return { symbology, data, encoding: { includecheck: true } };
    case 'msi':
      if (modifier > 3) return undefined;
      return {
        symbology,
        data,
        encoding: { includecheck: modifier > 1, checktype: modifier === 3 ? 'mod1010' : undefined },
      };
    case 'upce':
      return { symbology, data, encoding: { text: data.length === 10 ? `0${data}` : data } };
    case 'postnet':
      return { symbology: modifier === 4 ? 'planet' : symbology, data };
    case 'royalmail':
      return { symbology: modifier === 1 ? 'kix' : symbology, data };
    default:
      return { symbology, data };
  }
}

/** 2, 25 and 275 stand for 2, 2.5 and 2.75. */
function ratioOf(code: number): number {
  const ratio = code / 10 ** (String(code).length - 1);
  return ratio >= 2 && ratio <= 3 ? ratio : USUAL_RATIO;
}

function captionOf(barcode: Barcode, flags: number, style: TextStyle): Piece {
  const { size } = style.font.font;
  const x = barcode.x + Math.max(0, barcode.width - lengthOf(barcode.data, style)) / 2;
  const isAbove = (flags & FLAG.position) === FLAG.above;
  return pieceOf(printable(barcode.data), style, x, isAbove ? barcode.y - size / 3 : barcode.y + barcode.height + size);
}

/** The symbols of one object, measured from the corner of its area. */
export function barcodeDrawing(object: AfpObject, fonts: FontMap, job: Job): Drawing {
  const drawing = emptyDrawing();
  const descriptor = dataOf(object, DESCRIPTOR) ?? Buffer.alloc(0);
  const [type, modifier, mils, height] = [
    u8(descriptor, 12),
    u8(descriptor, 13),
    u8(descriptor, 17),
    u16(descriptor, 18),
  ];
  const units = unitsAt(descriptor, 0, 2);
  const specified = tripletValue(tripletsOf(descriptor, 23), COLOUR_TRIPLET);
  const colour = specified ? specifiedColour(specified) : standardColour(u16(descriptor, 15));
  const dimensions = {
    moduleWidth: ((mils > 0 && mils < 0xff ? mils : USUAL_MILS) * POINTS_PER_INCH) / 1000,
    height: (height > 0 && height < 0xffff ? height * units.y : USUAL_HEIGHT) * (u8(descriptor, 20) || 1),
    ratio: ratioOf(u16(descriptor, 21)),
  };
  const symbology = TYPES.get(type);
  for (const symbol of allData(object, DATA)) {
    const text = decode(symbol.subarray(5), INTERNATIONAL);
    const content = symbology && (matrixContent(symbology, symbol) ?? linearContent(symbology, modifier, text));
    const corner = { x: s16(symbol, 1) * units.x, y: s16(symbol, 3) * units.y };
    const barcode = content
      ? makeBarcode({ ...content, ...corner, ...dimensions })
      : { refused: 'Greenbar does not know it' };
    if (!content || 'refused' in barcode) {
      const what = `A bar code of type ${hex(type)}, modifier ${hex(modifier)},`;
      job.cannotDraw(what, 'refused' in barcode ? barcode.refused : '');
      continue;
    }
    const flags = u8(symbol, 0);
    if (!(flags & FLAG.noBars)) drawing.graphics.push({ ...barcode, colour });
    if (flags & FLAG.noText || WITHOUT_TEXT.includes(content.symbology)) continue;
    drawing.pieces.push(captionOf(barcode, flags, { font: fonts.get(u8(descriptor, 14)) ?? defaultFont(job), colour }));
  }
  return drawing;
}
