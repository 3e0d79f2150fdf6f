import { Definitions, type Reference } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { Topic } from '../core/events.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { type OutputQueue, outputQueues } from './output-queues.js';
import { pageLimitAt } from './page-limits.js';

export const DEFAULT_QUEUE: QualifiedName = { library: 'QGPL', name: 'QPRINT' };

export interface QueueState {
  heldBy: string | null;
  heldAt: number | null;
  files: number;
}

/** What the spool needs to know of writers, which are a higher subject. */
export interface WriterFacts {
  namesOn(queue: QualifiedName): string[];
  /** The page that a writer has reached in a file. */
  currentPage(fileId: number): number | undefined;
  /** The queue of a printer. Throws if there is no such printer. */
  queueOf(device: string): QualifiedName;
  /** Has the writer that is sending a file hold it at the end of a page. Returns false if none is sending it. */
  holdAtPageEnd(fileId: number, by: string): boolean;
  changed: Topic;
}

/** Finds output queues, and keeps what changes about them as they are used. */
export class Queues {
  readonly heldOrReleased = new Topic<QualifiedName>();
  /** Plugged in when the engine is assembled. */
  writers!: WriterFacts;

  constructor(private readonly site: Site) {}

  require(reference: Reference, session?: Session): OutputQueue {
    return this.site.use(Definitions).require(outputQueues, reference, session);
  }

  all(): OutputQueue[] {
    return this.site.use(Definitions).list(outputQueues);
  }

  stateOf({ library, name }: QualifiedName): QueueState {
    const sql = 'SELECT held_by AS heldBy, held_at AS heldAt, files FROM queue_states WHERE library = ? AND name = ?';
    return this.site.db.get<QueueState>(sql, library, name) ?? { heldBy: null, heldAt: null, files: 0 };
  }

  /** Holds the queue in that user's name, or with null releases it. */
  setHeld(queue: QualifiedName, by: string | null): void {
    const { db, clock } = this.site;
    const sql = 'UPDATE queue_states SET held_by = ?, held_at = ? WHERE library = ? AND name = ?';
    db.run(sql, by, by === null ? null : clock.now(), queue.library, queue.name);
    db.afterCommit(() => this.heldOrReleased.announce(queue));
  }

  /** The most pages that a file may have to print now. @compat MAXPAGES defers nothing on a queue without a writer. */
  pageLimitOf(queue: OutputQueue): number {
    const limit = pageLimitAt(queue.attributes.MAXPAGES, this.site.clock.now());
    return Number.isFinite(limit) && this.writers.namesOn(queue).length > 0 ? limit : Number.MAX_SAFE_INTEGER;
  }

  /** As IBM i shows it: RLS or HLD, with /WTR when a writer is attached. */
  statusOf(queue: QualifiedName): string {
    return `${this.stateOf(queue).heldBy === null ? 'RLS' : 'HLD'}${this.writers.namesOn(queue).length > 0 ? '/WTR' : ''}`;
  }
}
