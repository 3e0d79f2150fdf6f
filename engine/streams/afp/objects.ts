import { Failure } from '../../core/messages.js';
import { begun, ended, type Field, KIND } from './fields.js';

/** A begin field with all that lies between it and its end field. */
export interface AfpObject {
  kind: number;
  begin: Field;
  parts: (Field | AfpObject)[];
}

export const isObject = (part: Field | AfpObject): part is AfpObject => 'parts' in part;

const DEEPEST = 16;
const MOST_FIELDS = 500_000;
const MOST_MEGABYTES = 256;
/** These never hold one another, so one that begins ends another whose end field was lost. */
const DATA_OBJECTS: readonly number[] = [KIND.text, KIND.image, KIND.rasterImage, KIND.graphics, KIND.barcode];

function tooLarge({ begin }: AfpObject): Failure {
  const text = `The AFP page or resource at offset ${begin.offset} has more than ${MOST_FIELDS} fields or ${MOST_MEGABYTES} MB.`;
  return new Failure('GBR4408', text, {
    cause: 'Each is held whole while it is drawn. Its end may be missing.',
    remedy: 'Have it made again. With the format raw it is kept as it is.',
  });
}

/** Gathers the fields of one object. */
export class ObjectBuilder {
  readonly object: AfpObject;
  private readonly open: AfpObject[];
  private fields = 0;
  private bytes = 0;

  constructor(begin: Field) {
    this.object = { kind: begin.id & 0xff, begin, parts: [] };
    this.open = [this.object];
  }

  /** Returns true when the object is whole. */
  add(field: Field): boolean {
    const { open } = this;
    this.bytes += field.data.length;
    if (++this.fields > MOST_FIELDS || this.bytes > MOST_MEGABYTES * 1024 * 1024) throw tooLarge(this.object);
    const [kind, endedKind] = [begun(field), ended(field)];
    if (endedKind !== undefined) {
      const depth = open.findLastIndex((object) => object.kind === endedKind);
      if (depth >= 0) open.length = depth;
    } else if (kind !== undefined && open.length < DEEPEST) {
      if (open.length > 1 && [kind, open.at(-1)?.kind ?? 0].every((each) => DATA_OBJECTS.includes(each))) open.pop();
      const object = { kind, begin: field, parts: [] };
      open.at(-1)?.parts.push(object);
      open.push(object);
    } else {
      open.at(-1)?.parts.push(field);
    }
    return open.length === 0;
  }
}

/** The data of each field with that id, at any depth. */
export function allData(object: AfpObject, id: number): Buffer[] {
  return object.parts.flatMap((part) => {
    if (isObject(part)) return allData(part, id);
    return part.id === id ? [part.data] : [];
  });
}

export function dataOf(object: AfpObject, id: number): Buffer | undefined {
  return allData(object, id)[0];
}

/** Data may be cut anywhere between the fields that carry it. */
export function joinedData(object: AfpObject, id: number): Buffer {
  return Buffer.concat(allData(object, id));
}
