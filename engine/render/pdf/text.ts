import { placeBox } from '../../core/page/geometry.js';
import { MONO_WIDTH } from '../../core/page/metrics.js';
import type { Rotation, TextRun } from '../../core/page/model.js';
import { occurrences, widthOf } from '../../core/text.js';
import { decimal, rgb, thousandths } from './file.js';
import { type Fonts, faceOf, PLAIN } from './fonts.js';
import { rectangle } from './graphics.js';

const TURNS: Record<Rotation, string> = { 0: '1 0 0 1', 90: '0 -1 1 0', 180: '-1 0 0 -1', 270: '0 1 -1 0' };
/** As shares of the font's size. */
const UNDERLINE_DEPTH = 0.12;
const UNDERLINE_THICKNESS = 0.05;
const BOLD_STROKE = 0.03;

/** Builds one text object. It says each setting only when that changes. */
class TextObject {
  private operators = 'BT\n';
  private underlines = '';
  private readonly state = { font: '', size: 0, stretch: 1, colour: '#000000', word: 0, letter: 0, stroke: 0 };
  /** Where the last run started, and the leading. In thousandths of a point, so that no error adds up. */
  private readonly line = { across: 0, down: 0, spacing: 0, isUpright: false };
  /** The last run, if it was plain fixed-pitch text. Another in its style needs no setting at all. */
  private plain: TextRun | undefined;

  constructor(private readonly fonts: Fonts) {}

  private setFont(font: string, size: number, stretch: number, stroke: number): void {
    const { state } = this;
    if (font !== state.font || size !== state.size) this.operators += `${font} ${decimal(size)} Tf\n`;
    if (Math.abs(stretch - state.stretch) > 1e-5) {
      this.operators += `${decimal(100 * stretch)} Tz\n`;
      state.stretch = stretch;
    }
    if (stroke !== state.stroke) this.operators += stroke ? `2 Tr ${decimal(stroke)} w\n` : '0 Tr\n';
    state.font = font;
    state.size = size;
    state.stroke = stroke;
  }

  private setStyle({ colour = '#000000', wordSpacing = 0, letterSpacing = 0 }: TextRun): void {
    const { state } = this;
    if (colour !== state.colour) this.operators += `${rgb(colour)} rg ${rgb(colour)} RG\n`;
    if (wordSpacing !== state.word) this.operators += `${decimal(wordSpacing)} Tw\n`;
    if (letterSpacing !== state.letter) this.operators += `${decimal(letterSpacing)} Tc\n`;
    state.colour = colour;
    state.word = wordSpacing;
    state.letter = letterSpacing;
  }

  private naturalLength(run: TextRun): number {
    const { text, font, wordSpacing, letterSpacing } = run;
    const spacing = (wordSpacing ? wordSpacing * occurrences(text, ' ') : 0) + (letterSpacing ?? 0) * text.length;
    return this.fonts.widthOf(text, faceOf(run)) * font.size + spacing;
  }

  private stretchOf(run: TextRun): number {
    const { size, pitch, family } = run.font;
    if (pitch !== undefined && family === 'mono') return pitch / (size * MONO_WIDTH);
    const wanted = run.width ?? (pitch === undefined ? 0 : pitch * widthOf(run.text));
    const natural = wanted > 0 ? this.naturalLength(run) : 0;
    return natural > 0 ? wanted / natural : 1;
  }

  private showSegments(run: TextRun): void {
    const { size } = run.font;
    const [face, stretch] = [faceOf(run), this.stretchOf(run)];
    // Word spacing does not reach the two-byte codes of an embedded font, so there each word is moved along.
    const isSpacedByHand = this.fonts.embedsAll && run.wordSpacing;
    for (const part of isSpacedByHand ? run.text.split(/(?<= )/) : [run.text]) {
      for (const { font, codes, isEmbedded, squeeze, isStroked } of this.fonts.segmentsOf(part, face)) {
        this.setFont(font, size, stretch * squeeze, isStroked ? size * BOLD_STROKE : 0);
        this.operators += isEmbedded ? `<${codes}>Tj\n` : `(${codes})Tj\n`;
      }
      if (isSpacedByHand) this.operators += `[${decimal((-1000 * (run.wordSpacing ?? 0)) / size)}]TJ\n`;
    }
  }

  private underline(run: TextRun): void {
    const { x, y, font, rotation = 0 } = run;
    const width = run.width ?? (font.pitch ? widthOf(run.text) * font.pitch : this.naturalLength(run));
    const bar = { x: 0, y: font.size * UNDERLINE_DEPTH, width, height: font.size * UNDERLINE_THICKNESS };
    this.underlines += `${rgb(run.colour)} rg ${rectangle(placeBox({ x, y, rotation }, bar))} f\n`;
  }

  /** The operators that go to a run's start, or nothing if it is one more line of the usual spacing further down. */
  private moveTo({ x, y, rotation = 0 }: TextRun): string {
    const { line } = this;
    const across = Math.round(x * 1000);
    const down = Math.round(y * 1000);
    const step = down - line.down;
    const isBelow = rotation === 0 && line.isUpright && across === line.across && step > 0;
    line.across = across;
    line.down = down;
    line.isUpright = rotation === 0;
    if (!isBelow) return `${TURNS[rotation]} ${thousandths(across)} ${thousandths(-down)} Tm`;
    if (step === line.spacing) return '';
    line.spacing = step;
    return `0 ${thousandths(-step)} TD`;
  }

  add(run: TextRun): void {
    const { plain } = this;
    this.setStyle(run);
    if (run.underline) this.underline(run);
    if (this.fonts.embedsAll || !PLAIN.test(run.text)) {
      this.operators += `${this.moveTo(run) || 'T*'}\n`;
      this.showSegments(run);
      this.plain = undefined;
      return;
    }
    if (plain?.font !== run.font || plain.bold !== run.bold || plain.italic !== run.italic) {
      this.setFont(this.fonts.standardFont(faceOf(run)), run.font.size, this.stretchOf(run), 0);
      this.plain = run.font.pitch !== undefined && run.font.family === 'mono' ? run : undefined;
    }
    const move = this.moveTo(run);
    this.operators += move ? `${move}(${run.text})Tj\n` : `(${run.text})'\n`;
  }

  end(): string {
    return `q\n${this.operators}ET\n${this.underlines}Q\n`;
  }
}

/** The operators that draw these runs, in a space whose origin is the top left corner of their page. */
export function textOperators(runs: readonly TextRun[], fonts: Fonts): string {
  if (runs.length === 0) return '';
  const object = new TextObject(fonts);
  for (const run of runs) object.add(run);
  return object.end();
}
