// What a font looks like, from its resource if there is one, and otherwise from IBM's rules for names and numbers.
import { MONO_WIDTH } from '../../../core/page/metrics.js';
import { type Font, POINTS_PER_INCH } from '../../../core/page/model.js';
import { type AfpObject, dataOf } from '../objects.js';
import { nameAt, recordsOf, u8, u16, unitsAt } from '../operands.js';
import { characterNamed } from './glyph-names.js';

/** Whatever is absent is not known. */
export interface Typeface {
  family?: Font['family'];
  size?: number;
  pitch?: number;
  bold?: boolean;
  italic?: boolean;
  /** By character, as shares of the size. */
  widths?: Map<string, number>;
}

const FAMILIES: Record<string, Font['family']> = { H: 'sans', N: 'serif', 4: 'mono', 5: 'mono', 6: 'mono', 7: 'mono' };
const TWIPS_PER_POINT = 20;
/** A fixed-pitch font wider than ten to the inch is no taller. */
const TALLEST_FIXED = 12;

/** 6 to 9 as written, 0 for 10, A for 11 and so on. */
function sizeOf(code: string | undefined): number | undefined {
  if (code === undefined) return undefined;
  const value = Number.parseInt(code, 36);
  return value === 0 ? 10 : value + (value >= 10 ? 1 : 0);
}

function fixed(pitch: number, style: Typeface): Typeface {
  return { family: 'mono', pitch, size: Math.min(TALLEST_FIXED, pitch / MONO_WIDTH), ...style };
}

/** A character set such as C0H400H0, CZN200 or C0D0GT12, or a coded font such as X0GT12. */
export function namedTypeface(name: string): Typeface {
  const [, style = '', perInch] = /^(?:C.[DSL]0|X.)[A-Z]([A-Z])(\d\d)$/.exec(name) ?? [];
  if (Number(perInch) > 0)
    return fixed(POINTS_PER_INCH / Number(perInch), { bold: style === 'B', italic: style === 'I' });
  const [, sonoran, slant, weight, sonoranSize] = /^[CX].([AT])([01])([57])5(\w)/.exec(name) ?? [];
  if (sonoran) {
    return {
      family: sonoran === 'A' ? 'sans' : 'serif',
      italic: slant === '1',
      bold: weight === '7',
      size: sizeOf(sonoranSize),
    };
  }
  const [, letter = '', face, size] = /^[CX].([HN4-7])([2-5])\w\w([\dA-Z])?/.exec(name) ?? [];
  if (!face) return {};
  return { family: FAMILIES[letter], bold: face >= '4', italic: face === '3' || face === '5', size: sizeOf(size) };
}

/** Regular, bold, italic and bold italic. */
const SCALABLE: [Font['family'], number[]][] = [
  ['mono', [416, 420, 424, 428]],
  ['sans', [2304, 2305, 2306, 2307]],
  ['serif', [2308, 2309, 2310, 2311]],
  ['serif', [4407, 4427, 4535, 4555]],
  ['serif', [5687, 5707, 5815, 5835]],
];
/** The last font id of each range, and the characters to the inch in that range. */
const PITCHES = [
  [65, 10],
  [153, 12],
  [200, 12],
  [210, 13.3],
  [239, 15],
  [246, 5],
  [257, 16.7],
  [259, 18],
  [273, 8.55],
  [279, 17.1],
  [284, 20],
  [289, 25],
  [299, 26.7],
] as const;
const BOLD_IDS = [39, 46, 69, 108, 110, 111, 159, 245, 253];
const ITALIC_IDS = [18, 43, 68, 91, 92, 109, 112];
/** OCR and symbol fonts, which no stand-in resembles. */
const SPECIAL_IDS = [3, 19, 49, 80, 225];

/** By global font id, as IBM i's FONT parameter gives it. `width` is that of a blank, in 1440ths of an inch. */
export function numberedTypeface(id: number, width: number): Typeface {
  const blank = width > 0 && width < 0xffff ? width / TWIPS_PER_POINT : undefined;
  for (const [family, ids] of SCALABLE) {
    const style = ids.indexOf(id);
    const size = blank && (family === 'mono' ? blank / MONO_WIDTH : blank * 3);
    if (style >= 0) return { family, size, bold: style % 2 === 1, italic: style >= 2 };
  }
  const perInch = PITCHES.find(([last]) => id <= last)?.[1];
  const pitch = blank ?? (perInch && POINTS_PER_INCH / perInch);
  if (!pitch || id >= 750) return { size: blank && blank * 3 };
  const typeface = fixed(pitch, { bold: BOLD_IDS.includes(id), italic: ITALIC_IDS.includes(id) });
  return SPECIAL_IDS.includes(id) ? { ...typeface, family: undefined } : typeface;
}

/** From words such as "Arial Bold" or "TIMES NEW ROMAN". */
export function describedTypeface(description: string): Typeface {
  const families: [Font['family'], RegExp][] = [
    ['mono', /courier|mono\b|consol|letter gothic|gothic text|prestige/i],
    ['sans', /helvet|arial|sans|swiss|univers|verdana|tahoma|calibri|gothic/i],
    ['serif', /times|serif|roman|georgia|garamond|cambria|mincho|ming|song/i],
  ];
  return {
    family: families.find(([, pattern]) => pattern.test(description))?.[0],
    bold: /bold/i.test(description) || undefined,
    italic: /italic|oblique/i.test(description) || undefined,
  };
}

const [DESCRIPTOR, CONTROL, INDEX] = [0xa689, 0xa789, 0x8c89];
const BOLD_WEIGHT = 7;
const RELATIVE_METRICS = 0x02;

export function typefaceOf(resource: AfpObject): Typeface {
  const [descriptor, control, index] = [DESCRIPTOR, CONTROL, INDEX].map((id) => dataOf(resource, id));
  if (!descriptor || !control) return {};
  const size = u16(descriptor, 36) / 10 || undefined;
  const share =
    control[4] === RELATIVE_METRICS ? 1 / (u16(control, 6) || 1000) : unitsAt(control, 4, 6).x / (size ?? 10);
  const widths = new Map<string, number>();
  for (const entry of recordsOf(index ?? Buffer.alloc(0), u8(control, 15))) {
    const character = characterNamed(nameAt(entry, 0));
    if (character !== undefined && u16(entry, 8) > 0) widths.set(character, u16(entry, 8) * share);
  }
  const { family } = describedTypeface(nameAt(descriptor, 0, 32));
  return { family, size, widths, bold: u8(descriptor, 32) >= BOLD_WEIGHT, italic: (u8(descriptor, 64) & 0x80) !== 0 };
}

/** The font descriptor triplet of a font map. */
export function specifiedTypeface(value: Buffer): Typeface {
  return {
    size: u16(value, 2) / TWIPS_PER_POINT || undefined,
    bold: u8(value, 0) >= BOLD_WEIGHT || undefined,
    italic: (u8(value, 6) & 0x80) !== 0 || undefined,
  };
}
