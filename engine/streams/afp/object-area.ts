import type { Frame } from '../../core/page/geometry.js';
import type { Box, Point } from '../../core/page/model.js';
import { FIELD } from './fields.js';
import { type AfpObject, dataOf } from './objects.js';
import { rotationAt, s24, type Triplet, tripletsOf, tripletValue, type Units, u16, unitsAt } from './operands.js';

export interface Size {
  width: number;
  height: number;
}

/** The rectangle that an image, a graphic or a bar code is given, and how the object is fitted to it. */
export interface Area {
  frame: Frame;
  size: Size | undefined;
  contentOffset: Point;
  mapping: number | undefined;
}

const TRIPLET = { mapping: 0x04, units: 0x4b, size: 0x4c };
const MAPPING = { position: 0x00, fit: 0x20, centre: 0x30, fill: 0x60 };
/** In an include, it leaves a value as the object has it. */
const OBJECTS_OWN = -1;
const NOTHING = Buffer.alloc(0);

function unitsIn(triplets: readonly Triplet[], otherwise: Units): Units {
  return unitsAt(tripletValue(triplets, TRIPLET.units) ?? NOTHING, 0, 2, otherwise);
}

function sizeIn(triplets: readonly Triplet[], units: Units): Size | undefined {
  const value = tripletValue(triplets, TRIPLET.size) ?? NOTHING;
  const [width, height] = [s24(value, 1) * units.x, s24(value, 4) * units.y];
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** An object's own area. `units` are those of the page that holds it. */
export function areaOf(object: AfpObject, units: Units): Area {
  const described = tripletsOf(dataOf(object, FIELD.areaDescriptor) ?? NOTHING);
  const position = dataOf(object, FIELD.areaPosition) ?? NOTHING;
  const own = unitsIn(described, units);
  const map = dataOf(object, 0xab00 | object.kind) ?? NOTHING;
  return {
    frame: { x: s24(position, 2) * units.x, y: s24(position, 5) * units.y, rotation: rotationAt(position, 8) },
    size: sizeIn(described, own),
    contentOffset: { x: s24(position, 13) * own.x, y: s24(position, 16) * own.y },
    mapping: tripletValue(tripletsOf(map, 2), TRIPLET.mapping)?.[0],
  };
}

/** An area as an Include Object field changes it. */
export function includedArea(area: Area, include: Buffer, units: Units): Area {
  const triplets = tripletsOf(include, 27);
  const own = unitsIn(triplets, units);
  const length = (at: number, unit: number, otherwise: number): number =>
    s24(include, at) === OBJECTS_OWN ? otherwise : s24(include, at) * unit;
  const rotation = u16(include, 16) === 0xffff ? area.frame.rotation : rotationAt(include, 16);
  return {
    frame: { x: length(10, units.x, area.frame.x), y: length(13, units.y, area.frame.y), rotation },
    size: sizeIn(triplets, own) ?? area.size,
    contentOffset: { x: length(20, own.x, area.contentOffset.x), y: length(23, own.y, area.contentOffset.y) },
    mapping: tripletValue(triplets, TRIPLET.mapping)?.[0] ?? area.mapping,
  };
}

/** Where content of that size goes in its area, and what it is trimmed to. */
export function fitted(
  content: Size,
  { size = content, contentOffset, mapping = MAPPING.fit }: Area,
): { box: Box; clip?: Box } {
  const whole = { x: 0, y: 0, ...size };
  if (mapping === MAPPING.fill) return { box: whole };
  const scale = mapping === MAPPING.fit ? Math.min(size.width / content.width, size.height / content.height) : 1;
  const [width, height] = [content.width * scale, content.height * scale];
  const isCentred = mapping === MAPPING.fit || mapping === MAPPING.centre;
  const corner = isCentred ? { x: (size.width - width) / 2, y: (size.height - height) / 2 } : contentOffset;
  const box = { ...corner, width, height };
  return mapping === MAPPING.fit || mapping === MAPPING.position ? { box } : { box, clip: whole };
}
