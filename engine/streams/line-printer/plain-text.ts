import { LONGEST_PIECE } from './pump.js';

const BLANK = 0x20;
const DELETE = 0x7f;
const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** Whether all four bytes are from BLANK to just below DELETE: any other sets a high bit in one of the two sums. */
const arePrintable = (word: number): boolean => (((word - BLANK * EACH_BYTE) | (word + EACH_BYTE)) & HIGH_BITS) === 0;

const translated = Buffer.alloc(LONGEST_PIECE);

/**
 * Finds and decodes printable ASCII, which nearly all text is, in one pass. It needs no cleaning and no measuring.
 * Call `trimmed` in the same step as `scan`, because all readers translate EBCDIC in one place.
 */
export class PlainText {
  private bytes: Buffer | undefined;
  private words: DataView | undefined;
  private start = 0;
  private end = 0;

  /** `ebcdic` gives the character code of each byte. */
  constructor(private readonly ebcdic: Uint16Array | undefined) {}

  /** Where the printable ASCII at `at` ends. `most` may be LONGEST_PIECE further on. */
  scan(bytes: Buffer, at: number, most: number): number {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.start = at;
    this.end = this.ebcdic ? translate(bytes, at, most, this.ebcdic) : asciiEnd(this.words as DataView, at, most);
    return this.end;
  }

  /** The text without the blanks at its end, if it is just what was scanned last. */
  trimmed(bytes: Buffer, at: number, end: number): string | undefined {
    if (bytes !== this.bytes || at !== this.start || end !== this.end) return undefined;
    const ascii = this.ebcdic ? translated : bytes;
    const first = this.ebcdic ? 0 : at;
    let last = first + end - at;
    while (last > first && ascii[last - 1] === BLANK) last--;
    return ascii.toString('latin1', first, last);
  }
}

function asciiEnd(words: DataView, at: number, most: number): number {
  let end = at;
  while (end + 4 <= most && arePrintable(words.getInt32(end, true))) end += 4;
  while (end < most && words.getUint8(end) >= BLANK && words.getUint8(end) < DELETE) end++;
  return end;
}

function translate(bytes: Buffer, at: number, most: number, codes: Uint16Array): number {
  for (let end = at; end < most; end++) {
    const code = codes[bytes[end] as number] as number;
    if (code < BLANK || code >= DELETE) return end;
    translated[end - at] = code;
  }
  return Math.max(at, most);
}
