import { isUtf8 } from 'node:buffer';
import { decode, decoderFor, encode, isEbcdic, UTF_8, UTF_16BE, UTF_32BE, unitOf } from '../../core/ccsid/ccsid.js';
import { isSimple, printable } from '../../core/text.js';
import type { ReadOptions } from '../format.js';
import type { Oddities, Oddity } from './oddities.js';
import { PlainText } from './plain-text.js';
import { LONGEST_PIECE } from './pump.js';

export const LINE_FEED = 0x0a;
export const FIRST_TEXT_CODE = 0x20;
const NEXT_LINE = 0x85;
const LATIN_1 = 819;
const UNICODE_LINE_ENDS = [NEXT_LINE, 0x2028, 0x2029];
const UTF_8_LINE_ENDS = UNICODE_LINE_ENDS.map((code) => Buffer.from(String.fromCharCode(code)));
/** Stands for the EBCDIC controls that ASCII has no code for. */
const OTHER_CONTROL = 0x01;
const ACCENTED = /\P{M}\p{M}+/gu;
const PLAIN = /^[\x20-\x7e]*$/;
/** Any no-break space but one that parts the thousands of a number. */
const NO_BREAK_BLANK = /(?<!\d)\xa0|\xa0(?!\d{3}(?!\d))/g;
const UTF_8_OR_NOT =
  /([\0-\x7f]+|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** UTF-8 into which someone has typed in another code page. A line with no good UTF-8 is all in that one. */
function decodeMixture(bytes: Buffer, ccsid: number): string {
  if (!/[^\0-\x7f\ufffd]/.test(bytes.toString('utf8'))) return decode(bytes, ccsid);
  return bytes
    .toString('latin1')
    .replace(UTF_8_OR_NOT, (part, utf8?: string) => decode(Buffer.from(part, 'latin1'), utf8 ? UTF_8 : ccsid));
}

function startsWith(bytes: Buffer, at: number, start: Buffer): boolean {
  return bytes[at] === start[0] && start.every((byte, index) => bytes[at + index] === byte);
}

function ebcdicCodes(ccsid: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    const code = decoderFor(ccsid)(Buffer.of(byte)).charCodeAt(0);
    if (code === NEXT_LINE) return LINE_FEED;
    return byte < 0x40 && code >= FIRST_TEXT_CODE ? OTHER_CONTROL : code;
  });
}

const codeTables = new Map<number, Uint16Array>();
const UTF_8_MARK = encode('\ufeff', UTF_8);

/** Tells text from controls in the bytes of any code page, so that a reader can keep to byte offsets. */
export class Characters {
  readonly unit: number;
  readonly isEbcdic: boolean;
  private readonly plain: PlainText;
  private readonly ccsid: number;
  private readonly fallbackCcsid: number | undefined;
  private readonly decoder: (bytes: Buffer) => string;
  private readonly ebcdic: Uint16Array | undefined;
  private readonly mark: Buffer | undefined;
  private readonly undecodable: Oddity;
  private readonly otherwiseDecoded: Oddity;

  constructor(
    { ccsid, fallbackCcsid }: ReadOptions,
    private readonly oddities: Oddities,
  ) {
    this.ccsid = ccsid;
    this.fallbackCcsid = fallbackCcsid;
    this.unit = unitOf(ccsid);
    this.decoder = decoderFor(ccsid);
    this.isEbcdic = isEbcdic(ccsid);
    if (this.isEbcdic && !codeTables.has(ccsid)) codeTables.set(ccsid, ebcdicCodes(ccsid));
    this.ebcdic = codeTables.get(ccsid);
    this.plain = new PlainText(this.ebcdic);
    if (ccsid === UTF_8) this.mark = UTF_8_MARK;
    else if (this.unit > 1) this.mark = encode('\ufeff', ccsid);
    const remedy = 'Use --ccsid or CHGSPLFA CCSID to name the right code page.';
    this.undecodable = { noun: 'place', outcome: `with bytes that are no character in CCSID ${ccsid}`, remedy };
    this.otherwiseDecoded = {
      noun: 'line',
      outcome: `with bytes that are not UTF-8, taken as CCSID ${fallbackCcsid}`,
      remedy,
    };
  }

  /** A control's ASCII code, with every kind of new line as LINE_FEED. Text gives FIRST_TEXT_CODE or more. */
  codeAt(bytes: Buffer, at: number): number {
    if (this.unit > 1) return this.wideCodeAt(bytes, at);
    const byte = bytes[at] ?? 0;
    if (this.ebcdic) return this.ebcdic[byte] ?? 0;
    if (byte < NEXT_LINE) return byte;
    const endsLine = this.ccsid === LATIN_1 ? byte === NEXT_LINE : this.lengthAt(bytes, at) > 1;
    return endsLine ? LINE_FEED : byte;
  }

  private wideCodeAt(bytes: Buffer, at: number): number {
    if (at + this.unit > bytes.length) return 0xfffd;
    const isBigEndian = this.ccsid === UTF_16BE || this.ccsid === UTF_32BE;
    const code = isBigEndian ? bytes.readUIntBE(at, this.unit) : bytes.readUIntLE(at, this.unit);
    return UNICODE_LINE_ENDS.includes(code) ? LINE_FEED : code;
  }

  /** How many bytes the control at `at` fills. */
  lengthAt(bytes: Buffer, at: number): number {
    if (this.ccsid !== UTF_8 || (bytes[at] !== 0xc2 && bytes[at] !== 0xe2)) return this.unit;
    return UTF_8_LINE_ENDS.find((end) => startsWith(bytes, at, end))?.length ?? 1;
  }

  /** The length of the byte-order mark at `at`, or 0. */
  markAt(bytes: Buffer, at: number): number {
    return this.mark && startsWith(bytes, at, this.mark) ? this.mark.length : 0;
  }

  /** Where the text at `at` ends: at a control, at `limit`, or between two characters when it is very long. */
  textEnd(bytes: Buffer, at: number, limit: number): number {
    const most = Math.min(limit, at + LONGEST_PIECE);
    let end = this.unit === 1 ? this.plain.scan(bytes, at, most) : at;
    if (this.ebcdic) {
      while (end < most && (bytes[end] as number) >= 0x40) end++;
    } else {
      while (end < most && this.codeAt(bytes, end) >= FIRST_TEXT_CODE) end += this.unit;
    }
    return end < most || most === limit ? Math.min(end, limit) : this.characterEnd(bytes, end, limit);
  }

  /** Moves `end` on, if it is in the middle of a character. */
  characterEnd(bytes: Buffer, end: number, limit: number): number {
    if (this.unit === 2 && (this.codeAt(bytes, end) & 0xfc00) === 0xdc00) return Math.min(limit, end + 2);
    if (this.ccsid !== UTF_8) return end;
    let whole = end;
    while (whole < Math.min(limit, end + 3) && ((bytes[whole] ?? 0) & 0xc0) === 0x80) whole++;
    return whole;
  }

  isBlank(bytes: Buffer): boolean {
    return this.decoder(bytes).trim() === '';
  }

  /** What `textEnd` has just found, without the blanks at its end, if it is all printable ASCII. */
  plainText(bytes: Buffer, at: number, end: number): string | undefined {
    return this.plain.trimmed(bytes, at, end);
  }

  /** Text that holds no controls, made fit to print. `offset` is where it is in the stream. */
  text(bytes: Buffer, offset: number): string {
    let text = this.decoder(bytes);
    if (PLAIN.test(text)) return text;
    if (text.includes('\ufffd') && !(this.ccsid === UTF_8 && isUtf8(bytes))) {
      if (this.fallbackCcsid) text = decodeMixture(bytes, this.fallbackCcsid);
      this.oddities.note(this.fallbackCcsid ? this.otherwiseDecoded : this.undecodable, offset);
    }
    // Text that was pasted from a web page has no-break spaces for blanks, and must still be found.
    if (!this.ebcdic) text = text.replace(NO_BREAK_BLANK, ' ');
    if (isSimple(text)) return text;
    // Only accents are composed: NFC would also change ideographs that double-byte code pages keep apart.
    return printable(text).replace(ACCENTED, (accented) => accented.normalize('NFC'));
  }

  noteUndecodable(offset: number): void {
    this.oddities.note(this.undecodable, offset);
  }
}
