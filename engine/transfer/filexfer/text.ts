// Lines of text to records and back. Nothing is cut or replaced: what does not fit stops the transfer.
import type { Context } from '../../cl/command.js';
import { decode, encode, streamDecoder, UTF_8, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import { Failure, warning } from '../../core/messages.js';
import { StreamFiles } from '../../files/stream-files.js';
import { unicodeCcsidOf } from '../../streams/detection/alphabet.js';
import { isFixed, type Layout, LONGEST_RECORD, type Records, roomIn } from './records.js';

/** Controls other than tab and form feed, and the mark of a byte that is no character. */
const NOT_TEXT = /[^\t\f\x20-\x7e\xa0-\ufffc\ufffe\uffff]/;
const END_OF_FILE_MARK = '\x1a';

export interface TextFile {
  path: string;
  ccsid: number;
}

export interface Line {
  number: number;
  text: string;
}

const codeOf = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

export function badLine(path: string, number: number, fault: string, remedy: string): Failure {
  return new Failure('GBR4003', `Line ${number} of ${path} ${fault}.`, {
    cause: 'Nothing is cut off or replaced on its way to the host, so the file was not sent.',
    remedy,
  });
}

/** UTF-8 with a stray byte is still UTF-8, and is refused at that line. As Windows-1252 its accents would be garbled. */
async function detectedCcsid(chunks: AsyncIterable<Buffer>): Promise<number> {
  const utf8 = new TextDecoder();
  let isFirst = true;
  let hasOtherBytes = false;
  for await (const chunk of chunks) {
    const unicode = isFirst ? unicodeCcsidOf(chunk) : undefined;
    if (unicode) return unicode;
    const text = utf8.decode(chunk, { stream: true });
    if (/[\x80-\ufffc]/.test(text)) return UTF_8;
    hasOtherBytes ||= text.includes('\ufffd');
    isFirst = false;
  }
  return hasOtherBytes || utf8.decode() ? WINDOWS_1252 : UTF_8;
}

/** Settles which code page a stream file is in, and says so if that is a guess. */
export async function textFile(path: string, given: number | '*AUTO', { site, say }: Context): Promise<TextFile> {
  if (given !== '*AUTO') return { path, ccsid: given };
  const ccsid = await detectedCcsid(site.use(StreamFiles).read(path));
  if (ccsid === WINDOWS_1252) {
    const help = {
      cause: 'Nothing in a file says which code page it has.',
      remedy: 'If it is another, give STMFCCSID.',
    };
    say(warning('GBR4004', `${path} is not Unicode, and is read as Windows-1252.`, help));
  }
  return { path, ccsid };
}

export function withoutTrailingBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

/** The lines of a file, however they end. */
export async function* linesOf({ path, ccsid }: TextFile, { site, signal }: Context): AsyncGenerator<Line[]> {
  const decoder = streamDecoder(ccsid);
  let count = 0;
  const checked = (text: string): Line => {
    const odd = NOT_TEXT.exec(text)?.[0];
    count++;
    // A Mac writes an accent apart from its letter, and no EBCDIC code page has one on its own.
    if (!odd) return { number: count, text: text.normalize('NFC') };
    const fault = odd === '\ufffd' ? `is not text in CCSID ${ccsid}` : `has the control character ${codeOf(odd)}`;
    throw badLine(path, count, fault, 'Correct the file, give its STMFCCSID, or send it with DATA(*BINARY).');
  };
  let rest = '';
  for await (const chunk of site.use(StreamFiles).read(path)) {
    signal.throwIfAborted();
    // A CR at the very end stays, since its LF may be in the next chunk.
    const lines = (rest + decoder.write(chunk)).split(/\r*\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield lines.map(checked);
    if (rest.length > 2 * LONGEST_RECORD)
      throw badLine(path, count + 1, 'is longer than any record', 'If it is not text, give DATA(*BINARY).');
  }
  rest += decoder.end() ?? '';
  if (rest.endsWith(END_OF_FILE_MARK)) rest = rest.slice(0, -1);
  if (rest) yield [checked(rest.replace(/\r$/, ''))];
}

export function encodedLine({ number, text }: Line, path: string, ccsid: number): Buffer {
  const bytes = encode(text, ccsid);
  if (decode(bytes, ccsid) === text) return bytes;
  const lacking = [...text].find((character) => decode(encode(character, ccsid), ccsid) !== character) ?? '';
  const fault = `has ${lacking} (${codeOf(lacking)}), which CCSID ${ccsid} lacks`;
  throw badLine(path, number, fault, 'Give the CCSID that has it, such as 1140 for the euro sign, or change the text.');
}

export async function* recordsOfText(file: TextFile, layout: Layout, ccsid: number, context: Context): Records {
  const blank = encode(' ', ccsid);
  const room = roomIn(layout);
  const recordOf = ({ number, text }: Line): Buffer => {
    const bytes = encodedLine({ number, text: withoutTrailingBlanks(text) }, file.path, ccsid);
    if (bytes.length > room) {
      const needed = bytes.length + layout.length - room;
      const fault = `has ${bytes.length} bytes, and a record holds ${room}`;
      throw badLine(file.path, number, fault, `It needs LRECL(${needed}) or more.`);
    }
    // Many programs cannot read a variable record that has no data.
    const record = Buffer.alloc(isFixed(layout) ? room : Math.max(1, bytes.length), blank);
    bytes.copy(record);
    return record;
  };
  for await (const lines of linesOf(file, context)) yield lines.map(recordOf);
}

/** One line for each record, ended by LF. */
export async function* textOfRecords(records: Records, name: string, from: number, to: number): AsyncGenerator<Buffer> {
  let count = 0;
  const refusal = (fault: string, remedy: string): Failure =>
    new Failure('GBR4005', `Record ${count} of ${name} ${fault}.`, {
      cause: 'As a line of text it would not be what the host has, so nothing was written.',
      remedy,
    });
  const lineOf = (record: Buffer): Buffer => {
    count++;
    const text = withoutTrailingBlanks(decode(record, from));
    if (NOT_TEXT.test(text))
      throw refusal(`is not text in CCSID ${from}`, 'Packed and binary fields need DATA(*BINARY).');
    const bytes = encode(`${text}\n`, to);
    if (to === UTF_8 || decode(bytes, to) === `${text}\n`) return bytes;
    throw refusal(`has a character that CCSID ${to} lacks`, 'Leave STMFCCSID out, for UTF-8.');
  };
  for await (const batch of records) yield Buffer.concat(batch.map(lineOf));
}
