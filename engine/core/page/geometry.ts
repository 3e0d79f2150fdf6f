import type { Box, Graphic, Point, Rotation, TextRun } from './model.js';

/** A corner to measure from, and how far the axes are turned about it. */
export interface Frame extends Point {
  rotation: Rotation;
}

export function turned(first: Rotation = 0, second: Rotation = 0): Rotation {
  return ((first + second) % 360) as Rotation;
}

/** Where a point of a frame is in the space that holds the frame. */
export function placePoint(frame: Frame, { x, y }: Point): Point {
  switch (frame.rotation) {
    case 0:
      return { x: frame.x + x, y: frame.y + y };
    case 90:
      return { x: frame.x - y, y: frame.y + x };
    case 180:
      return { x: frame.x - x, y: frame.y - y };
    case 270:
      return { x: frame.x + y, y: frame.y - x };
  }
}

export function boxBetween(a: Point, b: Point): Box {
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function placeBox(frame: Frame, box: Box): Box {
  return boxBetween(placePoint(frame, box), placePoint(frame, { x: box.x + box.width, y: box.y + box.height }));
}

export function placeRun(frame: Frame, run: TextRun): TextRun {
  const placed = { ...run, ...placePoint(frame, run) };
  if (frame.rotation !== 0) placed.rotation = turned(run.rotation, frame.rotation);
  return placed;
}

export function placeGraphic(frame: Frame, graphic: Graphic): Graphic {
  switch (graphic.kind) {
    case 'rule':
      return { ...graphic, ...placeBox(frame, graphic) };
    case 'barcode':
      return { ...graphic, ...placeBox(frame, graphic), bars: graphic.bars.map((bar) => placeBox(frame, bar)) };
    case 'image': {
      const clip = graphic.clip && placeBox(frame, graphic.clip);
      return { ...graphic, ...placeBox(frame, graphic), rotation: turned(graphic.rotation, frame.rotation), clip };
    }
    case 'shape':
      return { ...graphic, figures: graphic.figures.map((figure) => figure.map((point) => placePoint(frame, point))) };
  }
}
