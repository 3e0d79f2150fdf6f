// Curves as straight lines that are too short to see.
import type { Point } from '../../core/page/model.js';

const STEPS_PER_CURVE = 16;
const DEGREES_PER_STEP = 5;

function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function bezierPoint(controls: readonly Point[], share: number): Point {
  const inner = controls.slice(1).map((point, index) => between(controls[index] ?? point, point, share));
  return inner.length > 1 ? bezierPoint(inner, share) : (inner[0] ?? { x: 0, y: 0 });
}

function bezier(controls: readonly Point[]): Point[] {
  return Array.from({ length: STEPS_PER_CURVE }, (_, step) => bezierPoint(controls, (step + 1) / STEPS_PER_CURVE));
}

/** Cubic curves, each of which starts where the last ended. */
export function cubics(points: readonly Point[]): Point[] {
  const line = points.slice(0, 1);
  for (let at = 0; at + 3 < points.length; at += 3) line.push(...bezier(points.slice(at, at + 4)));
  return line;
}

/** A curve that touches the middle of each inner line between the points, and the ends of the outer ones. */
export function fillet(points: readonly Point[]): Point[] {
  if (points.length < 3) return [...points];
  const line = points.slice(0, 1);
  for (const [index, corner] of points.slice(1, -1).entries()) {
    const next = points[index + 2] ?? corner;
    const end = index + 3 === points.length ? next : between(corner, next, 0.5);
    line.push(...bezier([line.at(-1) ?? corner, corner, end]));
  }
  return line;
}

/** How the unit circle is stretched into an ellipse. */
export interface ArcShape {
  p: number;
  q: number;
  r: number;
  s: number;
}

export function arc(centre: Point, { p, q, r, s }: ArcShape, scale: number, start = 0, sweep = 360): Point[] {
  const steps = Math.max(1, Math.ceil(sweep / DEGREES_PER_STEP));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = ((start + (sweep * step) / steps) * Math.PI) / 180;
    const [x, y] = [scale * Math.cos(angle), scale * Math.sin(angle)];
    return { x: centre.x + p * x + r * y, y: centre.y + s * x + q * y };
  });
}

/** The outline of a box whose corners are quarters of an ellipse of that width and height. */
export function roundedBox(a: Point, b: Point, width: number, height: number): Point[] {
  const p = Math.min(width, Math.abs(a.x - b.x)) / 2;
  const q = Math.min(height, Math.abs(a.y - b.y)) / 2;
  if (p <= 0 || q <= 0) return [a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }, a];
  const [left, right] = [Math.min(a.x, b.x) + p, Math.max(a.x, b.x) - p];
  const [low, high] = [Math.min(a.y, b.y) + q, Math.max(a.y, b.y) - q];
  const centres = [
    { x: right, y: high },
    { x: left, y: high },
    { x: left, y: low },
    { x: right, y: low },
  ];
  const outline = centres.flatMap((centre, quarter) => arc(centre, { p, q, r: 0, s: 0 }, 1, 90 * quarter, 90));
  return [...outline, ...outline.slice(0, 1)];
}
