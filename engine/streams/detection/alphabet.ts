// The first question about a sample: is it EBCDIC, wide Unicode, or something that has ASCII at its base?
import { isAscii } from 'node:buffer';
import { isEbcdic, UTF_8, UTF_16BE, UTF_16LE, UTF_32BE, UTF_32LE, unitOf } from '../../core/ccsid/ccsid.js';
import { occurrences } from '../../core/text.js';
import type { Hints } from '../format.js';
import { CODE } from '../scs/controls.js';
import type { ScsProfile } from '../scs/profile.js';

/** What the bytes of a sample are, as far as that can be told before it is cut into records. */
export interface Alphabet {
  isEbcdic: boolean;
  /** When it was given, or the data leaves no doubt. */
  ccsid?: number;
  /** The data does not look like the CCSID or the format that was given. */
  isDoubtful?: boolean;
}

/** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
const MARKS: [string, number][] = [
  ['efbbbf', UTF_8],
  ['fffe0000', UTF_32LE],
  ['0000feff', UTF_32BE],
  ['fffe', UTF_16LE],
  ['feff', UTF_16BE],
];
const ENOUGH = 8192;

function markedCcsid(sample: Buffer): number | undefined {
  if (sample[0] !== 0 && (sample[0] ?? 0) < 0xef) return undefined;
  const start = sample.toString('hex', 0, 4);
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

const isSeparator = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d;

/** UTF-16 or UTF-32 that has no mark. In any script its blanks and line ends are padded with zero bytes. */
function unmarkedWideCcsid(whole: Buffer): number | undefined {
  const sample = whole.subarray(0, ENOUGH);
  if (!sample.includes(0)) return undefined;
  const separatorBytes = sample.filter(isSeparator).length;
  const candidates = [
    { ccsid: UTF_32LE, unit: 4, read: (at: number) => sample.readUInt32LE(at) },
    { ccsid: UTF_32BE, unit: 4, read: (at: number) => sample.readUInt32BE(at) },
    { ccsid: UTF_16LE, unit: 2, read: (at: number) => sample.readUInt16LE(at) },
    { ccsid: UTF_16BE, unit: 2, read: (at: number) => sample.readUInt16BE(at) },
  ];
  let best: { ccsid: number; ascii: number } | undefined;
  for (const { ccsid, unit, read } of candidates) {
    const codes = Array.from({ length: Math.floor(sample.length / unit) }, (_, index) => read(index * unit));
    if (codes.some((code) => code > 0x10ffff)) continue;
    const separators = codes.filter(isSeparator).length;
    const ascii = separators + codes.filter((code) => code > 0x20 && code < 0x7f).length;
    const isLikely = ascii > 0.6 * codes.length || (separators >= 2 && separators >= separatorBytes / 2);
    if (isLikely && ascii > (best?.ascii ?? 0)) best = { ccsid, ascii };
  }
  return best?.ccsid;
}

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** It stops at the match that settles it. `pattern` is a global one that has not been used. */
function hasMoreThan(count: number, text: string, pattern: RegExp): boolean {
  for (let found = 1; pattern.test(text); found++) {
    if (found > count) return true;
  }
  return false;
}

const DOUBLE_BYTE_TEXT = /\x0e(?:[\x40-\xfe]{2})+\x0f/g;
const EBCDIC_LETTERS = /[\x81-\x89\x91-\x99\xa2-\xa9\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]/g;
/** Without those that are EBCDIC's punctuation. */
const ASCII_LETTERS = /[0-9A-IQ-Yb-ip-x]/g;

/** Blanks and line ends decide, because letters of other scripts are high bytes in ASCII's code pages too. */
function looksLikeEbcdic(whole: Buffer): boolean {
  const sample = whole.subarray(0, ENOUGH);
  const start = sample.toString('latin1');
  const text = start.includes('\x0e') ? start.replace(DOUBLE_BYTE_TEXT, '\x40\xc1') : start;
  const separators = occurrences(text, '\x15') + occurrences(text, '\x40');
  if (hasMoreThan(separators / 5, text, /[ \n]/g)) return false;
  const lead = countOf(text, EBCDIC_LETTERS) - countOf(text, ASCII_LETTERS);
  // Greek, Cyrillic and katakana in EBCDIC have many bytes that are letters in ASCII.
  if (/\x15|@@@@/.test(text)) return lead + 5 * separators > 0;
  const isUnicode = text === start && countOf(sample.toString('utf8'), /\ufffd/g) <= sample.length / 100;
  return !isUnicode && lead + 2 * countOf(text, /\x40/g) > 0;
}

/** Only one of the controls that can open SCS has no byte above ASCII, so plain text need not be read as SCS. */
function opensAsScs(sample: Buffer, scs: () => ScsProfile): boolean {
  return (!isAscii(sample) || sample.includes(CODE.asciiTransparent)) && scs().opensWithControl;
}

function seemsEbcdic(sample: Buffer, scs: () => ScsProfile): boolean {
  if (opensAsScs(sample, scs) && scs().controls > 1) return true;
  return looksLikeEbcdic(sample) || (!isAscii(sample) && scs().controls > 0 && looksLikeEbcdic(scs().text));
}

/** The CCSID of text that a byte-order mark, or its zero bytes, show to be Unicode. */
export function unicodeCcsidOf(sample: Buffer): number | undefined {
  return markedCcsid(sample) ?? unmarkedWideCcsid(sample);
}

export function alphabetOf(sample: Buffer, { format, ccsid }: Hints, scs: () => ScsProfile): Alphabet {
  const unicode = markedCcsid(sample) ?? (opensAsScs(sample, scs) ? undefined : unmarkedWideCcsid(sample));
  if (ccsid === undefined) {
    if (format === 'scs') return { isEbcdic: true, isDoubtful: sample.length >= 8 && !seemsEbcdic(sample, scs) };
    return { ccsid: unicode, isEbcdic: unicode === undefined && seemsEbcdic(sample, scs) };
  }
  // People say 1200 for UTF-16 of either byte order.
  if (unicode !== undefined && unitOf(ccsid) > 1 && unitOf(unicode) === unitOf(ccsid)) {
    return { ccsid: unicode, isEbcdic: false };
  }
  const isOtherKind = sample.length >= 8 && seemsEbcdic(sample, scs) !== isEbcdic(ccsid);
  return { ccsid, isEbcdic: isEbcdic(ccsid), isDoubtful: unicode === undefined ? isOtherKind : unicode !== ccsid };
}
