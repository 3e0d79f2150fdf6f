// The first question about a sample: is it EBCDIC, wide Unicode, or something that has ASCII at its base?
import { isAscii, isUtf8 } from 'node:buffer';
import { UTF_8, UTF_16BE, UTF_16LE, UTF_32BE, UTF_32LE } from '../../core/ccsid/ccsid.js';
import { SHIFT_IN, SHIFT_OUT } from '../../core/ccsid/double-byte.js';

/** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
const MARKS: [string, number][] = [
  ['efbbbf', UTF_8],
  ['fffe0000', UTF_32LE],
  ['0000feff', UTF_32BE],
  ['fffe', UTF_16LE],
  ['feff', UTF_16BE],
];
const ENOUGH = 8192;

export function markedCcsid(sample: Buffer): number | undefined {
  const start = sample.toString('hex', 0, 4);
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

const isSeparator = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d;

/** UTF-16 or UTF-32 that has no mark. In any script its blanks and line ends are padded with zero bytes. */
export function unmarkedWideCcsid(whole: Buffer): number | undefined {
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

/** What each byte says: above 0 for EBCDIC, below for ASCII. Blanks and line ends say the most. */
const LEANINGS = Int8Array.from({ length: 256 }, (_, byte) => {
  if (byte === 0x40 || byte === 0x15) return 10;
  if (byte === 0x20 || byte === 0x0a) return -10;
  const digit = byte & 0x0f;
  if (byte > 0x80) return byte >> 4 !== 0xb && digit <= 9 && (digit > 0 || byte === 0xf0) ? 1 : 0;
  // The ASCII letters that are left out are EBCDIC's punctuation.
  return /[0-9A-IQ-Yb-ip-x]/.test(String.fromCharCode(byte)) ? -1 : 0;
});

export function looksLikeEbcdic(whole: Buffer): boolean {
  const sample = whole.subarray(0, ENOUGH);
  const hasEbcdicControls = sample.includes(0x15) || sample.includes(SHIFT_OUT);
  if (isAscii(sample) && !hasEbcdicControls)
    return sample.length >= 80 && sample.every((byte) => byte >= 0x40) && sample.includes('@@@@');
  if (!hasEbcdicControls && isUtf8(sample)) return false;
  let leaning = 0;
  for (let at = 0; at < sample.length; at++) {
    const shiftIn = sample[at] === SHIFT_OUT ? sample.indexOf(SHIFT_IN, at) : -1;
    if (shiftIn > at + 1 && sample.subarray(at + 1, shiftIn).every((byte) => byte >= 0x40)) {
      leaning += 10;
      at = shiftIn;
    } else {
      leaning += LEANINGS[sample[at] as number] as number;
    }
  }
  return leaning > 0;
}
