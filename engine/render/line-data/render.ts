import { decode, encode, UTF_8, unitOf } from '../../core/ccsid/ccsid.js';
import { counted, Failure } from '../../core/messages.js';
import { linesOf } from '../../core/page/lines.js';
import type { Page, Pages } from '../../core/page/model.js';
import type { Channels } from '../../streams/format.js';
import { fcfcRecords, prtctlRecords } from './records.js';

/** Text for another system to read. */
export interface LineDataSettings {
  control: 'none' | 'fcfc' | 'prtctl';
  channels?: Channels;
  ccsid: number;
  lineEnd: string;
  /** Records are padded to this length, and have no line ends. */
  recordLength?: number;
}

function recordsOf(page: Page, { control, channels }: LineDataSettings): string[] {
  if (control === 'fcfc') return fcfcRecords(page, channels);
  return control === 'prtctl' ? prtctlRecords(page) : linesOf(page).map(({ text }) => text);
}

function padded(record: string, length: number, ccsid: number, page: number): Buffer {
  const bytes = encode(record, ccsid);
  const needed = bytes.length / unitOf(ccsid);
  if (needed <= length) return Buffer.concat([bytes, encode(' '.repeat(length - needed), ccsid)]);
  throw new Failure('GBR2104', `A line on page ${page} needs a record length of ${needed}.`, {
    cause: `It would be cut short in records of ${length}. Nothing was copied.`,
    remedy: 'Give a larger RCDLEN.',
    keyword: 'RCDLEN',
  });
}

/** Counts the characters that a code page lacks. */
class Losses {
  private readonly isLacked = new Map<string, boolean>();
  private count = 0;
  private first = '';

  constructor(private readonly ccsid: number) {}

  check(text: string, page: number): void {
    const { ccsid, isLacked } = this;
    if (ccsid === UTF_8 || decode(encode(text, ccsid), ccsid) === text) return;
    for (const character of text) {
      if (!isLacked.has(character)) isLacked.set(character, decode(encode(character, ccsid), ccsid) !== character);
      if (!isLacked.get(character)) continue;
      this.count++;
      this.first ||= `"${character}" on page ${page}`;
    }
  }

  report(warn: (text: string) => void): void {
    if (this.count === 0) return;
    const lost = `${counted(this.count, 'character')} not in CCSID ${this.ccsid} replaced`;
    warn(`${lost}, such as ${this.first}. CCSID(1208) keeps them all.`);
  }
}

export async function* renderLineData(
  pages: Pages,
  settings: LineDataSettings,
  warn: (text: string) => void,
): AsyncGenerator<Buffer> {
  const { control, ccsid, lineEnd, recordLength } = settings;
  const losses = new Losses(ccsid);
  let number = 0;
  for await (const page of pages) {
    number++;
    const records = recordsOf(page, settings);
    const text = records.map((record) => record + lineEnd).join('');
    losses.check(text, number);
    if (recordLength) yield Buffer.concat(records.map((record) => padded(record, recordLength, ccsid, number)));
    else yield encode(control === 'none' && number > 1 ? `\f${text}` : text, ccsid);
  }
  losses.report(warn);
}
