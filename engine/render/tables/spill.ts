import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Mask } from '../../core/encryption/mask.js';
import { occurrences } from '../../core/text.js';

/** Small enough that a batch is ordinary garbage, which is freed sooner than large objects are. */
const BATCH_CHARACTERS = 56 * 1024;

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
  try {
    return openSync(join(folder, 'spill'), 'w+', 0o600);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

interface Place {
  offset: number;
  length: number;
}

/** The room for one conversion's lists. It is a masked file with no name, so no one can open it and a crash leaves nothing. */
export class Scratch {
  private file: number | undefined;
  private readonly mask = new Mask();
  private size = 0;
  private buffer = Buffer.alloc(0);

  put(text: string): Place {
    this.file ??= openNameless();
    const bytes = Buffer.from(text);
    const place = { offset: this.size, length: bytes.length };
    writeFileSync(this.file, this.mask.apply(bytes, place.offset));
    this.size += place.length;
    return place;
  }

  get({ offset, length }: Place): string {
    if (this.file === undefined) throw new Error('the scratch file is closed');
    if (this.buffer.length < length) this.buffer = Buffer.allocUnsafe(length * 2);
    const masked = this.buffer.subarray(0, readSync(this.file, this.buffer, 0, length, offset));
    return this.mask.apply(masked, offset).toString();
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

/** Items as lines of text. */
export interface Codec<Item> {
  encode(item: Item): string;
  decode(line: string): Item;
}

export function asJson<Item>(): Codec<Item> {
  return { encode: (item) => JSON.stringify(item), decode: (line) => JSON.parse(line) };
}

/** `split` leaves JavaScript for each line, and that takes longer than this does. */
function endedByTabs(line: string): string[] {
  const texts: string[] = [];
  for (let start = 0; start < line.length; ) {
    const end = line.indexOf('\t', start);
    texts.push(line.slice(start, end));
    start = end + 1;
  }
  return texts;
}

/** Each text ends in a tab, which is much faster than JSON. A list that would not come back from that is JSON. */
export const AS_TEXTS: Codec<string[]> = {
  encode(texts) {
    const joined = texts.join('\t');
    const isSafe = occurrences(joined, '\t') === texts.length - 1 && !joined.includes('\n');
    return isSafe ? `${joined}\t` : JSON.stringify(texts);
  },
  decode: (line) => (line.endsWith('\t') ? endedByTabs(line) : JSON.parse(line)),
};

/** A list that can be read many times, of which only the end is in memory. A column's type needs all its rows. */
export class Spill<Item> {
  count = 0;
  private readonly batches: Place[] = [];
  private recent: string[] = [];
  private characters = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly codec: Codec<Item>,
  ) {}

  add(item: Item): void {
    const line = this.codec.encode(item);
    this.recent.push(line);
    this.count++;
    this.characters += line.length;
    if (this.characters < BATCH_CHARACTERS) return;
    this.batches.push(this.scratch.put(this.recent.join('\n')));
    this.recent = [];
    this.characters = 0;
  }

  *[Symbol.iterator](): Generator<Item> {
    for (const batch of this.batches) {
      for (const line of this.scratch.get(batch).split('\n')) yield this.codec.decode(line);
    }
    for (const line of this.recent) yield this.codec.decode(line);
  }
}
