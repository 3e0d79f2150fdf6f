import { Topic } from '../../core/events.js';
import type { Site } from '../../core/site.js';

/**
 * The readings whose words in the index are missing or out of date. Triggers add each reading that comes or goes,
 * in its own transaction, so a crash loses none. A row's `turn` rises if it is asked for again while it is being done.
 */
export class IndexWork {
  readonly added = new Topic();

  constructor(private readonly site: Site) {}

  add(readingId: number): void {
    const { db } = this.site;
    db.run('INSERT INTO index_work (reading_id) VALUES (?) ON CONFLICT DO UPDATE SET turn = turn + 1', readingId);
    db.afterCommit(() => this.added.announce());
  }

  /** Has the text at a place on each page indexed too, as an index field needs. */
  addPlace(readingId: number, place: string): void {
    if (this.site.db.run('INSERT OR IGNORE INTO index_places VALUES (?, ?)', readingId, place) > 0) this.add(readingId);
  }
}
