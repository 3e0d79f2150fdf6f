import type { Context } from '../../cl/command.js';
import { information, type Message } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import { Readings } from '../../spool/content/readings.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { indexState } from './index-state.js';
import { IndexWork } from './index-work.js';
import { type KeptHit, keptWordsTask } from './query-tasks.js';
import { isLookedUpWhole } from './spelling.js';

/** Brings an archived file back from its volume, and calls `KeptWords.keep` for it again. */
export type Reread = (key: number, context: Context) => Promise<void>;

/** Keeps the words of archived files in the index after their data has gone. A key is the catalog's id of a file. */
export class KeptWords {
  /** The archive sets it in its `connect`. RBLSCHIDX calls it for words that a rebuild of the index has lost. */
  reread: Reread | undefined;
  /** The archive sets this too: the keys of files whose words were never kept here, as in a catalog that was rebuilt. */
  neverKept: () => number[] = () => [];

  constructor(private readonly site: Site) {}

  /** Call it while the reading is still held. It holds the reading itself until the words are in the index. */
  keep(key: number, { readingId, first, count }: PageSpan): void {
    const { db } = this.site;
    db.transaction(() => {
      const isWaiting = db.get('SELECT 1 FROM index_work WHERE reading_id = ?', readingId) !== undefined;
      if (isWaiting) this.site.use(Readings).retain(readingId);
      this.forget(key);
      const held = isWaiting ? readingId : null;
      db.insert('kept_words', { key, words_id: readingId, first_page: first, pages: count, held_reading_id: held });
    });
  }

  /** For a file that leaves the catalog. */
  forget(key: number): void {
    const { db } = this.site;
    db.transaction(() => {
      const sql = 'DELETE FROM kept_words WHERE key = ? RETURNING words_id AS id, held_reading_id AS held';
      const kept = db.get<{ id: number; held: number | null }>(sql, key);
      if (!kept) return;
      if (kept.held !== null) this.site.use(Readings).release(kept.held);
      if (!db.get('SELECT 1 FROM readings WHERE id = ?', kept.id)) this.site.use(IndexWork).add(kept.id);
    });
  }

  /**
   * For each key whose file has all the words on one page: the first such page, and the last of those in a row.
   * No page is read, so a phrase counts as its words. It checks no authority: show only what the user may read.
   */
  async find(words: readonly string[], signal: AbortSignal): Promise<Map<number, KeptHit>> {
    let hits: [number, KeptHit][] = [];
    if (!this.site.db.get('SELECT 1 FROM kept_words')) return new Map();
    for await (hits of this.site.use(Workers).run(keptWordsTask, words, { signal }));
    return new Map(hits);
  }

  /** Says so if `find` cannot answer for one of the words, and there are files that it might have found. */
  remarkOn(words: readonly string[]): Message | undefined {
    const { db } = this.site;
    const spelling = indexState(db)?.spelling;
    const word = spelling && words.find((each) => !isLookedUpWhole(spelling, each));
    if (!word || !db.get('SELECT 1 FROM kept_words')) return undefined;
    return information('GBR3452', `The pages of archived files were not searched for ${word}.`, {
      cause: 'The index has only whole words, and their starts unless it is encrypted.',
      remedy: 'Type the whole word.',
    });
  }

  /** The keys of the files whose words the index lacks. */
  lost(): number[] {
    const lost = this.site.db.all<{ key: number }>('SELECT key FROM kept_words WHERE is_lost');
    return [...lost.map(({ key }) => key), ...this.neverKept()];
  }

  /** Whether some file's data stays here only because its words are not in the index yet. */
  get isHolding(): boolean {
    return this.site.db.get('SELECT 1 FROM kept_words WHERE held_reading_id IS NOT NULL') !== undefined;
  }

  /** For a reading that has been indexed. */
  letGo(readingId: number): void {
    const held = this.site.db.run('UPDATE kept_words SET held_reading_id = NULL WHERE held_reading_id = ?', readingId);
    for (let count = 0; count < held; count++) this.site.use(Readings).release(readingId);
  }

  /** For an index that starts afresh: words whose data is still here will be read again, and the rest are lost. */
  startAfresh(): void {
    const { db } = this.site;
    db.run('UPDATE kept_words SET is_lost = words_id NOT IN (SELECT id FROM readings)');
    const sql = `UPDATE kept_words SET held_reading_id = words_id
      WHERE NOT is_lost AND held_reading_id IS NULL RETURNING words_id AS id`;
    for (const { id } of db.all<{ id: number }>(sql)) this.site.use(Readings).retain(id);
  }
}
