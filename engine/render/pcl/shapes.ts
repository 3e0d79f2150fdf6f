// PCL without HP-GL/2 can fill only rectangles, so a shape is drawn as strips of them.
import type { Box, Point, Shape } from '../../core/page/model.js';
import type { Cursor } from './cursor.js';

/** Two dots at 300 to the inch, in points. */
const STRIP = 0.48;

/** The strips that fill some figures, leaving a hole where they overlap. */
function stripsOf(figures: readonly Point[][], pageHeight: number): Box[] {
  const edges = figures.flatMap((figure) => figure.map((from, at) => ({ from, to: figure.at(at - 1) ?? from })));
  const top = edges.reduce((least, { from }) => Math.min(least, from.y), pageHeight);
  const bottom = edges.reduce((most, { from }) => Math.max(most, from.y), 0);
  const strips: Box[] = [];
  let above: Box[] = [];
  for (let y = Math.max(0, top); y < Math.min(bottom, pageHeight); y += STRIP) {
    const middle = Math.min(y + STRIP / 2, (y + bottom) / 2);
    const crossings = edges
      .filter(({ from, to }) => from.y <= middle !== to.y <= middle)
      .map(({ from, to }) => from.x + ((middle - from.y) * (to.x - from.x)) / (to.y - from.y))
      .sort((a, b) => a - b);
    const row: Box[] = [];
    for (let at = 0; at + 1 < crossings.length; at += 2) {
      const [x = 0, right = 0] = crossings.slice(at, at + 2);
      const same = above.find((strip) => strip.x === x && strip.width === right - x);
      const strip = same ?? { x, y, width: right - x, height: 0 };
      strip.height += STRIP;
      if (!same) strips.push(strip);
      row.push(strip);
    }
    above = row;
  }
  return strips;
}

/** A straight line as a figure. */
function outlineOf(from: Point, to: Point, width: number): Point[] {
  const scale = Math.max(width, STRIP) / 2 / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  const [dx, dy] = [(to.y - from.y) * scale, (from.x - to.x) * scale];
  const beside = ({ x, y }: Point, side: number): Point => ({ x: x + dx * side, y: y + dy * side });
  return [beside(from, 1), beside(to, 1), beside(to, -1), beside(from, -1)];
}

export function shapeOf({ figures, fill, stroke }: Shape, cursor: Cursor, pageHeight: number): string {
  const painted = (outlines: readonly Point[][], colour: string): string =>
    stripsOf(outlines, pageHeight)
      .map((strip) => cursor.fill(strip, colour))
      .join('');
  let commands = fill ? painted(figures, fill) : '';
  if (!stroke) return commands;
  for (const figure of figures) {
    for (const [at, to] of figure.slice(1).entries())
      commands += painted([outlineOf(figure[at] as Point, to, stroke.width)], stroke.colour);
  }
  return commands;
}
