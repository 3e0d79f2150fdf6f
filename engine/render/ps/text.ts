import { MONO_WIDTH, standardName } from '../../core/page/metrics.js';
import type { TextRun } from '../../core/page/model.js';
import { cellsOf, WIDE_TAIL } from '../../core/text.js';
import { lengthOf, pitchOf, underlineOf } from '../impose/measures.js';
import { PLAIN_ASCII, type Unprintable } from '../impose/unprintable.js';
import { filled, inColour, numbers } from './graphics.js';
import { outlineOf } from './outlines.js';

const LATIN_1 = /^[\x20-\x7e\xa0-\xff]*$/;

/** Only 7-bit characters are written, and no line is too long for a spooler that reads the comments. */
export function literal(text: string): string {
  const escaped = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const lines = (text.match(/.{1,160}/gs) ?? []).map((line) => line.replace(/^%|[()\\]|[^\x20-\x7e]/g, escaped));
  return `(${lines.join('\\\n')})`;
}

/** Writes the runs of one side, choosing a font only when it changes. */
export class TextWriter {
  private font = '';
  private colour = inColour();
  /** Each side defines its own, so that a spooler can print any of them alone. */
  private readonly outlines = new Set<string>();

  constructor(private readonly unprintable: Unprintable) {}

  /** Shows text that holds characters outside Latin 1, from the current point. */
  private mixed(text: string): string {
    const shown = (cell: string): string => {
      const composed = cell === WIDE_TAIL ? ' ' : cell.normalize('NFC');
      if (LATIN_1.test(composed)) return `${literal(composed)}show`;
      const name = `u${[...composed].map((part) => part.codePointAt(0)?.toString(16)).join('_')}`;
      if (this.outlines.has(name)) return `/${name} load O`;
      const outline = outlineOf(composed);
      if (outline === undefined) return `${literal(this.unprintable.replace(cell))}show`;
      this.outlines.add(name);
      return `/${name}{${outline}}def/${name} load O`;
    };
    return cellsOf(text).map(shown).join('\n');
  }

  private style(run: TextRun): string {
    const { size } = run.font;
    const pitch = pitchOf(run);
    const across = pitch ? pitch / MONO_WIDTH : size;
    const face = standardName({ family: pitch ? 'mono' : run.font.family, bold: run.bold, italic: run.italic });
    const matrix = (units: number): string => `[${(across / units).toFixed(6)} 0 0 ${(-size / units).toFixed(6)} 0 0]`;
    const font = `/L${face}${matrix(1)}selectfont/GlyphMatrix${matrix(1000)}def\n`;
    const colour = inColour(run.colour);
    const changes = (font === this.font ? '' : font) + (colour === this.colour ? '' : `${colour}\n`);
    [this.font, this.colour] = [font, colour];
    return changes;
  }

  private shown(run: TextRun): string {
    const { text, x, y, rotation = 0 } = run;
    const isLatin = PLAIN_ASCII.test(text) || LATIN_1.test(text);
    const isStretched = !pitchOf(run) && run.width !== undefined;
    if (isLatin && !isStretched && rotation === 0) return `${literal(text)}${numbers(x, y)} S`;
    const placed = (body: string): string => `gsave ${numbers(x, y)} translate ${rotation} rotate ${body} grestore`;
    if (isLatin && isStretched) return placed(`${literal(text)}${numbers(lengthOf(run))} W`);
    // An outline is about as wide as a capital C, which stands in for it while the run is measured.
    const standIn = cellsOf(text).map((cell) => (LATIN_1.test(cell) ? cell || ' ' : 'C'));
    const stretch = `${numbers(lengthOf(run))}${literal(standIn.join(''))}stringwidth pop div 1 scale`;
    return placed(`${isStretched ? stretch : ''} 0 0 moveto\n${isLatin ? `${literal(text)}show` : this.mixed(text)}`);
  }

  write(run: TextRun): string {
    return `${this.style(run)}${this.shown(run)}\n${run.underline ? `${filled(underlineOf(run))}\n` : ''}`;
  }
}
