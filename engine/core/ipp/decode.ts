import type { ByteReader } from '../byte-reader.js';
import { Failure } from '../messages.js';
import { END_OF_ATTRIBUTES, TAG } from './codes.js';
import type { Attribute, Attributes, Group, IppMessage, IppValue } from './message.js';

const LARGEST_MESSAGE = 1024 * 1024;
const DEEPEST_COLLECTION = 16;
/** A field is a tag, a counted name and a counted value. */
const NAME_START = 3;
const FIRST_VALUE_TAG = 0x10;
const FIRST_TAG_WITH_VALUE = 0x20;
const FIRST_STRING_TAG = 0x40;

const FIXED_LENGTHS: Record<number, number> = {
  [TAG.integer]: 4,
  [TAG.enum]: 4,
  [TAG.boolean]: 1,
  [TAG.dateTime]: 11,
  [TAG.resolution]: 9,
  [TAG.range]: 8,
};

const WITHOUT_LANGUAGE: Record<number, number> = {
  [TAG.textWithLanguage]: TAG.text,
  [TAG.nameWithLanguage]: TAG.name,
};

export const MALFORMED_IPP = 'GBR2801';

function malformed(fault: string): Failure {
  return new Failure(MALFORMED_IPP, `The IPP message is not valid: ${fault}.`, {
    cause: 'The other side does not follow RFC 8010, or the connection broke.',
    remedy: 'Check that it is set up for IPP, and that the port is the right one.',
  });
}

function dateTime(bytes: Buffer): Date {
  const [month = 1, day, hour, minute, second, , sign, hours = 0, minutes = 0] = bytes.subarray(2);
  const offset = (sign === '-'.charCodeAt(0) ? -1 : 1) * (hours * 60 + minutes) * 60_000;
  return new Date(Date.UTC(bytes.readUInt16BE(0), month - 1, day, hour, minute, second) - offset);
}

function textAfterLanguage(bytes: Buffer): string {
  const start = bytes.length < 2 ? Number.POSITIVE_INFINITY : bytes.readUInt16BE(0) + 4;
  if (start > bytes.length) throw malformed('a text is shorter than its language');
  return bytes.toString('utf8', start);
}

function parseValue(tag: number, message: Buffer, start: number, end: number): IppValue {
  if (tag >= FIRST_STRING_TAG) return message.toString('utf8', start, end);
  const bytes = message.subarray(start, end);
  if (bytes.length !== (FIXED_LENGTHS[tag] ?? bytes.length)) throw malformed('a value has the wrong length');
  switch (tag) {
    case TAG.integer:
    case TAG.enum:
      return bytes.readInt32BE(0);
    case TAG.boolean:
      return bytes[0] !== 0;
    case TAG.dateTime:
      return dateTime(bytes);
    case TAG.resolution:
      return { across: bytes.readInt32BE(0), down: bytes.readInt32BE(4), unit: bytes.readUInt8(8) };
    case TAG.range:
      return { lower: bytes.readInt32BE(0), upper: bytes.readInt32BE(4) };
    case TAG.textWithLanguage:
    case TAG.nameWithLanguage:
      return textAfterLanguage(bytes);
    default:
      return tag < FIRST_TAG_WITH_VALUE ? null : Buffer.from(bytes);
  }
}

/** A group or a collection that is being filled. */
interface Level {
  attributes: Attributes;
  latest?: Attribute;
  /** In a collection, the name that the next value has. */
  memberName?: string;
}

/** Names come from outside, so they must not meet those of Object.prototype. */
const emptyLevel = (): Level => ({ attributes: Object.create(null) });

function addField(levels: Level[], bytes: Buffer, at: number, end: number): void {
  const tag = bytes[at] as number;
  const nameEnd = at + NAME_START + bytes.readUInt16BE(at + 1);
  const valueStart = nameEnd + 2;
  const level = levels.at(-1);
  if (!level) throw malformed('an attribute is in no group');
  if (tag === TAG.memberName || tag === TAG.endCollection) {
    if (levels.length === 1) throw malformed('a member is in no collection');
    if (tag === TAG.memberName) level.memberName = bytes.toString('utf8', valueStart, end);
    else levels.pop();
    return;
  }
  const name = level.memberName ?? bytes.toString('utf8', at + NAME_START, nameEnd);
  level.memberName = undefined;
  if (name) {
    level.latest = { tag: WITHOUT_LANGUAGE[tag] ?? tag, values: [] };
    level.attributes[name] ??= level.latest;
  }
  if (!level.latest) throw malformed('a value has no name');
  if (tag !== TAG.collection) return void level.latest.values.push(parseValue(tag, bytes, valueStart, end));
  const inner = emptyLevel();
  level.latest.values.push({ members: inner.attributes });
  if (levels.push(inner) > DEEPEST_COLLECTION) throw malformed('its collections are nested too deeply');
}

/** Where the delimiter or the field at `at` ends, or nothing if it is not all there. */
function endOfItem(bytes: Buffer, at: number): number | undefined {
  if (bytes.length <= at) return undefined;
  if ((bytes[at] as number) < FIRST_VALUE_TAG) return at + 1;
  if (bytes.length < at + NAME_START) return undefined;
  const valueStart = at + NAME_START + bytes.readUInt16BE(at + 1) + 2;
  if (bytes.length < valueStart) return undefined;
  const end = valueStart + bytes.readUInt16BE(valueStart - 2);
  return bytes.length < end ? undefined : end;
}

/** Reads a request or a response, and leaves `reader` at the first byte of the document. */
export async function readIpp(reader: ByteReader): Promise<IppMessage> {
  const header = await reader.exactly(8);
  if (!header) throw malformed('it ends too soon');
  const groups: Group[] = [];
  let levels: Level[] = [];
  let read = 0;
  for (let size = header.length; ; ) {
    const bytes = reader.buffered;
    const at = read;
    const end = endOfItem(bytes, at);
    if (end === undefined) {
      reader.skip(read);
      read = 0;
      if (await reader.fill()) continue;
      throw malformed('it ends too soon');
    }
    size += end - at;
    if (size > LARGEST_MESSAGE) throw malformed('it has too many attributes');
    read = end;
    const tag = bytes[at] as number;
    if (tag >= FIRST_VALUE_TAG) {
      addField(levels, bytes, at, end);
      continue;
    }
    if (levels.length > 1) throw malformed('a collection has no end');
    if (tag === END_OF_ATTRIBUTES) break;
    const level = emptyLevel();
    levels = [level];
    groups.push({ tag, attributes: level.attributes });
  }
  reader.skip(read);
  const version = [header.readUInt8(0), header.readUInt8(1)] as const;
  return { version, code: header.readUInt16BE(2), requestId: header.readInt32BE(4), groups };
}
