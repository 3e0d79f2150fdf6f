import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { Failure } from '../messages.js';
import { decodeMixed, encodeMixed, isMixed } from './double-byte.js';
import { EBCDIC_TABLES } from './ebcdic-tables.js';

export const UTF_8 = 1208;
export const UTF_16BE = 1200;
export const UTF_16LE = 1202;
export const UTF_32BE = 1232;
export const UTF_32LE = 1234;
export const WINDOWS_1252 = 1252;
export const EBCDIC_US = 37;

/** By CCSID, iconv-lite's names for the encodings that are not EBCDIC. */
const ASCII_ENCODINGS: Record<number, string> = {
  367: 'ascii',
  819: 'latin1',
  912: 'iso88592',
  923: 'iso885915',
  943: 'shiftjis',
  950: 'cp950',
  1275: 'macintosh',
  1363: 'cp949',
  1386: 'gbk',
  [UTF_8]: 'utf8',
  [UTF_16BE]: 'utf16be',
  [UTF_16LE]: 'utf16le',
  [UTF_32BE]: 'utf32be',
  [UTF_32LE]: 'utf32le',
};
for (const ccsid of [437, 850, 852, 858, 866, 1250, 1251, WINDOWS_1252, 1253, 1254, 1257]) {
  ASCII_ENCODINGS[ccsid] = `cp${ccsid}`;
}

export const CCSIDS: readonly number[] = Object.keys({ ...EBCDIC_TABLES, ...ASCII_ENCODINGS }).map(Number);

let loaded: typeof Iconv | undefined;

/** iconv-lite with the EBCDIC tables that it lacks. It is loaded late because reading UTF-8 and EBCDIC does without it. */
function iconv(): typeof Iconv {
  if (loaded) return loaded;
  loaded = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  loaded.encodingExists('utf8'); // Makes it load its list of encodings.
  const { encodings } = loaded as unknown as { encodings: Record<string, unknown> };
  for (const [ccsid, chars] of Object.entries(EBCDIC_TABLES)) encodings[`ccsid${ccsid}`] = { type: '_sbcs', chars };
  return loaded;
}

export function isEbcdic(ccsid: number): boolean {
  return ccsid in EBCDIC_TABLES;
}

/** How many bytes its smallest character fills. */
export function unitOf(ccsid: number): 1 | 2 | 4 {
  if (ccsid === UTF_16BE || ccsid === UTF_16LE) return 2;
  return ccsid === UTF_32BE || ccsid === UTF_32LE ? 4 : 1;
}

export function requireCcsid(ccsid: number): void {
  if (isEbcdic(ccsid) || ccsid in ASCII_ENCODINGS) return;
  throw new Failure('GBR0020', `CCSID ${ccsid} is not supported.`, {
    cause: 'Greenbar has no table for that code page.',
    remedy: `Use one of ${CCSIDS.join(', ')}.`,
    keyword: 'CCSID',
  });
}

/** Looks the codec up once, for a reader that decodes many short pieces. It knows nothing of shifts. */
export function decoderFor(ccsid: number): (bytes: Buffer) => string {
  if (ccsid === UTF_8) return (bytes) => bytes.toString('utf8');
  requireCcsid(ccsid);
  const table = EBCDIC_TABLES[ccsid];
  if (table) return tableDecoder(table);
  return (bytes) => iconv().decode(bytes, ASCII_ENCODINGS[ccsid] as Iconv.Encoding, { stripBOM: false });
}

function tableDecoder(table: string): (bytes: Buffer) => string {
  return (bytes) => {
    const wide = Buffer.allocUnsafe(2 * bytes.length);
    for (let at = 0; at < bytes.length; at++) {
      const code = table.charCodeAt(bytes[at] as number);
      wide[2 * at] = code;
      wide[2 * at + 1] = code >> 8;
    }
    return wide.toString('utf16le');
  };
}

/** For text that comes in pieces, which may end inside a character. It drops a byte-order mark, and is not for EBCDIC. */
export function streamDecoder(ccsid: number): { write(bytes: Buffer): string; end(): string | undefined } {
  requireCcsid(ccsid);
  return iconv().getDecoder(ASCII_ENCODINGS[ccsid] as Iconv.Encoding);
}

/** A byte that stands for no character gives U+FFFD. */
export function decode(bytes: Buffer, ccsid: number): string {
  return isMixed(ccsid) ? decodeMixed(bytes, ccsid, decoderFor(ccsid)) : decoderFor(ccsid)(bytes);
}

/** A character that the code page lacks gives its substitute. */
export function encode(text: string, ccsid: number): Buffer {
  if (ccsid === UTF_8) return Buffer.from(text);
  requireCcsid(ccsid);
  if (isMixed(ccsid)) return encodeMixed(text, ccsid);
  return iconv().encode(text, ASCII_ENCODINGS[ccsid] ?? `ccsid${ccsid}`);
}
