import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const BATCH_CHARACTERS = 256 * 1024;

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
  try {
    return openSync(join(folder, 'spill'), 'w+', 0o600);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The room for one conversion's lists. It is a file with no name, so no one can open it and a crash leaves nothing. */
export class Scratch {
  private file: number | undefined;
  private size = 0;

  /** Stores text, and returns the way to get it back. */
  put(text: string): () => string {
    this.file ??= openNameless();
    const bytes = Buffer.from(text);
    writeFileSync(this.file, bytes);
    const place = { file: this.file, offset: this.size, length: bytes.length };
    this.size += bytes.length;
    return readerOf(place);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

function readerOf({ file, offset, length }: { file: number; offset: number; length: number }): () => string {
  return () => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString('utf8', 0, readSync(file, bytes, 0, length, offset));
  };
}

/** A list that can be read many times, of which only the end is in memory. A column's type needs all its rows. */
export class Spill<Item> {
  count = 0;
  private readonly batches: (() => string)[] = [];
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
      for (const json of batch().split('\n')) yield JSON.parse(json) as Item;
    }
    for (const json of this.recent) yield JSON.parse(json) as Item;
  }
}
