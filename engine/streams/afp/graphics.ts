// Graphics objects (GOCA): lines, boxes, curves, filled areas and their labels.
import type { Colour, Point, Shape } from '../../core/page/model.js';
import { specifiedColour, standardColour, tint } from './colours.js';
import { type ArcShape, arc, cubics, fillet, roundedBox } from './curves.js';
import { defaultFont } from './fonts/font.js';
import type { FontMap } from './fonts/font-maps.js';
import { type Drawing, emptyDrawing, type Job } from './job.js';
import { type Area, fitted } from './object-area.js';
import { type AfpObject, dataOf, joinedData } from './objects.js';
import { hex, recordsOf, s16, u8, u16, unitsAt } from './operands.js';
import { pieceOf, textIn } from './pieces.js';

const [DESCRIPTOR, DATA] = [0xa6bb, 0xeebb];
const WINDOW = 0xf6;
const SET = {
  colour: 0x0a,
  fineWidth: 0x11,
  lineType: 0x18,
  lineWidth: 0x19,
  position: 0x21,
  arcShape: 0x22,
  longColour: 0x26,
  pattern: 0x28,
  font: 0x38,
  processColour: 0xb2,
};
const [END_AREA, BEGIN_AREA] = [0x60, 0x68];
/** Each starts at the current position. With the bit AT_POINT it starts at its first point. */
const DRAW = {
  box: 0x80,
  line: 0x81,
  text: 0x83,
  fillet: 0x85,
  ellipse: 0x87,
  relativeLine: 0xa1,
  arc: 0xa3,
  cubics: 0xa5,
};
const AT_POINT = 0x40;
const WITH_BOUNDARY = 0x40;
/** Comments, segment marks, and settings whose other values are rare. */
const WITHOUT_EFFECT = [0x00, 0x01, 0x04, 0x08, 0x0c, 0x0d, 0x1a, 0x1b, 0x25, 0x33, 0x39, 0x3a, 0x3e, 0x70, 0x71];
const NORMAL_WIDTH = 0.6;
/** In line widths, by line type. */
const DASHES: Record<number, number[]> = {
  1: [1, 2],
  2: [3, 3],
  3: [6, 3, 1, 3],
  4: [1, 2, 1, 6],
  5: [9, 3],
  6: [6, 3, 1, 3, 1, 3],
};
const INVISIBLE_LINE = 8;
const [NO_FILL, BLANK_FILL] = [0x0f, 0x40];
const BLACK = '#000000';

/** Patterns 1 to 8 are dots, ever fewer, and 9 to 14 are hatching. Each is shown as a tint. */
function coverageOf(pattern: number): number {
  if (pattern >= 1 && pattern <= 8) return (9 - pattern) / 9;
  return pattern >= 9 && pattern <= 14 ? 0.2 : 1;
}

function pointsIn(operands: Buffer): Point[] {
  return recordsOf(operands, 4).map((pair) => ({ x: s16(pair, 0), y: s16(pair, 2) }));
}

function* ordersIn(data: Buffer): Generator<[code: number, operands: Buffer]> {
  for (let at = 0; at < data.length; ) {
    const code = u8(data, at);
    let [start, length] = [at + 2, u8(data, at + 1)];
    if (code === 0x00) [start, length] = [at + 1, 0];
    else if ((code & 0x88) === 0x08) [start, length] = [at + 1, 1];
    else if (code === 0xfe) [start, length] = [at + 4, u16(data, at + 2)];
    at = start + length;
    yield [code, data.subarray(start, at)];
  }
}

class Plotter {
  readonly drawing = emptyDrawing();
  private position: Point = { x: 0, y: 0 };
  private colour: Colour | undefined;
  private lineWidth = 1;
  private lineType = 0;
  private pattern = 0;
  private fontId = 0;
  private arcShape: ArcShape = { p: 1, q: 1, r: 0, s: 0 };
  private area: { figures: Point[][]; hasBoundary: boolean } | undefined;

  constructor(
    private readonly onPaper: (point: Point) => Point,
    private readonly fonts: FontMap,
    private readonly job: Job,
  ) {}

  private get stroke(): Shape['stroke'] {
    if (this.lineType === INVISIBLE_LINE) return undefined;
    const width = this.lineWidth * NORMAL_WIDTH;
    return { colour: this.colour ?? BLACK, width, dashes: DASHES[this.lineType]?.map((length) => length * width) };
  }

  private trace(points: Point[], endsAt = points.at(-1)): void {
    const figure = points.map(this.onPaper);
    const [first, open] = [figure[0], this.area?.figures.at(-1)];
    const last = open?.at(-1);
    if (!this.area) this.drawing.graphics.push({ kind: 'shape', figures: [figure], stroke: this.stroke });
    else if (open && first?.x === last?.x && first?.y === last?.y) open.push(...figure.slice(1));
    else this.area.figures.push(figure);
    this.position = endsAt ?? this.position;
  }

  private endArea(): void {
    const { area, pattern } = this;
    if (!area) return;
    const fill =
      pattern === NO_FILL || pattern === BLANK_FILL ? undefined : (tint(this.colour, coverageOf(pattern)) ?? BLACK);
    this.drawing.graphics.push({
      kind: 'shape',
      figures: area.figures,
      fill,
      stroke: area.hasBoundary ? this.stroke : undefined,
    });
    this.area = undefined;
  }

  private label(start: Point, bytes: Buffer): void {
    const font = this.fonts.get(this.fontId) ?? defaultFont(this.job);
    const { x, y } = this.onPaper(start);
    for (const doubt of font.doubts) this.job.warn(doubt);
    const text = textIn(font, bytes).trimEnd();
    if (text !== '') this.drawing.pieces.push(pieceOf(text, { font, colour: this.colour }, x, y));
  }

  /** `rest` is what follows the starting point. Returns false for an order that draws nothing known. */
  private draw(order: number, start: Point, rest: Buffer): boolean {
    const points = [start, ...pointsIn(rest)];
    const [, second = start] = points;
    const degrees = (at: number): number => (u16(rest, at) + u16(rest, at + 2) / 0x10000) % 720;
    if (order === DRAW.line) this.trace(points);
    else if (order === DRAW.fillet) this.trace(fillet(points));
    else if (order === DRAW.cubics) this.trace(cubics(points));
    else if (order === DRAW.text) this.label(start, rest);
    else if (order === DRAW.ellipse) this.trace(arc(start, this.arcShape, u16(rest, 0) / 256), start);
    else if (order === DRAW.box)
      this.trace(roundedBox(start, second, u16(rest, 4), u16(rest, 6) || u16(rest, 4)), start);
    else if (order === DRAW.arc)
      this.trace([start, ...arc(second, this.arcShape, u16(rest, 4) / 256, degrees(6), degrees(10))]);
    else if (order === DRAW.relativeLine) {
      const line = [start];
      for (const step of recordsOf(rest, 2)) {
        const { x, y } = line.at(-1) ?? start;
        line.push({ x: x + step.readInt8(0), y: y + step.readInt8(1) });
      }
      this.trace(line);
    } else return false;
    return true;
  }

  /** Returns false for an order that is no setting. */
  private set(code: number, operands: Buffer): boolean {
    const [value = 0] = operands;
    if (code === SET.colour) this.colour = standardColour(0xff00 | value);
    else if (code === SET.longColour) this.colour = standardColour(u16(operands, 0));
    else if (code === SET.processColour) this.colour = specifiedColour(operands);
    else if (code === SET.lineWidth) this.lineWidth = value || 1;
    else if (code === SET.fineWidth) this.lineWidth = u16(operands, 0) / 256 || 1;
    else if (code === SET.lineType) this.lineType = value;
    else if (code === SET.pattern) this.pattern = value;
    else if (code === SET.font) this.fontId = value;
    else if (code === SET.position) this.position = pointsIn(operands)[0] ?? this.position;
    else if (code === SET.arcShape)
      this.arcShape = { p: s16(operands, 0), q: s16(operands, 2), r: s16(operands, 4), s: s16(operands, 6) };
    else return false;
    return true;
  }

  obey(code: number, operands: Buffer): void {
    if (WITHOUT_EFFECT.includes(code) || this.set(code, operands)) return;
    if (code === END_AREA) return this.endArea();
    if (code === BEGIN_AREA) {
      this.area = { figures: [], hasBoundary: (u8(operands, 0) & WITH_BOUNDARY) !== 0 };
      return;
    }
    const order = code & ~AT_POINT;
    // A box has two bytes of flags before its points.
    const data = order === DRAW.box ? operands.subarray(2) : operands;
    const [start = this.position] = code & AT_POINT ? pointsIn(data) : [];
    if (!this.draw(order, start, code & AT_POINT ? data.subarray(4) : data)) this.job.skip('graphics order', hex(code));
  }
}

/** Measured from the corner of the object's area. */
export function graphicsDrawing(object: AfpObject, area: Area, fonts: FontMap, job: Job): Drawing {
  const descriptor = dataOf(object, DESCRIPTOR) ?? Buffer.alloc(0);
  let at = 0;
  while (at < descriptor.length && descriptor[at] !== WINDOW) at += 2 + u8(descriptor, at + 1);
  const window = descriptor.subarray(at + 2);
  const units = unitsAt(window, 3, 4);
  const [left, top] = [s16(window, 10), s16(window, 16)];
  const [columns, rows] = [s16(window, 12) - left, top - s16(window, 14)];
  if (columns <= 0 || rows <= 0) {
    job.cannotDraw('A graphic', 'it has no size');
    return emptyDrawing();
  }
  const { box } = fitted({ width: columns * units.x, height: rows * units.y }, area);
  // Its y axis runs up the page.
  const onPaper = ({ x, y }: Point): Point => ({
    x: box.x + ((x - left) * box.width) / columns,
    y: box.y + ((top - y) * box.height) / rows,
  });
  const plotter = new Plotter(onPaper, fonts, job);
  for (const [code, operands] of ordersIn(joinedData(object, DATA))) plotter.obey(code, operands);
  return plotter.drawing;
}
