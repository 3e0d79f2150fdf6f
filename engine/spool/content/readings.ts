import { readBytes } from '../../core/bytes.js';
import type { Cancel } from '../../core/clock.js';
import { Topic } from '../../core/events.js';
import { information, type Message, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import { checkOptions } from '../../streams/check-options.js';
import type { Hints, ReadOptions } from '../../streams/format.js';
import { detect } from '../../streams/formats.js';
import { storedBytes } from './chunks.js';
import { holdsSql } from './holders.js';
import { type IndexBatch, indexBytesTask, indexPages, indexTask } from './indexing.js';
import { checkPages } from './limits.js';
import { insertPageStarts, storedWarnings } from './page-index.js';
import type { Reading } from './stored-pages.js';
import { resourceFolderOf } from './stored-pages.js';
import type { Upload } from './upload.js';

/** Content that has been read through, and is ready to be stored with its page index. */
export interface PreparedReading {
  options: ReadOptions;
  pages: number;
  warnings: string[];
  /** Returns the reading's id. Call it, and `retain`, inside one transaction. */
  accept(): number;
}

/** What to tell someone about how a file was read. */
export function remarksOn({ options, warnings }: Pick<Reading, 'options' | 'warnings'>): Message[] {
  const assumptions = (options.assumed ?? []).map((text) => information('GBR2100', text));
  return [...assumptions, ...warnings.map((text) => warning('GBR0605', text))];
}

/** The work of reading content, in bytes. A small PDF can unpack to any size, and its library is slow to load. */
function costOf({ size }: Upload, { format }: ReadOptions): number {
  return format === 'pdf' ? Number.POSITIVE_INFINITY : size;
}

const PAGES_FREED_AT_A_TIME = 256;
const READINGS_FREED_AT_A_TIME = 100;

/** A reading lives as long as something holds it, and its content as long as it has a reading. */
export class Readings {
  /** Announced when a reading has gone. */
  readonly dropped = new Topic();
  private cancelShrink: Cancel | undefined;
  private keepers = 0;
  /** Readings that would have been freed but for `keepAll`. */
  private readonly spared = new Set<number>();

  constructor(private readonly site: Site) {}

  async prepare(content: Upload, hints: Hints, signal?: AbortSignal): Promise<PreparedReading> {
    return this.prepareAs(content, await detect(content.source, hints), signal, (pages) =>
      checkPages(this.site, pages),
    );
  }

  /** For content that Greenbar has made itself, and so need not detect. `check` hears the pages so far. */
  async prepareAs(
    content: Upload,
    options: ReadOptions,
    signal?: AbortSignal,
    check?: (pages: number) => void,
  ): Promise<PreparedReading> {
    checkOptions(options);
    const { db } = this.site;
    const { contentId } = content;
    const found = { options, pages: 0, warnings: [] as string[] };
    const insert = (content_id: number): number => {
      const warnings = storedWarnings(db, found.warnings);
      return db.insert('readings', { content_id, options: JSON.stringify(options), pages: found.pages, warnings });
    };
    const tally = (batch: IndexBatch): void => {
      found.pages += batch.starts.length;
      found.warnings = batch.warnings;
      check?.(found.pages);
    };
    if (contentId === undefined) {
      const batches: IndexBatch[] = [];
      for await (const batch of await this.indexSmall(content, options, signal)) {
        tally(batch);
        batches.push(batch);
      }
      const accept = (): number => {
        const id = insert(content.accept());
        insertPageStarts(
          db,
          id,
          1,
          batches.flatMap(({ starts }) => starts),
        );
        return id;
      };
      return Object.assign(found, { accept });
    }
    const id = await db.commit(() => insert(contentId));
    try {
      const batches = this.site
        .use(Workers)
        .run(indexTask, { contentId, options }, { bytes: costOf(content, options), signal });
      for await (const batch of batches) {
        await db.commit(() => this.append(id, batch));
        tally(batch);
      }
    } catch (error) {
      this.dropUnheld(id);
      throw error;
    }
    const accept = (): number => {
      content.accept();
      return id;
    };
    return Object.assign(found, { accept });
  }

  private async indexSmall(
    content: Upload,
    options: ReadOptions,
    signal?: AbortSignal,
  ): Promise<AsyncIterable<IndexBatch>> {
    if (costOf(content, options) === content.size)
      return indexPages(content.source, options, resourceFolderOf(this.site.db));
    const bytes = await readBytes(content.source, 0, content.size);
    return this.site.use(Workers).run(indexBytesTask, { bytes, options }, { signal });
  }

  /** Makes another reading of stored content. `use` runs in a transaction, and the reading stays if it is retained. */
  async reread<Result>(
    { contentId, size }: Reading,
    hints: Hints,
    signal: AbortSignal,
    use: (reading: PreparedReading) => Result,
  ): Promise<Result> {
    const { db } = this.site;
    const content = { size, contentId, source: storedBytes(db, contentId), accept: () => contentId, discard() {} };
    const reading = await this.prepare(content, hints, signal);
    try {
      return await db.commit(() => use(reading));
    } finally {
      this.dropUnheld(reading.accept());
    }
  }

  private dropUnheld(id: number): void {
    this.site.db.transaction(() => {
      this.retain(id);
      this.release(id);
    });
  }

  private append(id: number, { starts, warnings }: IndexBatch): void {
    const { db } = this.site;
    const sql = 'UPDATE readings SET pages = pages + ?, warnings = ? WHERE id = ? RETURNING pages';
    const first = (db.value<number>(sql, starts.length, storedWarnings(db, warnings), id) ?? 0) - starts.length + 1;
    insertPageStarts(db, id, first, starts);
  }

  /** Returns false if the reading is not there, which only damage can cause. */
  retain(id: number): boolean {
    return this.site.db.run('UPDATE readings SET holders = holders + 1 WHERE id = ?', id) > 0;
  }

  release(id: number): void {
    const { db } = this.site;
    db.transaction(() => {
      const holders = db.value<number>('UPDATE readings SET holders = holders - 1 WHERE id = ? RETURNING holders', id);
      if (holders !== 0) return;
      if (this.keepers > 0) db.afterCommit(() => this.spared.add(id));
      else this.freeIfUnheld(id);
    });
  }

  private freeIfUnheld(id: number): void {
    const { db } = this.site;
    const contentId = db.value<number>('DELETE FROM readings WHERE id = ? AND holders = 0 RETURNING content_id', id);
    if (contentId === undefined) return;
    db.afterCommit(() => this.dropped.announce());
    const sql =
      'DELETE FROM contents WHERE id = ? AND NOT EXISTS (SELECT 1 FROM readings WHERE content_id = contents.id)';
    db.run(sql, contentId);
    db.afterCommit(() => this.shrinkSoon(1000));
  }

  /** Frees no reading until the function that it returns is called, so that a save finds all that it has listed. */
  keepAll(): () => void {
    let isKeeping = true;
    this.keepers++;
    return () => {
      if (isKeeping && --this.keepers === 0) this.site.background('Freeing data', () => this.freeSpared());
      isKeeping = false;
    };
  }

  /** Stores a reading that nothing holds yet. Call it under `keepAll`, at whose end it goes unless it is retained. */
  adopt(reading: PreparedReading): number {
    const id = reading.accept();
    this.site.db.afterCommit(() => this.spared.add(id));
    return id;
  }

  private async freeSpared(): Promise<void> {
    const ids = [...this.spared];
    this.spared.clear();
    while (ids.length > 0) {
      const some = ids.splice(0, READINGS_FREED_AT_A_TIME);
      await this.site.db.commit(() => {
        for (const id of some) {
          if (this.keepers > 0) this.spared.add(id);
          else this.freeIfUnheld(id);
        }
      });
    }
  }

  /** Returns freed space to the file system in small steps, so that no one waits for it. */
  private shrinkSoon(delay: number): void {
    if (this.cancelShrink) return;
    this.cancelShrink = this.site.later('Freeing disk space', delay, () => {
      this.cancelShrink = undefined;
      if (this.site.db.shrink(PAGES_FREED_AT_A_TIME)) this.shrinkSoon(10);
    });
    if (!this.site.isServing) this.site.stopping.addEventListener('abort', () => this.shrinkNow(), { once: true });
  }

  /** A one-shot command has no later, so it frees its space as it closes. */
  private shrinkNow(): void {
    this.site.background('Freeing disk space', async () => {
      while (this.site.db.shrink(PAGES_FREED_AT_A_TIME));
    });
  }

  /** Drops what a crash left that was never accepted. */
  recover(): void {
    const { db } = this.site;
    db.transaction(() => {
      db.run('DELETE FROM contents WHERE NOT is_accepted');
      // A count that is wrong must not cost a file its data.
      const unheld = `SELECT id FROM readings WHERE holders = 0 AND id NOT IN (${holdsSql(db)})`;
      for (const { id } of db.all<{ id: number }>(unheld)) this.freeIfUnheld(id);
    });
  }
}
