// Presentation text (PTOCA).
import { boxBetween } from '../../core/page/geometry.js';
import type { Point, Rotation } from '../../core/page/model.js';
import { specifiedColour, standardColour } from './colours.js';
import { defaultFont } from './fonts/font.js';
import type { FontMap } from './fonts/font-maps.js';
import type { Drawing, Job, Piece } from './job.js';
import { hex, rotationAt, s16, type Units, u8, u16 } from './operands.js';
import { lengthOf, phrasesOf, pieceOf, type TextStyle, textIn } from './pieces.js';

/** What text is written into. */
export interface TextSpace {
  units: Units;
  width: number;
  height: number;
  fonts: FontMap;
  /** The ids of text that the form definition leaves off. */
  suppressed: readonly number[];
}

const ESCAPE = Buffer.of(0x2b, 0xd3);
const DEFAULT = 0xffff;
const DEFAULT_FONT = 0xff;
const USUAL_LINE = 12;
/** More characters than cross any paper. */
const LONGEST_REPEAT = 2000;
const USUAL_RULE = 0.5;
const DIRECTIONS: Record<Rotation, Point> = {
  0: { x: 1, y: 0 },
  90: { x: 0, y: 1 },
  180: { x: -1, y: 0 },
  270: { x: 0, y: -1 },
};

/** By the type that ends a chain. The type after each one goes on with the chain. */
const CONTROL = {
  overstrike: 0x72,
  standardColour: 0x74,
  underscore: 0x76,
  shiftBaseline: 0x78,
  colour: 0x80,
  margin: 0xc0,
  letterSpacing: 0xc2,
  blankWidth: 0xc4,
  toInline: 0xc6,
  byInline: 0xc8,
  lineHeight: 0xd0,
  toBaseline: 0xd2,
  byBaseline: 0xd4,
  newLine: 0xd8,
  text: 0xda,
  inlineRule: 0xe4,
  baselineRule: 0xe6,
  repeat: 0xee,
  font: 0xf0,
  beginSuppression: 0xf2,
  endSuppression: 0xf4,
  orientation: 0xf6,
  nothing: 0xf8,
};

/** Follows the controls of one text object. `inline` is along the line and `baseline` across it, in points. */
export class TextWriter {
  private inline = 0;
  private baseline = 0;
  private shift = 0;
  private margin = 0;
  private lineHeight = USUAL_LINE;
  private inlineAngle: Rotation = 0;
  private baselineAngle: Rotation = 90;
  private overstrike: string | undefined;
  private readonly suppressing = new Set<number>();
  private readonly style: TextStyle;

  constructor(
    private readonly space: TextSpace,
    private readonly drawing: Drawing,
    private readonly job: Job,
  ) {
    this.style = { font: space.fonts.get(DEFAULT_FONT) ?? defaultFont(job) };
  }

  private get inlineUnit(): number {
    return this.inlineAngle % 180 === 0 ? this.space.units.x : this.space.units.y;
  }

  private get baselineUnit(): number {
    return this.inlineAngle % 180 === 0 ? this.space.units.y : this.space.units.x;
  }

  /** The axes start in whichever corner makes both of them run onto the page. */
  private pointAt(inline: number, baseline: number): Point {
    const [along, across] = [DIRECTIONS[this.inlineAngle], DIRECTIONS[this.baselineAngle]];
    return {
      x: (along.x < 0 || across.x < 0 ? this.space.width : 0) + inline * along.x + baseline * across.x,
      y: (along.y < 0 || across.y < 0 ? this.space.height : 0) + inline * along.y + baseline * across.y,
    };
  }

  private put(text: string, along: number): Piece {
    const { x, y } = this.pointAt(this.inline + along, this.baseline + this.shift);
    const piece = pieceOf(text, this.style, x, y, this.inlineAngle);
    this.drawing.pieces.push(piece);
    return piece;
  }

  private print(bytes: Buffer): void {
    if (this.job.isFull(this.drawing)) return;
    const { style, overstrike } = this;
    const text = textIn(style.font, bytes);
    for (const [phrase, along, index] of this.suppressing.size > 0 ? [] : phrasesOf(text, style)) {
      for (const doubt of style.font.doubts) this.job.warn(doubt);
      const piece = this.put(phrase, along);
      piece.hasBlankBefore = index > 0;
      piece.hasBlankAfter = index + phrase.length < text.length;
      const strokes = overstrike ? Math.round(lengthOf(phrase, style) / (lengthOf(overstrike, style) || 1)) : 0;
      if (overstrike && strokes > 0)
        this.put(overstrike.repeat(Math.min(strokes, LONGEST_REPEAT)), along).overprint = true;
    }
    this.inline += lengthOf(text, style);
  }

  private rule(operands: Buffer, isInline: boolean): void {
    const [lengthUnit, widthUnit] = isInline
      ? [this.inlineUnit, this.baselineUnit]
      : [this.baselineUnit, this.inlineUnit];
    const length = s16(operands, 0) * lengthUnit;
    const hasWidth = operands.length >= 4 && !(u16(operands, 2) === DEFAULT && u8(operands, 4) === 0xff);
    const width = hasWidth ? (s16(operands, 2) + u8(operands, 4) / 256) * widthUnit : USUAL_RULE;
    if (length === 0 || width === 0) return;
    const [along, across] = isInline ? [length, width] : [width, length];
    const box = boxBetween(
      this.pointAt(this.inline, this.baseline),
      this.pointAt(this.inline + along, this.baseline + across),
    );
    this.drawing.graphics.push({ kind: 'rule', ...box, colour: this.style.colour });
  }

  private chooseFont(id: number): void {
    const doubts = id === DEFAULT_FONT ? [] : [`Font ${id} is used but not mapped, so Courier stands in for it.`];
    this.style.font = this.space.fonts.get(id) ?? defaultFont(this.job, ...doubts);
  }

  /** A length that may be left to its default. */
  private setting(operands: Buffer, unit: number): number | undefined {
    return operands.length < 2 || u16(operands, 0) === DEFAULT ? undefined : s16(operands, 0) * unit;
  }

  private shiftBaseline(operands: Buffer): void {
    const [direction = 0] = operands;
    const step = this.setting(operands.subarray(2), this.baselineUnit) ?? this.lineHeight / 2;
    if (direction === 1) this.shift = 0;
    if (direction === 2) this.shift += step;
    if (direction === 3) this.shift -= step;
  }

  private turn(operands: Buffer): void {
    const isDefault = u16(operands, 0) === DEFAULT || operands.length < 4;
    this.inlineAngle = isDefault ? 0 : rotationAt(operands, 0);
    this.baselineAngle = isDefault ? 90 : rotationAt(operands, 2);
  }

  private obey(type: number, operands: Buffer): void {
    const { style } = this;
    switch (type) {
      case CONTROL.text:
        return this.print(operands);
      case CONTROL.repeat:
        return operands.length > 2
          ? this.print(Buffer.alloc(Math.min(u16(operands, 0), LONGEST_REPEAT), operands.subarray(2)))
          : undefined;
      case CONTROL.font:
        return this.chooseFont(operands[0] ?? DEFAULT_FONT);
      case CONTROL.inlineRule:
      case CONTROL.baselineRule:
        return this.rule(operands, type === CONTROL.inlineRule);
      case CONTROL.orientation:
        return this.turn(operands);
      case CONTROL.shiftBaseline:
        return this.shiftBaseline(operands);
      case CONTROL.toInline:
        this.inline = s16(operands, 0) * this.inlineUnit;
        return;
      case CONTROL.byInline:
        this.inline += s16(operands, 0) * this.inlineUnit;
        return;
      case CONTROL.toBaseline:
        this.baseline = s16(operands, 0) * this.baselineUnit;
        return;
      case CONTROL.byBaseline:
        this.baseline += s16(operands, 0) * this.baselineUnit;
        return;
      case CONTROL.newLine:
        this.inline = this.margin;
        this.baseline += this.lineHeight;
        return;
      case CONTROL.margin:
        this.margin = this.setting(operands, this.inlineUnit) ?? 0;
        return;
      case CONTROL.lineHeight:
        this.lineHeight = this.setting(operands, this.baselineUnit) ?? USUAL_LINE;
        return;
      case CONTROL.blankWidth:
        style.blank = this.setting(operands, this.inlineUnit);
        return;
      case CONTROL.letterSpacing:
        style.letterSpacing = (this.setting(operands, this.inlineUnit) ?? 0) * (operands[2] === 1 ? -1 : 1);
        return;
      case CONTROL.standardColour:
        style.colour = standardColour(u16(operands, 0));
        return;
      case CONTROL.colour:
        style.colour = specifiedColour(operands);
        return;
      case CONTROL.underscore:
        style.underline = u8(operands, 0) !== 0;
        return;
      case CONTROL.overstrike:
        this.overstrike =
          u8(operands, 0) === 0 ? undefined : textIn(style.font, operands.subarray(operands[1] ? 1 : 2, 3));
        return;
      case CONTROL.beginSuppression:
        if (this.space.suppressed.includes(u8(operands, 0))) this.suppressing.add(u8(operands, 0));
        return;
      case CONTROL.endSuppression:
        this.suppressing.delete(u8(operands, 0));
        return;
      case CONTROL.nothing:
        return;
      default:
        this.job.skip('text control', hex(type));
    }
  }

  /** Returns where the chain that starts at `start` ends. */
  private followChain(data: Buffer, start: number): number {
    for (let at = start; at < data.length; ) {
      const [length, type] = [u8(data, at), u8(data, at + 1)];
      if (length < 2) {
        this.job.warn(`The text of the page at offset ${this.job.offset} is damaged, and some may be missing.`);
        const next = data.indexOf(ESCAPE, at);
        return next < 0 ? data.length : next;
      }
      // A control that is cut short would be misread, but text is good as far as it goes.
      if (at + length <= data.length || (type & 0xfe) === CONTROL.text)
        this.obey(type & 0xfe, data.subarray(at + 2, at + length));
      at += length;
      if (type % 2 === 0) return at;
    }
    return data.length;
  }

  /** Whatever is outside a chain of controls is text. */
  write(data: Buffer): void {
    for (let at = 0; at < data.length; ) {
      const found = data.indexOf(ESCAPE, at);
      const chain = found < 0 ? data.length : found;
      if (chain > at) this.print(data.subarray(at, chain));
      at = this.followChain(data, chain + ESCAPE.length);
    }
  }
}
