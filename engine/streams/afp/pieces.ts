import type { Colour, Rotation } from '../../core/page/model.js';
import { printable } from '../../core/text.js';
import type { AfpFont } from './fonts/font.js';
import type { Piece } from './job.js';

export interface TextStyle {
  font: AfpFont;
  colour?: Colour;
  underline?: boolean;
  /** The width of a blank, where that is not the font's own. */
  blank?: number;
  letterSpacing?: number;
}

/** Words with single blanks between them. What wider gaps part may have other text printed between. */
const PHRASE = /[^ ]+(?: [^ ]+)*/g;
const NEGLIGIBLE = 0.005;

export function lengthOf(text: string, { font, blank, letterSpacing = 0 }: TextStyle): number {
  let length = 0;
  for (const character of text) {
    length += (character === ' ' && blank !== undefined ? blank : font.advance(character)) + letterSpacing;
  }
  return length;
}

/** Bytes as text. A code that stands for no character leaves a blank, as it does on a printer. */
export function textIn(font: AfpFont, bytes: Buffer): string {
  return printable(font.decode(bytes).replace(/\p{Cc}/gu, ' '));
}

/** `text` as one piece, which starts at that point. */
export function pieceOf(text: string, style: TextStyle, x: number, y: number, rotation: Rotation = 0): Piece {
  const { font, bold, italic } = style.font;
  const piece: Piece = {
    text,
    x,
    y,
    line: 0,
    column: 0,
    font,
    bold,
    underline: style.underline === true,
    width: lengthOf(text, style),
  };
  const wordSpacing = style.blank === undefined || !text.includes(' ') ? 0 : style.blank - style.font.advance(' ');
  if (italic) piece.italic = true;
  if (style.colour) piece.colour = style.colour;
  if (rotation) piece.rotation = rotation;
  if (Math.abs(wordSpacing) > NEGLIGIBLE) piece.wordSpacing = wordSpacing;
  if (style.letterSpacing) piece.letterSpacing = style.letterSpacing;
  return piece;
}

/** The parts of `text` that leave a mark, each with how far along it starts, on paper and in the text. */
export function* phrasesOf(text: string, style: TextStyle): Generator<[phrase: string, along: number, index: number]> {
  if (style.underline) {
    if (text !== '') yield [text, 0, 0];
    return;
  }
  let [measured, along] = [0, 0];
  for (const { 0: phrase, index } of text.matchAll(PHRASE)) {
    along += lengthOf(text.slice(measured, index), style);
    measured = index;
    yield [phrase, along, index];
  }
}
