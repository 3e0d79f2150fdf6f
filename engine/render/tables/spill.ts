import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Mask } from '../../core/encryption/mask.js';

/** Small enough that a batch is ordinary garbage, which is freed sooner than large objects are. */
const BATCH_CHARACTERS = 32 * 1024;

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
    const place = { offset: this.size, length: Buffer.byteLength(text) };
    writeFileSync(this.file, this.mask.apply(Buffer.from(text), place.offset));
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

/** A list that can be read many times, of which only the end is in memory. A column's type needs all its rows. */
export class Spill<Item> {
  count = 0;
  private readonly batches: Place[] = [];
  private recent: string[] = [];
  private characters = 0;

  constructor(private readonly scratch: Scratch) {}

  add(item: Item): void {
    const json = JSON.stringify(item);
    this.recent.push(json);
    this.count++;
    this.characters += json.length;
    if (this.characters < BATCH_CHARACTERS) return;
    this.batches.push(this.scratch.put(this.recent.join('\n')));
    this.recent = [];
    this.characters = 0;
  }

  *[Symbol.iterator](): Generator<Item> {
    for (const batch of this.batches) {
      for (const json of this.scratch.get(batch).split('\n')) yield JSON.parse(json) as Item;
    }
    for (const json of this.recent) yield JSON.parse(json) as Item;
  }
}
