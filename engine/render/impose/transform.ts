import { turned } from '../../core/page/geometry.js';
import type { Box, Graphic, Point, Rotation, TextRun } from '../../core/page/model.js';

/** Scales about the origin and then moves. A negative scale also turns half round. */
export interface Transform {
  scale: number;
  left: number;
  top: number;
}

function movePoint({ x, y }: Point, { scale, left, top }: Transform): Point {
  return { x: left + x * scale, y: top + y * scale };
}

function moveBox(box: Box, transform: Transform): Box {
  const { scale } = transform;
  const corner = scale > 0 ? box : { x: box.x + box.width, y: box.y + box.height };
  return { ...movePoint(corner, transform), width: box.width * Math.abs(scale), height: box.height * Math.abs(scale) };
}

function rotationAfter(rotation: Rotation | undefined, { scale }: Transform): Rotation | undefined {
  return scale > 0 ? rotation : turned(rotation, 180);
}

export function moveRun(run: TextRun, transform: Transform): TextRun {
  const scale = Math.abs(transform.scale);
  const scaled = (length: number | undefined): number | undefined => length && length * scale;
  return {
    ...run,
    ...movePoint(run, transform),
    font: { ...run.font, size: run.font.size * scale, pitch: scaled(run.font.pitch) },
    rotation: rotationAfter(run.rotation, transform),
    width: scaled(run.width),
    wordSpacing: scaled(run.wordSpacing),
    letterSpacing: scaled(run.letterSpacing),
  };
}

export function moveGraphic(graphic: Graphic, transform: Transform): Graphic {
  switch (graphic.kind) {
    case 'rule':
      return { ...graphic, ...moveBox(graphic, transform) };
    case 'barcode':
      return { ...graphic, ...moveBox(graphic, transform), bars: graphic.bars.map((bar) => moveBox(bar, transform)) };
    case 'image': {
      const clip = graphic.clip && moveBox(graphic.clip, transform);
      return { ...graphic, ...moveBox(graphic, transform), clip, rotation: rotationAfter(graphic.rotation, transform) };
    }
    case 'shape': {
      const scale = Math.abs(transform.scale);
      const { stroke } = graphic;
      const dashes = stroke?.dashes?.map((dash) => dash * scale);
      return {
        ...graphic,
        figures: graphic.figures.map((figure) => figure.map((point) => movePoint(point, transform))),
        stroke: stroke && { ...stroke, width: stroke.width * scale, dashes },
      };
    }
  }
}
