import type { ByteSource } from '../../core/bytes.js';
import { u8, u16 } from './operands.js';

/** Structured fields, by the last two bytes of their ids. */
export const FIELD = {
  pageDescriptor: 0xa6af,
  textDescriptor: 0xb19b,
  oldTextDescriptor: 0xa69b,
  text: 0xee9b,
  fontMap: 0xab8a,
  oldFontMap: 0xb18a,
  resourceMap: 0xabc3,
  includeObject: 0xafc3,
  includeSegment: 0xaf5f,
  includeOverlay: 0xafd8,
  includePage: 0xafaf,
  invokeMediumMap: 0xabcc,
  areaDescriptor: 0xa66b,
  areaPosition: 0xac6b,
} as const;

/** What a begin field and an end field enclose, by the last byte of their ids. */
export const KIND = {
  document: 0xa8,
  pageGroup: 0xad,
  page: 0xaf,
  environment: 0xc9,
  objectEnvironment: 0xc7,
  resourceGroup: 0xc6,
  resource: 0xce,
  text: 0x9b,
  image: 0xfb,
  rasterImage: 0x7b,
  graphics: 0xbb,
  barcode: 0xeb,
  container: 0x92,
  overlay: 0xdf,
  segment: 0x5f,
  formDefinition: 0xcd,
  mediumMap: 0xcc,
  characterSet: 0x89,
  codePage: 0x87,
  codedFont: 0x8a,
} as const;

export interface Field {
  id: number;
  data: Buffer;
  /** Where it starts in the stream. */
  offset: number;
}

export const begun = ({ id }: Field): number | undefined => (id >> 8 === 0xa8 ? id & 0xff : undefined);
export const ended = ({ id }: Field): number | undefined => (id >> 8 === 0xa9 ? id & 0xff : undefined);

const MARK = 0x5a;
const CLASS = 0xd3;
/** The length, id, flags and sequence number. */
const INTRODUCER = 8;
const [HAS_EXTENSION, HAS_PADDING] = [0x80, 0x08];
/** What transfers put between records: line ends, blanks, NULs and an end-of-file mark. */
const FILLER = new Set([0x00, 0x0a, 0x0d, 0x15, 0x1a, 0x20, 0x25, 0x40]);
/** So many other bytes between two fields are the lengths of a mainframe's record and block. */
const LENGTH_BYTES = 4;
/** The types of field that the architecture has. */
const isType = (byte: number): boolean => byte === 0x8c || byte === 0xee || (byte >= 0xa0 && byte <= 0xb4);

function startsField(bytes: Buffer, at: number, mark: number): boolean {
  if (mark === 1 && bytes[at] !== MARK) return false;
  return bytes[at + mark + 2] === CLASS && u16(bytes, at + mark) >= INTRODUCER;
}

/** 1 if each field is preceded by 5A, and 0 if the stream leaves that out. */
function markLength(bytes: Buffer): number {
  return !startsField(bytes, 0, 1) && startsField(bytes, 0, 0) && isType(u8(bytes, 3)) ? 0 : 1;
}

/** Whether a stream starts with structured fields, perhaps after a record's length. */
export function startsWithFields(sample: Buffer): boolean {
  const mark = markLength(sample);
  // EBCDIC text can spell the id of a field, but has no NUL to be its flags.
  const isField = (at: number): boolean =>
    startsField(sample, at, mark) && isType(u8(sample, at + mark + 3)) && (mark === 1 || sample[at + 5] === 0);
  const start = [0, 2, 4, 8].find(isField);
  if (start === undefined) return false;
  let next = start + mark + u16(sample, start + mark);
  // A begin field is proof enough, even if what follows it is damaged.
  if (mark === 1 && sample[start + 4] === 0xa8 && sample[start + 1] === 0) return true;
  while (FILLER.has(sample[next] ?? -1) && !startsField(sample, next, mark)) next++;
  return next === sample.length || [0, 1, 2, 3, 4].some((gap) => isField(next + gap));
}

function fieldOf(record: Buffer, offset: number): Field {
  const flags = u8(record, 5);
  let data = record.subarray(INTRODUCER);
  if (flags & HAS_EXTENSION) data = data.subarray(u8(data, 0));
  if (flags & HAS_PADDING) {
    const padding = u8(data, data.length - 1) || u16(data, Math.max(0, data.length - 3));
    data = data.subarray(0, Math.max(0, data.length - padding));
  }
  return { id: u16(record, 3), data, offset };
}

/** The fields from `start` on, in batches. Bytes that are no field are passed over, up to the next one that is. */
export async function* fieldsOf(
  source: ByteSource,
  start: number,
  warn: (text: string) => void,
): AsyncGenerator<Field[]> {
  let bytes: Buffer = Buffer.alloc(0);
  let offset = start;
  let mark: number | undefined;
  const skipped = { from: 0, count: 0 };

  const damaged = (): string => `The data at offset ${skipped.from} is damaged, or is not AFP. It was skipped.`;

  function* drain(isLast: boolean): Generator<Field[]> {
    const fields: Field[] = [];
    let at = 0;
    while (at < bytes.length && (isLast || at + INTRODUCER < bytes.length)) {
      mark ??= markLength(bytes);
      if (!startsField(bytes, at, mark)) {
        if (!FILLER.has(u8(bytes, at)) && skipped.count++ === 0) skipped.from = offset + at;
        at++;
        continue;
      }
      const end = at + mark + u16(bytes, at + mark);
      if (end > bytes.length && !isLast) break;
      const [isDamaged, isCut] = [skipped.count > LENGTH_BYTES, end > bytes.length];
      // What came before goes first, so that warnings have one order however the stream was cut.
      if (isDamaged || isCut) yield fields.splice(0);
      if (isDamaged) warn(damaged());
      if (isCut) warn(`The data is cut short at offset ${offset + bytes.length}, inside a structured field.`);
      skipped.count = 0;
      fields.push(fieldOf(bytes.subarray(at + mark, end), offset + at));
      at = Math.min(end, bytes.length);
    }
    bytes = bytes.subarray(at);
    offset += at;
    yield fields;
  }

  for await (const chunk of source.from(start)) {
    bytes = bytes.length > 0 ? Buffer.concat([bytes, chunk]) : chunk;
    yield* drain(false);
  }
  yield* drain(true);
  if (skipped.count > 0) warn(damaged());
}
