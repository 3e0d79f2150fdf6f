import type { Bitmap, Box, Graphic, Image, Shape } from '../../core/page/model.js';
import { decimals, type PdfFile, reference, rgb } from './file.js';

const COLOUR_SPACES = { grey: ['Gray', 1], rgb: ['RGB', 3], cmyk: ['CMYK', 4] } as const;
const CCITT_K = { g3: 0, 'g3-2d': 1, g4: -1 } as const;

/** Down the page is negative, because the origin is its top left corner. */
export function rectangle({ x, y, width, height }: Box): string {
  return `${decimals(x, -y - height, width, height)} re`;
}

function sampleEntries({ colours, bitsPerComponent, isInverted }: Bitmap): string {
  if (colours === 'mask') return `/ImageMask true/Decode[${isInverted ? '0 1' : '1 0'}]`;
  const [space, components] = COLOUR_SPACES[colours];
  const decode = isInverted ? `/Decode[${'1 0 '.repeat(components)}]` : '';
  return `/ColorSpace/Device${space}/BitsPerComponent ${bitsPerComponent}${decode}`;
}

/** JPEG and CCITT data go into the file as they are. */
export function writeBitmap(file: PdfFile, bitmap: Bitmap): number {
  const { columns, rows, compression, data, alpha } = bitmap;
  const size = `/Type/XObject/Subtype/Image/Width ${columns}/Height ${rows}`;
  const mask = alpha && file.stream(`${size}/ColorSpace/DeviceGray/BitsPerComponent 8`, alpha);
  const entries = size + sampleEntries(bitmap) + (mask ? `/SMask ${reference(mask)}` : '');
  if (compression === 'none') return file.stream(entries, data);
  if (compression === 'jpeg') return file.encodedStream(`${entries}/Filter/DCTDecode`, data);
  const parameters = `/K ${CCITT_K[compression]}/Columns ${columns}/Rows ${rows}/BlackIs1 true`;
  return file.encodedStream(`${entries}/Filter/CCITTFaxDecode/DecodeParms<<${parameters}>>`, data);
}

/** Maps the unit square, which an image fills, onto its box. */
function imageMatrix({ x, y, width, height, rotation = 0 }: Image): string {
  const [right, top, bottom] = [x + width, -y, -y - height];
  if (rotation === 90) return decimals(0, -height, width, 0, x, top);
  if (rotation === 180) return decimals(-width, 0, 0, -height, right, top);
  if (rotation === 270) return decimals(0, height, -width, 0, right, bottom);
  return decimals(width, 0, 0, height, x, bottom);
}

function shapeOperators({ figures, fill, stroke }: Shape): string {
  const path = figures.flatMap((figure) => figure.map(({ x, y }, index) => `${decimals(x, -y)} ${index ? 'l' : 'm'}`));
  if (path.length === 0 || (!fill && !stroke)) return '';
  const pen =
    stroke && `${rgb(stroke.colour)} RG ${decimals(stroke.width)} w [${decimals(...(stroke.dashes ?? []))}] 0 d`;
  const paint = fill ? (stroke ? 'b*' : 'f*') : 'S';
  return `${fill ? `${rgb(fill)} rg ` : ''}${pen ?? ''}\n${path.join('\n')} ${paint}\n`;
}

/** Draws the graphics of one document, and writes each bitmap once however often it is used. */
export class Graphics {
  private readonly names = new Map<string, string>();

  constructor(private readonly file: PdfFile) {}

  private imageOperators(image: Image): string {
    const { bitmap, clip, colour } = image;
    const name = this.names.get(bitmap.key) ?? this.file.name('XObject', writeBitmap(this.file, bitmap));
    this.names.set(bitmap.key, name);
    return `q ${clip ? `${rectangle(clip)} W n ` : ''}${rgb(colour)} rg ${imageMatrix(image)} cm ${name} Do Q\n`;
  }

  private operatorsOf(graphic: Graphic): string {
    switch (graphic.kind) {
      case 'rule':
        return `${rgb(graphic.colour)} rg ${rectangle(graphic)} f\n`;
      case 'barcode':
        return `${rgb(graphic.colour)} rg ${graphic.bars.map(rectangle).join('\n')} f\n`;
      case 'image':
        return this.imageOperators(graphic);
      case 'shape':
        return shapeOperators(graphic);
    }
  }

  operators(graphics: readonly Graphic[] = []): string {
    if (graphics.length === 0) return '';
    return `q\n${graphics.map((graphic) => this.operatorsOf(graphic)).join('')}Q\n`;
  }
}
