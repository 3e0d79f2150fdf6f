import { utf8Within } from '../bytes.js';
import { END_OF_ATTRIBUTES, TAG } from './codes.js';
import type { Attribute, IppMessage, IppValue } from './message.js';

const NOTHING = Buffer.alloc(0);
/** In bytes. A client that checks will refuse a whole message for one value that is longer. */
const LONGEST: Record<number, number> = { [TAG.name]: 255, [TAG.keyword]: 255 };
const LONGEST_TEXT = 1023;
const MOST_BYTES_A_CHARACTER = 3;

function integers(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(values.length * 4);
  let at = 0;
  for (const value of values) at = bytes.writeInt32BE(value, at);
  return bytes;
}

function dateTime(date: Date): Buffer {
  const year = date.getUTCFullYear();
  const day = [year >> 8, year & 0xff, date.getUTCMonth() + 1, date.getUTCDate()];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), 0];
  return Buffer.of(...day, ...time, '+'.charCodeAt(0), 0, 0);
}

const within = (text: string, longest: number): string | Buffer =>
  MOST_BYTES_A_CHARACTER * text.length <= longest ? text : utf8Within(text, longest);

/** A string stands for its UTF-8. */
function bytesOf(tag: number, value: IppValue): string | Buffer {
  if (value === null) return NOTHING;
  if (typeof value === 'number') return integers(value);
  if (typeof value === 'boolean') return Buffer.of(Number(value));
  if (typeof value === 'string') return within(value, LONGEST[tag] ?? LONGEST_TEXT);
  if (value instanceof Date) return dateTime(value);
  if (Buffer.isBuffer(value)) return value;
  if ('lower' in value) return integers(value.lower, value.upper);
  if ('across' in value) return Buffer.concat([integers(value.across, value.down), Buffer.of(value.unit)]);
  return NOTHING;
}

/** The bytes of a message, while it grows. */
class Output {
  private bytes = Buffer.allocUnsafe(512);
  private length = 0;

  private makeRoom(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + size));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  /** A whole number, in that many bytes. */
  number(value: number, size: 1 | 2 | 4): void {
    this.makeRoom(size);
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) this.bytes[this.length++] = value >> shift;
  }

  /** A name or a value, after its length. */
  counted(value: string | Buffer): void {
    this.makeRoom(2 + MOST_BYTES_A_CHARACTER * value.length);
    const start = this.length + 2;
    const size = typeof value === 'string' ? this.bytes.write(value, start) : value.copy(this.bytes, start);
    this.length = this.bytes.writeUInt16BE(size, this.length) + size;
  }

  field(tag: number, name: string, value: string | Buffer): void {
    this.number(tag, 1);
    this.counted(name);
    this.counted(value);
  }

  end(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

function writeAttribute(output: Output, name: string, { tag, values }: Attribute): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as IppValue;
    output.field(tag, index === 0 ? name : '', bytesOf(tag, value));
    if (typeof value !== 'object' || value === null || !('members' in value)) continue;
    for (const [memberName, member] of Object.entries(value.members)) {
      if (!member?.values.length) continue;
      output.field(TAG.memberName, '', memberName);
      writeAttribute(output, '', member);
    }
    output.field(TAG.endCollection, '', NOTHING);
  }
}

/** A request or a response. A document follows these bytes directly. */
export function encodeIpp({ version, code, requestId, groups }: IppMessage): Buffer {
  const output = new Output();
  output.number(version[0], 1);
  output.number(version[1], 1);
  output.number(code, 2);
  output.number(requestId, 4);
  for (const { tag, attributes } of groups) {
    output.number(tag, 1);
    for (const name of Object.keys(attributes)) {
      const attribute = attributes[name];
      if (attribute) writeAttribute(output, name, attribute);
    }
  }
  output.number(END_OF_ATTRIBUTES, 1);
  return output.end();
}
