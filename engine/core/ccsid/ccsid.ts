import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { Failure } from '../messages.js';
import { EBCDIC_TABLES } from './ebcdic-tables.js';

export const UTF_8 = 1208;
export const WINDOWS_1252 = 1252;
export const EBCDIC_US = 37;

const ASCII_ENCODINGS: Record<number, string> = { 819: 'latin1', [UTF_8]: 'utf8', [WINDOWS_1252]: 'win1252' };

export const CCSIDS: readonly number[] = Object.keys({ ...EBCDIC_TABLES, ...ASCII_ENCODINGS }).map(Number);

let loaded: typeof Iconv | undefined;

/** iconv-lite with the EBCDIC tables that it lacks. It is loaded late because UTF-8 does without it. */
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

export function requireCcsid(ccsid: number): void {
  if (CCSIDS.includes(ccsid)) return;
  throw new Failure('GBR0020', `CCSID ${ccsid} is not supported.`, {
    cause: 'Greenbar has no table for that code page.',
    remedy: `Use one of ${CCSIDS.join(', ')}.`,
  });
}

export function decode(bytes: Buffer, ccsid: number): string {
  if (ccsid === UTF_8) return bytes.toString('utf8');
  requireCcsid(ccsid);
  return iconv().decode(bytes, ASCII_ENCODINGS[ccsid] ?? `ccsid${ccsid}`);
}

export function encode(text: string, ccsid: number): Buffer {
  if (ccsid === UTF_8) return Buffer.from(text);
  requireCcsid(ccsid);
  return iconv().encode(text, ASCII_ENCODINGS[ccsid] ?? `ccsid${ccsid}`);
}
