import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Fontkit from 'fontkit';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import { type Face, styleOf } from '../../core/page/metrics.js';

export type FontFile = Fontkit.Font;

const require = createRequire(import.meta.url);

/** The condensed faces are the nearest in width to Helvetica and Times. */
const BUNDLED = {
  mono: ['SansMono', 'SansMono-Bold', 'SansMono-Oblique', 'SansMono-BoldOblique'],
  sans: ['SansCondensed', 'SansCondensed-Bold', 'SansCondensed-Oblique', 'SansCondensed-BoldOblique'],
  serif: ['SerifCondensed', 'SerifCondensed-Bold', 'SerifCondensed-Italic', 'SerifCondensed-BoldItalic'],
} as const;

/** Where Debian, Fedora, Arch and Alpine install CJK fonts. */
const SYSTEM_CJK_FONTS = [
  'opentype/noto/NotoSansCJK-Regular.ttc',
  'google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc',
  'google-noto-cjk/NotoSansCJK-Regular.ttc',
  'noto-cjk/NotoSansCJK-Regular.ttc',
  'noto/NotoSansCJK-Regular.ttc',
  'truetype/wqy/wqy-microhei.ttc',
  'truetype/wqy/wqy-zenhei.ttc',
  'truetype/droid/DroidSansFallbackFull.ttf',
].map((path) => `/usr/share/fonts/${path}`);

const bundled = new Map<string, FontFile>();

function unusableFont(name: string, reason: string): Failure {
  return new Failure('GBR2201', `The font ${name} cannot be used: ${reason}.`, {
    cause: 'A font must be a TrueType or OpenType file (.ttf, .ttc or .otf) that Greenbar can read.',
    remedy: 'Name another file, or put that one right.',
  });
}

/** The font in those bytes, or the first of a collection. */
export function parseFont(name: string, bytes: Uint8Array): FontFile {
  try {
    const opened = (require('fontkit') as typeof Fontkit).create(bytes);
    const font = 'fonts' in opened ? opened.fonts[0] : opened;
    // Tables are read only when they are needed, so try them now.
    font?.createSubset().includeGlyph(font.glyphForCodePoint(0x20));
    if (font && font.unitsPerEm > 0) return font;
  } catch {
    // The library's words for a damaged file would tell a user nothing.
  }
  throw unusableFont(name, 'it is not a font file');
}

export function openFont(path: string, name = path): FontFile {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw unusableFont(name, reasonOf(error));
  }
  return parseFont(name, bytes);
}

function bundledFont(face: Face): FontFile {
  const name = BUNDLED[face.family][styleOf(face)];
  const font = bundled.get(name) ?? openFont(require.resolve(`dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`));
  bundled.set(name, font);
  return font;
}

const MARK = /\p{M}/u;

const BLANK = /[\s\u3164\uffa0]/;
const HANGUL_LETTERS = Array.from({ length: 0x3164 - 0x3131 }, (_, index) => String.fromCharCode(0x3131 + index));

/** A character, and then others whose glyphs can stand in for its own. Few fonts have the half-width forms. */
function* lookalikes(character: string): Generator<string> {
  yield character;
  const plain = BLANK.test(character) ? ' ' : character.normalize('NFKC');
  yield* HANGUL_LETTERS.filter((letter) => letter.normalize('NFKC') === plain);
  if ([...plain].length === 1) yield plain;
}

/** Finds a font file for each character of one document, and remembers those that have none. */
export class FontFiles {
  readonly missing = new Set<string>();
  private readonly opened = new Map<string, FontFile>();
  private cjkPaths: string[] | undefined;

  constructor(private readonly cjkPath: string | null | undefined) {}

  private *candidates(character: string, face: Face, own: FontFile | undefined): Generator<FontFile> {
    if (own) yield own;
    // The fixed-pitch faces give an accent a cell of its own.
    if (!MARK.test(character)) yield bundledFont(face);
    yield bundledFont({ family: 'sans', bold: face.bold });
    yield bundledFont({ family: 'sans', bold: false });
    yield bundledFont({ family: 'mono', bold: false });
    if (this.cjkPath === null) return;
    this.cjkPaths ??= this.cjkPath === undefined ? SYSTEM_CJK_FONTS.filter((path) => existsSync(path)) : [this.cjkPath];
    for (const path of this.cjkPaths) {
      const file = this.opened.get(path) ?? openFont(path);
      this.opened.set(path, file);
      yield file;
    }
  }

  /** A character that no font has is drawn as an empty box, and can still be found and copied. */
  glyphFor(character: string, face: Face, own?: FontFile): { source: FontFile; glyph: Fontkit.Glyph } {
    for (const drawn of lookalikes(character)) {
      const code = drawn.codePointAt(0) ?? 0;
      for (const source of this.candidates(drawn, face, own)) {
        if (source.hasGlyphForCodePoint(code)) return { source, glyph: source.glyphForCodePoint(code) };
      }
    }
    this.missing.add(character);
    const source = bundledFont({ family: 'mono', bold: false });
    return { source, glyph: source.getGlyph(0) };
  }

  /** What to tell the user of the characters that have no font, if there are any. */
  complaint(): string | undefined {
    if (this.missing.size === 0) return undefined;
    const some = [...this.missing].slice(0, 8).join(' ') + (this.missing.size > 8 ? ' ...' : '');
    const remedy = 'Name a CJK font that has them in the system value QCJKFONT, or with convert --cjk-font.';
    return `The PDF shows boxes for ${some}, which no font has. ${remedy}`;
  }
}
