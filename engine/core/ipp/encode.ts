import { utf8Within } from '../bytes.js';
import { END_OF_ATTRIBUTES, TAG } from './codes.js';
import type { Attribute, Attributes, IppMessage, IppValue } from './message.js';

const NOTHING = Buffer.alloc(0);
/** In bytes. A client that checks will refuse a whole message for one value that is longer. */
const LONGEST: Record<number, number> = { [TAG.name]: 255, [TAG.keyword]: 255 };
const LONGEST_TEXT = 1023;

function integers(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeInt32BE(value, index * 4);
  return bytes;
}

function dateTime(date: Date): Buffer {
  const year = date.getUTCFullYear();
  const day = [year >> 8, year & 0xff, date.getUTCMonth() + 1, date.getUTCDate()];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), 0];
  return Buffer.of(...day, ...time, '+'.charCodeAt(0), 0, 0);
}

function bytesOf(tag: number, value: IppValue): Buffer {
  if (value === null) return NOTHING;
  if (typeof value === 'number') return integers(value);
  if (typeof value === 'boolean') return Buffer.of(Number(value));
  if (typeof value === 'string') return utf8Within(value, LONGEST[tag] ?? LONGEST_TEXT);
  if (value instanceof Date) return dateTime(value);
  if (Buffer.isBuffer(value)) return value;
  if ('lower' in value) return integers(value.lower, value.upper);
  if ('across' in value) return Buffer.concat([integers(value.across, value.down), Buffer.of(value.unit)]);
  return NOTHING;
}

function field(tag: number, name: string, value: Buffer): Buffer {
  const nameLength = Buffer.byteLength(name);
  const bytes = Buffer.allocUnsafe(1 + 2 + nameLength + 2 + value.length);
  const nameStart = bytes.writeUInt16BE(nameLength, bytes.writeUInt8(tag));
  bytes.write(name, nameStart);
  bytes.set(value, bytes.writeUInt16BE(value.length, nameStart + nameLength));
  return bytes;
}

function present(attributes: Attributes): [string, Attribute][] {
  return Object.entries(attributes).filter((entry): entry is [string, Attribute] => Boolean(entry[1]?.values.length));
}

function* fieldsOf(name: string, { tag, values }: Attribute): Generator<Buffer> {
  for (const [index, value] of values.entries()) {
    yield field(tag, index === 0 ? name : '', bytesOf(tag, value));
    if (typeof value !== 'object' || value === null || !('members' in value)) continue;
    for (const [memberName, member] of present(value.members)) {
      yield field(TAG.memberName, '', Buffer.from(memberName));
      yield* fieldsOf('', member);
    }
    yield field(TAG.endCollection, '', NOTHING);
  }
}

/** A request or a response. A document follows these bytes directly. */
export function encodeIpp({ version, code, requestId, groups }: IppMessage): Buffer {
  const pieces = [Buffer.of(...version, code >> 8, code & 0xff), integers(requestId)];
  for (const { tag, attributes } of groups) {
    pieces.push(Buffer.of(tag));
    for (const [name, attribute] of present(attributes)) pieces.push(...fieldsOf(name, attribute));
  }
  return Buffer.concat([...pieces, Buffer.of(END_OF_ATTRIBUTES)]);
}
