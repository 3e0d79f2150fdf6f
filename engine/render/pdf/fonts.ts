import { type Face, MONO_WIDTH, measureOf, standardName, standardWidth } from '../../core/page/metrics.js';
import type { TextRun } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import { EmbeddedFont } from './embedded-font.js';
import type { PdfFile } from './file.js';
import type { FontFile, FontFiles } from './font-files.js';

/** Text that is shown in one font. */
export interface Segment {
  font: string;
  /** Ready for a content stream: in parentheses for a standard font, and in hexadecimal for an embedded one. */
  codes: string;
  isEmbedded: boolean;
  /** As a share of the font's size, after squeezing. */
  width: number;
  /** Below 1 for a glyph that is wider than its cell. */
  squeeze: number;
  /** Made bold by stroking, because its font has no bold face. */
  isStroked: boolean;
}

/** What Windows-1252 has from 0x80 to 0x9f. */
const WIN_ANSI_EXTRAS = '€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ';
const BEYOND_WIN_ANSI = new RegExp(`[^\\x20-\\x7e\\xa0-\\xff${WIN_ANSI_EXTRAS.replaceAll('\0', '')}]`, 'u');
/** Text that goes into a content stream exactly as it is. */
export const PLAIN = /^[\x20-\x27\x2a-\x5b\x5d-\x7e\xa0-\xff]*$/;
const ALPHABETIC = /[\u0100-\u0191\u0193-\u024f\u0370-\u052f\u1e00-\u1fff]/;
const MARK = /\p{M}/u;
const UNPRINTED = /[\p{Cc}\p{Variation_Selector}]|(?!\xad)\p{Cf}/u;

function winAnsiCode(character: string): string {
  if (character > '\xff') return String.fromCharCode(0x80 + WIN_ANSI_EXTRAS.indexOf(character));
  return '()\\'.includes(character) ? `\\${character}` : character;
}

export const faceOf = ({ font, bold, italic }: TextRun): Face => ({ family: font.family, bold, italic });

/** The fonts of one document: the standard ones for as long as they will do, and subsets of font files. */
export class Fonts {
  private readonly standard = new Map<string, string>();
  private readonly embedded = new Map<FontFile, { fixed?: EmbeddedFont; proportional?: EmbeddedFont }>();
  /** By face, then by character. */
  private readonly known = new Map<string, Map<string, Segment>>();

  constructor(
    private readonly file: PdfFile,
    private readonly files: FontFiles,
    public embedsAll: boolean,
    private readonly own?: FontFile,
  ) {}

  /** One letter that Courier lacks changes the font of the whole page and those after it, so that words look whole. */
  prepareFor(runs: readonly TextRun[]): void {
    if (this.embedsAll) return;
    this.embedsAll = runs.some(({ text }) => ALPHABETIC.test(text) && BEYOND_WIN_ANSI.test(text));
    if (this.embedsAll) this.known.clear();
  }

  standardFont(face: Face): string {
    const base = standardName(face);
    let name = this.standard.get(base);
    if (name) return name;
    name = this.file.name(
      'Font',
      this.file.object(`<</Type/Font/Subtype/Type1/BaseFont/${base}/Encoding/WinAnsiEncoding>>`),
    );
    this.standard.set(base, name);
    return name;
  }

  private embeddedFont(source: FontFile, use: 'fixed' | 'proportional'): EmbeddedFont {
    const uses = this.embedded.get(source) ?? {};
    this.embedded.set(source, uses);
    uses[use] ??= new EmbeddedFont(this.file, source);
    return uses[use];
  }

  private segmentOf(character: string, face: Face): Segment {
    if (!this.embedsAll && !BEYOND_WIN_ANSI.test(character)) {
      const [font, width] = [this.standardFont(face), measureOf(face)(character)];
      return { font, codes: winAnsiCode(character), isEmbedded: false, width, squeeze: 1, isStroked: false };
    }
    const { source, glyph } = this.files.glyphFor(character, face, this.own);
    const natural = glyph.advanceWidth / source.unitsPerEm;
    const isFixed = face.family === 'mono';
    const room = MARK.test(character) ? 0 : isFixed ? widthOf(character) * MONO_WIDTH : natural;
    const isTooWide = room > 0 && natural > room * 1.05;
    const font = this.embeddedFont(source, isFixed ? 'fixed' : 'proportional');
    return {
      font: font.name,
      codes: font.include(character, glyph.id, isTooWide ? natural : room),
      isEmbedded: true,
      width: room,
      squeeze: isTooWide ? room / natural : 1,
      isStroked: face.bold && !/bold/i.test(source.postscriptName ?? ''),
    };
  }

  segmentsOf(text: string, face: Face): Segment[] {
    const key = standardName(face);
    const known = this.known.get(key) ?? new Map<string, Segment>();
    this.known.set(key, known);
    const segments: Segment[] = [];
    let last: Segment | undefined;
    for (const character of composed(text)) {
      let next = known.get(character);
      if (!next) {
        if (UNPRINTED.test(character)) continue;
        next = this.segmentOf(character, face);
        known.set(character, next);
      }
      if (last?.font === next.font && last.squeeze === next.squeeze) {
        last.codes += next.codes;
        last.width += next.width;
      } else {
        last = { ...next };
        segments.push(last);
      }
    }
    return segments;
  }

  /** As a share of the font's size. */
  widthOf(text: string, face: Face): number {
    if (!this.embedsAll && PLAIN.test(text)) return standardWidth(text, face);
    return this.segmentsOf(text, face).reduce((sum, { width }) => sum + width, 0);
  }

  write(): void {
    for (const { fixed, proportional } of this.embedded.values()) {
      fixed?.write();
      proportional?.write();
    }
  }
}

/** Joins letters and their accents. All else is left alone: NFC would also replace some ideographs and signs. */
function composed(text: string): string {
  return MARK.test(text) ? text.replace(/\P{M}\p{M}+/gu, (cell) => cell.normalize('NFC')) : text;
}
