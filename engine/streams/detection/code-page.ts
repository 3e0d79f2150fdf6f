// Which code page, once it is known whether a sample is EBCDIC.
import { isAscii, isUtf8 } from 'node:buffer';
import { decode, EBCDIC_US, isEbcdic, UTF_8, unitOf, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import { SHIFT_OUT } from '../../core/ccsid/double-byte.js';
import type { Hints } from '../format.js';
import type { Alphabet } from './alphabet.js';

export interface CodePage {
  ccsid: number;
  fallbackCcsid?: number;
  assumed?: string;
}

const NOT_SCS =
  'The data does not look like SCS. Leave out --from, or use CHGSPLFA FROMFMT(*AUTO), to have it detected.';
const CHANGE = 'Use --ccsid or CHGSPLFA CCSID to change that.';
/** Any but the characters that have the same byte in all the Latin EBCDIC code pages. */
const VARIANT = /[^\0-\x20\x7f-\x9fA-Za-z0-9+<=>%&*'(),_./:;?-]/;
const DOUBLE_BYTE_TEXT = /\x0e(?:[\x40-\xfe]{2})+\x0f/;
/** Japanese, Korean, and simplified and traditional Chinese. */
const DOUBLE_BYTE_GUESSES = [939, 933, 935, 937, 1399];
const DOS_US = 437;
const DOS_LATIN = 850;

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function ebcdicCodePage(text: Buffer, { defaultCcsid }: Hints, declared?: number): CodePage {
  if (defaultCcsid !== undefined && isEbcdic(defaultCcsid)) return { ccsid: defaultCcsid };
  if (text.includes(SHIFT_OUT) && DOUBLE_BYTE_TEXT.test(text.toString('latin1'))) {
    const misses = DOUBLE_BYTE_GUESSES.map((ccsid) => countOf(decode(text, ccsid), /[\ufffd\ue000-\uf8ff]/g));
    const ccsid = DOUBLE_BYTE_GUESSES[misses.indexOf(Math.min(...misses))] as number;
    return { ccsid, assumed: `CCSID ${ccsid} was assumed for the double-byte text. ${CHANGE}` };
  }
  if (declared !== undefined && isEbcdic(declared)) return { ccsid: declared };
  if (!VARIANT.test(decode(text, EBCDIC_US))) return { ccsid: EBCDIC_US };
  return { ccsid: EBCDIC_US, assumed: `EBCDIC CCSID ${EBCDIC_US} was assumed. ${CHANGE}` };
}

/** DOS programs draw lines with bytes that are capital letters in Windows, and have letters where it has none. */
function legacyGuess(text: Buffer): number {
  const bytes = text.toString('latin1');
  if (/\xc4{4}|\xcd{4}/.test(bytes)) return DOS_US;
  const inDos = countOf(bytes, /[\x81\x8d\x8f\x90]|[a-z][\x82-\x89\x8b\x94\xa2\xa4][a-z]/gi);
  return inDos > countOf(bytes, /[\xe0\xe2-\xff]/g) ? DOS_LATIN : WINDOWS_1252;
}

function asciiCodePage(text: Buffer, { defaultCcsid }: Hints): CodePage {
  const isUsable = defaultCcsid !== undefined && !isEbcdic(defaultCcsid) && unitOf(defaultCcsid) === 1;
  const queueCcsid = isUsable && defaultCcsid !== UTF_8 ? defaultCcsid : undefined;
  // The sample may be all ASCII and the rest not, so a line that is not UTF-8 has a second code page to go to.
  const unicode = { ccsid: UTF_8, fallbackCcsid: queueCcsid ?? WINDOWS_1252 };
  if (isAscii(text) || isUtf8(text) || defaultCcsid === UTF_8) return unicode;
  const decoded = text.toString('utf8');
  const bad = countOf(decoded, /\ufffd(?!$)/g);
  if (countOf(decoded, /[^\0-\x7f\ufffd]/g) >= Math.max(1, bad)) return unicode;
  if (queueCcsid) return { ccsid: queueCcsid };
  const ccsid = legacyGuess(text);
  return { ccsid, assumed: `The text is not UTF-8, so CCSID ${ccsid} was assumed. ${CHANGE}` };
}

/** `declared` is a code page that the data names. */
export function codePageOf(text: Buffer, alphabet: Alphabet, hints: Hints, declared?: number): CodePage {
  const { ccsid, isDoubtful } = alphabet;
  if (ccsid === undefined && isDoubtful) return { ccsid: EBCDIC_US, assumed: NOT_SCS };
  if (ccsid === undefined)
    return alphabet.isEbcdic ? ebcdicCodePage(text, hints, declared) : asciiCodePage(text, hints);
  const assumed = `The data does not look like CCSID ${ccsid}. Leave out --ccsid, or use CHGSPLFA CCSID(*AUTO), to have it detected.`;
  const fallbackCcsid = ccsid === UTF_8 && hints.ccsid === undefined ? WINDOWS_1252 : undefined;
  return { ccsid, fallbackCcsid, assumed: isDoubtful ? assumed : undefined };
}
