import { placePoint } from '../../core/page/geometry.js';
import { MONO_WIDTH } from '../../core/page/metrics.js';
import { POINTS_PER_INCH, type TextRun } from '../../core/page/model.js';
import { cellsOf, WIDE_TAIL } from '../../core/text.js';
import { componentsOf, darknessOf, naturalLength, pitchOf, short, underlineOf } from '../impose/measures.js';
import { bytesIn, PLAIN_ASCII, type Unprintable } from '../impose/unprintable.js';
import { type Cursor, ESC } from './cursor.js';

/** The symbol sets of every PCL 5 printer, by CCSID: Windows Latin 1, 2 and 5, and PC-8 for box drawing. */
const SYMBOL_SETS = [
  [1252, '19U'],
  [1250, '9E'],
  [1254, '5T'],
  [437, '10U'],
] as const;
export const USUAL_SYMBOL_SET = `${ESC}(19U`;

/** Courier, Arial and Times New Roman. */
const TYPEFACES = { mono: 4099, sans: 16602, serif: 16901 };

/** The commands that choose a run's font. */
function fontOf(run: TextRun): string {
  const { size, family } = run.font;
  const style = `${run.italic ? 1 : 0}s${run.bold ? 3 : 0}b`;
  const pitch = pitchOf(run);
  if (!pitch) return `${ESC}(s1p${short(size)}v${style}${TYPEFACES[family]}T`;
  // A fixed font is sized by its pitch alone, so it is chosen to fit both ways, and the spacing is set apart.
  const perInch = POINTS_PER_INCH / Math.min(pitch, size * MONO_WIDTH);
  return `${ESC}(s0p${short(perInch)}h${style}${TYPEFACES.mono}T${spacingOf(pitch)}`;
}

function spacingOf(pitch: number | undefined): string {
  return pitch ? `${ESC}&k${Number(((pitch * 120) / POINTS_PER_INCH).toFixed(4))}H` : '';
}

/** PCL cannot stretch a font, so a run with a width of its own is placed word by word, and reduced if it is narrow. */
function wordsOf(run: TextRun): TextRun[] {
  const natural = naturalLength(run.text, run);
  if (pitchOf(run) || !run.width || natural === 0) return [run];
  const stretch = run.width / natural;
  if (Math.abs(stretch - 1) < 0.01) return [run];
  const font = { ...run.font, size: run.font.size * Math.min(1, stretch) };
  const frame = { x: run.x, y: run.y, rotation: run.rotation ?? 0 };
  return [...run.text.matchAll(/\S+/g)].map(({ 0: text, index }) => {
    const x = naturalLength(run.text.slice(0, index), run) * stretch;
    return { ...run, ...placePoint(frame, { x, y: 0 }), text, font };
  });
}

/** Writes the runs of one side, choosing a font only when it changes. */
export class TextWriter {
  private font = '';

  constructor(
    private readonly cursor: Cursor,
    private readonly unprintable: Unprintable,
  ) {}

  private encoded(run: TextRun): string {
    if (PLAIN_ASCII.test(run.text)) return run.text;
    // Choosing a symbol set resets the spacing.
    const spacing = spacingOf(pitchOf(run));
    const encodeCell = (cell: string): string => {
      if (cell === WIDE_TAIL) return ' ';
      for (const [index, [ccsid, name]] of SYMBOL_SETS.entries()) {
        const byte = bytesIn(cell, ccsid)?.toString('latin1');
        if (byte) return index === 0 ? byte : `${ESC}(${name}${spacing}${byte}${USUAL_SYMBOL_SET}${spacing}`;
      }
      return this.unprintable.replace(cell);
    };
    return cellsOf(run.text).map(encodeCell).join('');
  }

  write(run: TextRun): string {
    const words = wordsOf(run).map((word) => this.shown(word));
    return words.join('') + (run.underline ? this.cursor.fill(underlineOf(run), run.colour) : '');
  }

  private shown(run: TextRun): string {
    const font = fontOf(run);
    let text = (font === this.font ? '' : font) + this.encoded(run);
    this.font = font;
    // Print direction turns against the clock, and leaves the cursor where it is on the paper.
    if (run.rotation) text = `${ESC}&a${360 - run.rotation}P${text}${ESC}&a0P`;
    if (darknessOf(componentsOf(run.colour)) < 0.05) text = `${ESC}*v1o1T${text}${ESC}*v0o0T`;
    return this.cursor.moveTo(run) + text;
  }
}
