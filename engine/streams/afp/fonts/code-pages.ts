import { CCSIDS, decode, decoderFor, UTF_16BE } from '../../../core/ccsid/ccsid.js';
import { doubleByteCharacters } from '../../../core/ccsid/double-byte.js';
import { type AfpObject, dataOf, joinedData } from '../objects.js';
import { nameAt, u8, u16 } from '../operands.js';
import { characterNamed } from './glyph-names.js';

export type Decode = (bytes: Buffer) => string;

const [DESCRIPTOR, CONTROL, INDEX] = [0xa687, 0xa787, 0x8c87];
/** The code pages that are one half of a mixed CCSID. */
const DOUBLE_BYTE: Record<number, number> = { 300: 1399, 834: 933, 835: 937, 837: 935, 16684: 1399 };
const SINGLE_BYTE: Record<number, number> = { 290: 930, 833: 933, 836: 935, 1027: 939 };
const [SHORT_ENTRY, ENTRY_WITH_UNICODE] = [0x0a, 0xfe];

/** How to read the code page of that number, if Greenbar has its table. */
export function numberedCodePage(number: number): Decode | undefined {
  const mixed = DOUBLE_BYTE[number];
  if (mixed) return (bytes) => doubleByteCharacters(bytes, mixed).join('');
  const ccsid = number === 13488 ? UTF_16BE : (SINGLE_BYTE[number] ?? number);
  return CCSIDS.includes(ccsid) ? decoderFor(ccsid) : undefined;
}

/** IBM's names end in the number: T1V10500, T1001140, T1GI0037, T10300. */
export function namedCodePage(name: string): Decode | undefined {
  const digits = /^T1(?:V1|[A-Z]*)(\d+)$/.exec(name)?.[1];
  return digits === undefined ? undefined : numberedCodePage(Number(digits));
}

export function fallbackCodePage(ccsid: number): Decode {
  return (bytes) => decode(bytes, ccsid);
}

/** Reads by the resource's own table. `otherwise` serves for the characters whose ids are not known. */
export function codePageOf(resource: AfpObject, byName: Decode | undefined, otherwise: Decode): Decode | undefined {
  const known = byName ?? numberedCodePage(u16(dataOf(resource, DESCRIPTOR) ?? Buffer.alloc(0), 40));
  const form = dataOf(resource, CONTROL)?.[9] ?? SHORT_ENTRY;
  const index = joinedData(resource, INDEX);
  if ((form !== SHORT_ENTRY && form !== ENTRY_WITH_UNICODE) || index.length === 0) return known;
  const table = Array.from({ length: 256 }, (_, code) => (known ?? otherwise)(Buffer.of(code)));
  for (let at = 0; at + SHORT_ENTRY <= index.length; ) {
    const scalars = form === SHORT_ENTRY ? 0 : u8(index, at + SHORT_ENTRY);
    const unicode = scalars > 0 && u8(index, at + 12) <= 0x10 && u8(index, at + 12) * 0x10000 + u16(index, at + 13);
    const character = unicode ? String.fromCodePoint(unicode) : characterNamed(nameAt(index, at));
    if (character !== undefined) table[u8(index, at + 9)] = character;
    at += form === SHORT_ENTRY ? SHORT_ENTRY : SHORT_ENTRY + 1 + 4 * scalars;
  }
  return (bytes) => Array.from(bytes, (code) => table[code]).join('');
}
