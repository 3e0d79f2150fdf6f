import type { Bytes } from '../../core/atomic-file.js';
import type { Site } from '../../core/site.js';
import { Readings } from '../../spool/content/readings.js';
import { type Upload, upload } from '../../spool/content/upload.js';
import type { Part } from './message.js';

type Description = Omit<Part, 'readingId' | 'size'>;

/** The parts of a message that is being made. They are taken now, so that the mail outlives what it was made from. */
export class StagedParts {
  private readonly uploads: Upload[] = [];
  private readonly staged: (() => Part)[] = [];

  constructor(
    private readonly site: Site,
    private readonly signal: AbortSignal,
  ) {}

  /** Whatever `work` has not accepted when it ends is dropped. */
  static async during<Result>(
    site: Site,
    signal: AbortSignal,
    work: (parts: StagedParts) => Promise<Result>,
  ): Promise<Result> {
    const parts = new StagedParts(site, signal);
    try {
      return await work(parts);
    } finally {
      for (const content of parts.uploads) content.discard();
    }
  }

  async add(description: Description, bytes: Bytes): Promise<void> {
    const content = await upload(this.site.db, bytes);
    this.uploads.push(content);
    const reading = await this.site.use(Readings).prepare(content, { format: 'raw' }, this.signal);
    this.staged.push(() => ({ ...description, size: content.size, readingId: reading.accept() }));
  }

  /** Call it once, in the transaction that puts the message in the outbox. */
  accept(): Part[] {
    return this.staged.map((accept) => accept());
  }
}
