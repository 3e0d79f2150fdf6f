import { Definitions } from '../cl/definitions/definitions.js';
import type { Cancel } from '../core/clock.js';
import { formatQualified } from '../core/names.js';
import type { Site } from '../core/site.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { type OutputQueue, outputQueues } from './output-queues.js';
import { nextLimitChange } from './page-limits.js';
import { Queues } from './queues.js';
import { Spool } from './spool.js';
import { RANK } from './status.js';

/** The wall clock can jump, as it does for daylight saving, so no wait is longer than this. */
const LONGEST_WAIT = 15 * 60_000;

/** Moves files between RDY and DFR as the hour, MAXPAGES and the writers of their queue change. */
export class Deferral {
  private limited: OutputQueue[] = [];
  /** By queue, the limit that its files were last sorted by. */
  private readonly applied = new Map<string, number>();
  private cancelTimer: Cancel | undefined;

  constructor(private readonly site: Site) {}

  watch(): void {
    const { site } = this;
    const queues = site.use(Queues);
    const reread = (): void => {
      const all = queues.all();
      const earlier = this.limited.map(formatQualified);
      this.limited = all.filter(({ attributes }) => attributes.MAXPAGES.length > 0);
      for (const queue of all) {
        if (earlier.includes(formatQualified(queue))) this.review(queue);
      }
      this.tick();
    };
    site.use(Definitions).changed.listen(({ type }) => type === outputQueues.type && reread());
    queues.writers.changed.listen(() => this.reviewAll());
    reread();
  }

  /** Reviews every queue now and, while the site is serving, again when a period starts or ends. */
  tick(): void {
    const { site } = this;
    this.reviewAll();
    this.cancelTimer?.();
    if (!site.isServing || this.limited.length === 0) return;
    const now = site.clock.now();
    const next = Math.min(...this.limited.map(({ attributes }) => nextLimitChange(attributes.MAXPAGES, now)));
    this.cancelTimer = site.later('Deferring files', Math.min(next - now, LONGEST_WAIT), () =>
      site.persist('Deferring files', () => this.tick()),
    );
  }

  private reviewAll(): void {
    for (const queue of this.limited) this.review(queue);
  }

  private review(queue: OutputQueue): void {
    const { site } = this;
    const spool = site.use(Spool);
    const limit = site.use(Queues).pageLimitOf(queue);
    if (this.applied.get(formatQualified(queue)) === limit) return;
    this.applied.set(formatQualified(queue), limit);
    const where = 'queue_library = ? AND queue = ? AND ((rank = ? AND pages > ?) OR (rank = ? AND pages <= ?))';
    const files = spool.select(where, queue.library, queue.name, RANK.ready, limit, RANK.deferred, limit);
    try {
      site.db.transaction(() => {
        for (const { id } of files) spool.apply(id, 'review', SYSTEM_OWNER);
      });
    } catch (error) {
      this.applied.delete(formatQualified(queue));
      throw error;
    }
  }
}
