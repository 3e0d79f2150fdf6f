// Mixed EBCDIC, in which shift-out and shift-in enclose characters of two bytes. iconv-lite has no codec for it.
import { createRequire } from 'node:module';
import { DOUBLE_BYTE_PAGES, EBCDIC_TABLES } from './ebcdic-tables.js';

export const SHIFT_OUT = 0x0e;
export const SHIFT_IN = 0x0f;
const SUBSTITUTE = 0x3f;
const UNMAPPED = '\ufffd';
const WIDE_BLANK = 0x4040;
const FIRST_SECOND_BYTE = 0x41;

interface StoredPage {
  rows: Record<string, string>;
  pairs: Record<string, string>;
  /** The code to write, for a character that has several. */
  preferred: Record<string, string>;
}

const characterTables = new Map<number, Map<number, string>>();
const codeTables = new Map<number, Map<string, number>>();

export function isMixed(ccsid: number): boolean {
  return ccsid in DOUBLE_BYTE_PAGES;
}

function storedPageOf(ccsid: number): StoredPage {
  return createRequire(import.meta.url)(`./double-byte/${DOUBLE_BYTE_PAGES[ccsid]}.json`) as StoredPage;
}

function charactersOf(ccsid: number): Map<number, string> {
  const known = characterTables.get(ccsid);
  if (known) return known;
  const { rows, pairs } = storedPageOf(ccsid);
  const characters = new Map([[WIDE_BLANK, '\u3000']]);
  for (const [first, row] of Object.entries(rows)) {
    const start = Number.parseInt(first, 16) * 256 + FIRST_SECOND_BYTE;
    for (const [index, character] of [...row].entries()) characters.set(start + index, character);
  }
  for (const [code, pair] of Object.entries(pairs)) characters.set(Number.parseInt(code, 16), pair);
  characterTables.set(ccsid, characters);
  return characters;
}

/** A character that has a code of each length gets the short one. */
function codesOf(ccsid: number): Map<string, number> {
  const known = codeTables.get(ccsid);
  if (known) return known;
  const preferred = Object.entries(storedPageOf(ccsid).preferred);
  const codes = new Map(preferred.map(([character, code]) => [character, Number.parseInt(code, 16)]));
  for (const [code, character] of [...[...(EBCDIC_TABLES[ccsid] ?? '')].entries(), ...charactersOf(ccsid)]) {
    if (character !== UNMAPPED && !codes.has(character)) codes.set(character, code);
  }
  codeTables.set(ccsid, codes);
  return codes;
}

/** The characters of bytes that stand between a shift-out and a shift-in, one entry for each two bytes. */
export function doubleByteCharacters(bytes: Buffer, ccsid: number): string[] {
  const table = charactersOf(ccsid);
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 2) {
    characters.push((at + 1 < bytes.length && table.get(bytes.readUInt16BE(at))) || UNMAPPED);
  }
  return characters;
}

export function decodeMixed(bytes: Buffer, ccsid: number, decodeSingle: (bytes: Buffer) => string): string {
  const find = (shift: number, from: number): number => {
    const found = bytes.indexOf(shift, from);
    return found < 0 ? bytes.length : found;
  };
  let text = '';
  for (let at = 0; at < bytes.length; ) {
    const out = find(SHIFT_OUT, at);
    const back = find(SHIFT_IN, out);
    text += decodeSingle(bytes.subarray(at, out));
    text += doubleByteCharacters(bytes.subarray(out + 1, back), ccsid).join('');
    at = back + 1;
  }
  return text;
}

export function encodeMixed(text: string, ccsid: number): Buffer {
  const codes = codesOf(ccsid);
  const characters = [...text];
  const bytes: number[] = [];
  let isShifted = false;
  for (let index = 0; index < characters.length; index++) {
    const [character = '', next] = [characters[index], characters[index + 1]];
    const pair = next === undefined ? undefined : codes.get(character + next);
    if (pair !== undefined) index++;
    const code = pair ?? codes.get(character) ?? SUBSTITUTE;
    const isDouble = code > 0xff;
    if (isDouble !== isShifted) bytes.push(isDouble ? SHIFT_OUT : SHIFT_IN);
    isShifted = isDouble;
    if (isDouble) bytes.push(code >> 8);
    bytes.push(code & 0xff);
  }
  if (isShifted) bytes.push(SHIFT_IN);
  return Buffer.from(bytes);
}
