// The widths of Courier, Helvetica and Times, which stand in for every font that is known only by its name.
import { createRequire } from 'node:module';
import type * as StandardFonts from '@pdf-lib/standard-fonts';
import { widthOf } from '../text.js';
import type { Font } from './model.js';

export interface Face {
  family: Font['family'];
  bold: boolean;
  italic?: boolean;
}

/** The width of a Courier character, as a share of its size. */
export const MONO_WIDTH = 0.6;

const NAMES = {
  mono: ['Courier', 'Courier-Bold', 'Courier-Oblique', 'Courier-BoldOblique'],
  sans: ['Helvetica', 'Helvetica-Bold', 'Helvetica-Oblique', 'Helvetica-BoldOblique'],
  serif: ['Times-Roman', 'Times-Bold', 'Times-Italic', 'Times-BoldItalic'],
} as const;

/** 0 for regular, 1 for bold, 2 for italic and 3 for both. */
export function styleOf({ bold, italic }: Face): 0 | 1 | 2 | 3 {
  return ((bold ? 1 : 0) + (italic ? 2 : 0)) as 0 | 1 | 2 | 3;
}

export function standardName(face: Face): (typeof NAMES)[Font['family']][number] {
  return NAMES[face.family][styleOf(face)];
}

type Measure = (character: string) => number;
const measures = new Map<string, Measure>();

function loadMeasure(face: Face): Measure {
  const { Font, Encodings } = createRequire(import.meta.url)('@pdf-lib/standard-fonts') as typeof StandardFonts;
  const font = Font.load(standardName(face));
  const known = new Map<string, number>();
  for (const code of Encodings.WinAnsi.supportedCodePoints) {
    const width = font.getWidthOfGlyph(Encodings.WinAnsi.encodeUnicodeCodePoint(code).name);
    if (width) known.set(String.fromCodePoint(code), width / 1000);
  }
  return (character) =>
    known.get(character) ??
    known.get(character.normalize('NFD').charAt(0)) ??
    (widthOf(character) === 2 ? 1 : MONO_WIDTH);
}

/** Gives the width of a character in that face, as a share of the font's size. */
export function measureOf(face: Face): Measure {
  if (face.family === 'mono') return (character) => widthOf(character) * MONO_WIDTH;
  const name = standardName(face);
  const measure = measures.get(name) ?? loadMeasure(face);
  measures.set(name, measure);
  return measure;
}

export function standardWidth(text: string, face: Face): number {
  const measure = measureOf(face);
  let width = 0;
  for (const character of text) width += measure(character);
  return width;
}
