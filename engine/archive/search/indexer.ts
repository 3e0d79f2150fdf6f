import { randomBytes, randomUUID } from 'node:crypto';
import { backOff, type Cancel } from '../../core/clock.js';
import { keysOf } from '../../core/encryption/keyring.js';
import { Topic } from '../../core/events.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Turns } from '../../core/turns.js';
import { Workers } from '../../core/workers/pool.js';
import { isDiskTight } from '../../spool/desk/bin/limits.js';
import { removeIndexFile } from './index-file.js';
import { indexState, WORD_KEY_PLACE } from './index-state.js';
import { indexWordsTask, verifyIndexTask, type Work } from './index-task.js';
import { KeptWords } from './kept-words.js';

/** Indexing waits for a lull in the arrival and printing of files, but not for ever. Searches read what it has not come to. */
const LULL = 250;
const LONGEST_WAIT = 60_000;
const READINGS_PER_BATCH = 1000;

/** An open file's pages are not final. On a disk that is nearly full, the index may only shrink. */
const NEXT_WORK = `SELECT reading_id AS readingId, turn FROM index_work
  WHERE reading_id NOT IN (SELECT reading_id FROM spooled_files WHERE is_open)
    AND NOT (? AND reading_id IN (SELECT id FROM readings))
  ORDER BY reading_id LIMIT ${READINGS_PER_BATCH}`;

/** Keeps the search index up to date, on a worker thread. It checks no authority. */
export class Indexer {
  readonly changed = new Topic();
  /** Why the last try failed, until one succeeds. */
  trouble: string | undefined;
  private readonly turns = new Turns();
  private timer: Cancel | undefined;
  private lastCall = 0;
  private failures = 0;
  private interrupt = new AbortController();

  constructor(private readonly site: Site) {}

  /** How many reports are still to be indexed. */
  backlog(): number {
    return this.site.db.value<number>('SELECT count(*) FROM index_work JOIN readings ON id = reading_id') ?? 0;
  }

  /** Has the work done in the background. It costs next to nothing, so call it for any change. */
  soon(): void {
    this.noteBusy();
    if (this.site.isServing && !this.timer) this.wait(LULL, this.lastCall);
  }

  /** Puts off the work that is waiting. */
  noteBusy(): void {
    this.lastCall = this.site.clock.elapsed();
  }

  private wait(delay: number, since: number): void {
    const { site } = this;
    this.timer = site.later('Indexing', delay, async () => {
      const now = site.clock.elapsed();
      if (now - this.lastCall < LULL && now - since < LONGEST_WAIT) return this.wait(LULL, since);
      this.interrupt = new AbortController();
      await this.catchUpQuietly(AbortSignal.any([site.stopping, this.interrupt.signal]));
      if (this.trouble) return this.wait(backOff(++this.failures, 10 * LONGEST_WAIT), since);
      this.failures = 0;
      this.timer = undefined;
      if (this.nextWork().length > 0) this.soon();
    });
  }

  private async catchUpQuietly(signal: AbortSignal): Promise<void> {
    try {
      await this.catchUp(signal);
    } catch (error) {
      if (signal.aborted) return;
      this.trouble = explain(error).text;
      log.error(`Indexing: ${this.trouble}`);
      this.changed.announce();
    }
  }

  private nextWork(): Work[] {
    return this.site.db.all<Work>(NEXT_WORK, Number(isDiskTight(this.site.db)));
  }

  /** Does all the work that is waiting. It builds the index afresh if that is missing or damaged. */
  catchUp(signal: AbortSignal, progress: (text: string) => void = () => {}): Promise<void> {
    return this.turns.take(async () => {
      let isAfresh = false;
      do {
        const work = this.nextWork();
        const done = await this.runBatch(work, signal);
        signal.throwIfAborted();
        if (typeof done === 'number') await this.site.db.commit(() => this.settle(work.slice(0, done)));
        else if (isAfresh) throw new Error('a new search index cannot be read back');
        else this.startAfresh();
        isAfresh ||= done === 'unusable';
        progress(`${counted(this.backlog(), 'report')} still to index`);
      } while (this.nextWork().length > 0 || indexState(this.site.db)?.batches === 0);
      this.trouble = undefined;
      this.changed.announce();
    });
  }

  private async runBatch(work: Work[], signal: AbortSignal): Promise<number | 'stopped' | 'unusable'> {
    signal.throwIfAborted();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const onAbort = (): void => void Atomics.store(stop, 0, 1);
    signal.addEventListener('abort', onAbort);
    try {
      let done: number | 'stopped' | 'unusable' = 'stopped';
      for await (done of this.site.use(Workers).run(indexWordsTask, { work, stop }));
      return done;
    } finally {
      signal.removeEventListener('abort', onAbort);
    }
  }

  private settle(done: readonly Work[]): void {
    const { db } = this.site;
    db.run('UPDATE search_index SET batches = batches + 1');
    for (const { readingId, turn } of done) {
      if (db.run('DELETE FROM index_work WHERE reading_id = ? AND turn = ?', readingId, turn) > 0)
        this.site.use(KeptWords).letGo(readingId);
    }
  }

  /** The file goes first: a crash after that leaves no readable words, and the next start comes here again. */
  private startAfresh(): void {
    const { db, directory } = this.site;
    removeIndexFile(directory);
    db.transaction(() => {
      const key = keysOf(db)
        .current()
        ?.seal(Buffer.from(randomBytes(32).toString('hex')), WORD_KEY_PLACE);
      db.run('REPLACE INTO search_index VALUES (1, ?, 0, ?)', randomUUID(), key ?? null);
      db.run('DELETE FROM index_work');
      db.run('INSERT INTO index_work (reading_id) SELECT id FROM readings WHERE holders > 0');
      this.site.use(KeptWords).startAfresh();
    });
  }

  /** Drops the index. Searches read the pages until `catchUp` has built it again, as a server does by itself. */
  async discard(): Promise<void> {
    this.interrupt.abort();
    await this.turns.take(async () => this.startAfresh());
    this.soon();
  }

  /** What is wrong with the index, in sentences. Work that is only waiting is no fault. `discard` cures all. */
  verify(): Promise<string[]> {
    return this.turns.take(async () => {
      const { db } = this.site;
      let faults: string[] = [];
      if (!db.value<number>('SELECT batches FROM search_index')) return faults;
      for await (faults of this.site.use(Workers).run(verifyIndexTask, null));
      return faults;
    });
  }
}
