// Coordinates run down the page, as in the page model.
import type { Bitmap, Box, Colour, Graphic, Image, Shape } from '../../core/page/model.js';
import { rgbaOf } from '../../core/page/pixels.js';
import { componentsOf, short } from '../impose/measures.js';

const SPACES = { grey: ['DeviceGray', 1], rgb: ['DeviceRGB', 3], cmyk: ['DeviceCMYK', 4], mask: ['', 1] } as const;
const FAX_CODINGS = { g3: 0, 'g3-2d': 1, g4: -1 };

export const numbers = (...values: number[]): string => values.map(short).join(' ');
export const inColour = (colour?: Colour): string => `${numbers(...componentsOf(colour))} setrgbcolor`;
const boxOf = ({ x, y, width, height }: Box): string => numbers(x, y, width, height);
export const filled = (box: Box): string => `${boxOf(box)} rectfill`;

function filterOf({ compression, columns, rows }: Bitmap): string {
  if (compression === 'none') return '';
  if (compression === 'jpeg') return '/DCTDecode filter';
  return `<</K ${FAX_CODINGS[compression]}/Columns ${columns}/Rows ${rows}/BlackIs1 true>>/CCITTFaxDecode filter`;
}

/** Level 2 has no transparency, so a clear pixel is painted as the white of the paper. */
function onWhite(bitmap: Bitmap): Bitmap {
  if (!bitmap.alpha || bitmap.compression === 'jpeg') return bitmap;
  const pixels = rgbaOf(bitmap);
  const data = Buffer.alloc(bitmap.columns * bitmap.rows * 3).map((_, at) => {
    const pixel = Math.floor(at / 3) * 4;
    return 255 - ((255 - (pixels[pixel + (at % 3)] ?? 0)) * (pixels[pixel + 3] ?? 0)) / 255;
  });
  return { ...bitmap, data, colours: 'rgb', bitsPerComponent: 8, compression: 'none', isInverted: false };
}

function imageOf(image: Image): string {
  const bitmap = onWhite(image.bitmap);
  const { x, y, width, height, rotation = 0, clip } = image;
  const { columns, rows, colours } = bitmap;
  const [space, components] = SPACES[colours];
  const isMask = colours === 'mask';
  // A 1 bit is ink in a mask, and black in a fax.
  const isReversed = (isMask || bitmap.compression in FAX_CODINGS) !== Boolean(bitmap.isInverted);
  const decode = Array<string>(components).fill(isReversed ? '1 0' : '0 1');
  const hex = Buffer.from(bitmap.data)
    .toString('hex')
    .replace(/.{128}/g, '$&\n');
  return [
    clip ? `${boxOf(clip)} rectclip` : '',
    `${numbers(x + width / 2, y + height / 2)} translate ${numbers(width, height)} scale`,
    `${rotation} rotate -.5 -.5 translate ${isMask ? inColour(image.colour) : `/${space} setcolorspace`}`,
    '/Hex currentfile/ASCIIHexDecode filter def',
    `{<</ImageType 1/Width ${columns}/Height ${rows}/BitsPerComponent ${bitmap.bitsPerComponent}`,
    `/Decode[${decode.join(' ')}]/ImageMatrix[${columns} 0 0 ${rows} 0 0]/DataSource Hex ${filterOf(bitmap)}>>`,
    // A damaged image must not end the job, and whatever is left of its data must not be run.
    `${isMask ? 'imagemask' : 'image'}}Guarded`,
    `${hex}>`,
  ].join('\n');
}

function shapeOf({ figures, fill, stroke }: Shape): string {
  const path = figures
    .flatMap((figure) => figure.map(({ x, y }, at) => `${numbers(x, y)} ${at === 0 ? 'moveto' : 'lineto'}`))
    .join('\n');
  const filling = fill ? `gsave ${inColour(fill)} eofill grestore` : '';
  const pen = stroke && `${short(stroke.width)} setlinewidth[${numbers(...(stroke.dashes ?? []))}]0 setdash`;
  return `newpath ${path}\n${filling} ${stroke ? `${inColour(stroke.colour)} ${pen} stroke` : ''}`;
}

function operatorsOf(graphic: Graphic): string {
  switch (graphic.kind) {
    case 'rule':
      return `${inColour(graphic.colour)} ${filled(graphic)}`;
    case 'barcode':
      return [inColour(graphic.colour), ...graphic.bars.map(filled)].join('\n');
    case 'shape':
      return shapeOf(graphic);
    case 'image':
      return imageOf(graphic);
  }
}

export function drawGraphic(graphic: Graphic): string {
  return `gsave ${operatorsOf(graphic)}\ngrestore\n`;
}
