import type { Colour } from '../../core/page/model.js';
import { u8, u16 } from './operands.js';

const WHITE = '#ffffff';
/** By number, from 1. */
const STANDARD: readonly (Colour | undefined)[] = [
  ...['#0000ff', '#ff0000', '#ff00ff', '#00ff00', '#00ffff', '#ffff00', WHITE, undefined],
  ...['#0000aa', '#ff8000', '#aa00aa', '#009200', '#0092aa', '#c4a020', '#838383', '#903000'],
];
const [PRINTER_DEFAULT, COLOUR_OF_PAPER] = [0xff07, 0xff08];
const SPACE = { rgb: 0x01, cmyk: 0x04, highlight: 0x06, lab: 0x08, standard: 0x40 };

/** Black is no colour at all. */
export function colourOf(...shares: number[]): Colour | undefined {
  const bytes = shares.map((share) => Math.round(255 * Math.min(1, Math.max(0, share))));
  return bytes.some(Boolean) ? `#${Buffer.from(bytes).toString('hex')}` : undefined;
}

export function standardColour(number: number): Colour | undefined {
  if (number === PRINTER_DEFAULT) return undefined;
  return number === COLOUR_OF_PAPER ? WHITE : STANDARD[(number & 0xff) - 1];
}

/** A colour as so much of its ink on white paper. */
export function tint(colour: Colour = '#000000', coverage: number): Colour | undefined {
  return colourOf(...[...Buffer.from(colour.slice(1), 'hex')].map((part) => 1 - coverage * (1 - part / 255)));
}

function fromLab(lightness: number, a: number, b: number): Colour | undefined {
  const linear = (value: number): number => (value > 6 / 29 ? value ** 3 : (108 / 841) * (value - 4 / 29));
  const middle = (lightness + 16) / 116;
  const [x, y, z] = [0.9642 * linear(middle + a / 500), linear(middle), 0.8252 * linear(middle - b / 200)];
  const rgb = [
    3.1339 * x - 1.6169 * y - 0.4906 * z,
    -0.9788 * x + 1.9161 * y + 0.0335 * z,
    0.0719 * x - 0.229 * y + 1.4052 * z,
  ];
  return colourOf(...rgb.map((part) => (part > 0.0031308 ? 1.055 * part ** (1 / 2.4) - 0.055 : 12.92 * part)));
}

/** A colour space, the sizes of its components and their values, as text, graphics and triplets all give them. */
export function specifiedColour(data: Buffer): Colour | undefined {
  const share = (index: number): number => u8(data, 10 + index) / (2 ** (u8(data, 6 + index) || 8) - 1);
  const signed = (index: number): number => (u8(data, 10 + index) << 24) >> 24;
  switch (data[1]) {
    case SPACE.rgb:
      return colourOf(share(0), share(1), share(2));
    case SPACE.cmyk:
      return colourOf(...[0, 1, 2].map((index) => (1 - share(index)) * (1 - share(3))));
    case SPACE.lab:
      return fromLab(100 * share(0), signed(1), signed(2));
    case SPACE.highlight:
      // Which toner a number means is up to the printer, so only its coverage is kept.
      return tint(undefined, data[7] ? u8(data, 12) / 100 : 1);
    case SPACE.standard:
      return standardColour(u16(data, 10));
    default:
      return undefined;
  }
}
