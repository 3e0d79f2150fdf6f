import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import type { SavedData, SavedItem } from './manifest.js';
import { readDataTask, readManifestTask, type SetAddress, type SetFacts } from './read-tasks.js';

export interface SetContents extends SetFacts {
  items: SavedItem[];
}

/** Reads one save set, off the main thread. It holds nothing open between calls, and checks no authority. */
export class OpenedSet {
  constructor(
    private readonly site: Site,
    private readonly address: SetAddress,
    readonly signal?: AbortSignal,
    /** False for a set that a user could have written. */
    private readonly isBelieved = true,
  ) {}

  /** How messages name it. */
  get name(): string {
    return this.address.name;
  }

  /** The set's facts, and then its items in batches, for a caller who need not hold them all. */
  async *parts({ verifies = false } = {}): AsyncGenerator<SetFacts | SavedItem[]> {
    const input = { address: this.address, verifies };
    for await (const part of this.site.use(Workers).run(readManifestTask, input, { signal: this.signal })) {
      if (this.isBelieved || Array.isArray(part)) yield part;
      // It counts as a site of its own. Its files could otherwise take the ids of others, and with them their trails,
      // their words in the index and their recalled pages.
      else yield { ...part, header: { ...part.header, siteId: `${part.header.siteId} in ${this.name}` } };
    }
  }

  /** Reads only the start of the manifest. */
  async facts(): Promise<SetFacts> {
    for await (const part of this.parts()) if (!Array.isArray(part)) return part;
    throw new Error(`${this.name} gave no header`);
  }

  /** Throws unless every byte of the set matches its manifest. */
  async verify(): Promise<void> {
    for await (const _ of this.parts({ verifies: true }));
  }

  /** What the manifest says. With `verifies`, every byte of the set has been checked against it. */
  async contents(options: { verifies?: boolean } = {}): Promise<SetContents> {
    const items: SavedItem[] = [];
    let facts: SetFacts | undefined;
    for await (const part of this.parts(options)) {
      if (Array.isArray(part)) items.push(...part);
      else facts = part;
    }
    return { ...(facts as SetFacts), items };
  }

  /**
   * The bytes of some members in turn, fetching no others. Each stream throws before it ends unless it matches its
   * checksum, so keep nothing of one until it has ended.
   */
  async *read(wanted: readonly SavedData[]): AsyncGenerator<{ data: SavedData; bytes: AsyncIterable<Uint8Array> }> {
    const input = { address: this.address, wanted: [...wanted] };
    const pieces = this.site.use(Workers).run(readDataTask, input, { signal: this.signal });
    try {
      for (const data of wanted) {
        let isChecked = false;
        const bytes = async function* (): AsyncGenerator<Uint8Array> {
          while (!isChecked) {
            const { value, done } = await pieces.next();
            if (done) throw new Error(`${data.entry} was read again after a failure`);
            if (value === 'checked') isChecked = true;
            else yield value;
          }
        };
        yield { data, bytes: bytes() };
        // What the caller left unread.
        for await (const _ of bytes());
      }
    } finally {
      await pieces.return(undefined);
    }
  }

  /** For members that are small enough to hold. By entry. */
  async texts(wanted: readonly SavedData[]): Promise<Map<string, string>> {
    const texts = new Map<string, string>();
    for await (const { data, bytes } of this.read(wanted)) {
      const pieces: Uint8Array[] = [];
      for await (const piece of bytes) pieces.push(piece);
      texts.set(data.entry, Buffer.concat(pieces).toString());
    }
    return texts;
  }
}
