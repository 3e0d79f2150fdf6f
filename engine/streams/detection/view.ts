import { isAscii } from 'node:buffer';
import { decode, decoderFor, EBCDIC_US, UTF_8, unitOf } from '../../core/ccsid/ccsid.js';
import { EBCDIC_TABLES } from '../../core/ccsid/ebcdic-tables.js';
import { ESCAPE } from '../line-data/escapes.js';
import type { Alphabet } from './alphabet.js';

const LATIN_1 = 819;
const HEAD = 256;
const EBCDIC_CHARACTERS = EBCDIC_TABLES[EBCDIC_US] ?? '';
const EBCDIC_BYTES = new Map([...EBCDIC_CHARACTERS].map((character, byte) => [character, byte]));
const ESCAPES = new RegExp(ESCAPE.source, 'g');
const STRAY_CONTROLS = /[\x01-\x06\x10-\x19\x1b-\x1f\x7f\ufffd]/g;
const STRAY_EBCDIC_CONTROLS = /[\x01-\x06\x10-\x19\x1b-\x1f\x7f-\x84\x86-\x9f]/g;

/**
 * A sample as text that is good enough to judge its layout, before its code page is known. It has one character for
 * each unit of the sample, so that records can be cut from it, and LF for every kind of new line.
 */
export function viewOf(sample: Buffer, { isEbcdic, ccsid = UTF_8 }: Alphabet): string {
  if (isEbcdic) return decoderFor(EBCDIC_US)(sample).replaceAll('\x85', '\n');
  if (unitOf(ccsid) > 1) {
    const text = decode(sample, ccsid).replaceAll('\ufeff', '');
    return text.replace(/[\x85\u2028\u2029]/g, '\n');
  }
  const text = sample.toString('latin1');
  if (isAscii(sample)) return text;
  if (ccsid === LATIN_1) return text.replaceAll('\x85', '\n');
  return text
    .replace(/\xc2\x85|\xe2\x80[\xa8\xa9]/g, '\n')
    .replaceAll('\xef\xbb\xbf', '')
    .replaceAll('\xc2\xa0', '  ');
}

/** The byte that a character of a view stands for. */
export function byteOf(character: string, { isEbcdic }: Alphabet): number {
  return isEbcdic ? (EBCDIC_BYTES.get(character) ?? 0) : character.charCodeAt(0);
}

export function withoutEscapes(view: string): string {
  return view.includes('\x1b') ? view.replace(ESCAPES, '') : view;
}

/** Text has few controls that no printer knows, where about one random byte in twelve is one. */
export function isBinary(view: string, { isEbcdic }: Alphabet): boolean {
  const text = withoutEscapes(view);
  const content = text.replaceAll('\0', '');
  if (content === '') return text !== '';
  const straysIn = (part: string): number => part.match(isEbcdic ? STRAY_EBCDIC_CONTROLS : STRAY_CONTROLS)?.length ?? 0;
  // Many binary files are a header of small numbers, and then text.
  const head = text.slice(0, HEAD);
  if (!isEbcdic && straysIn(head) >= 4 && head.split('\0').length > HEAD / 8) return true;
  const strays = straysIn(content);
  return strays > content.length * (strays >= 3 ? 0.03 : 0.25);
}
