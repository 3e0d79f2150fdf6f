import { Definitions } from '../../../cl/definitions/definitions.js';
import type { Condition } from '../../../cl/views/sql-rows.js';
import { formatQualified, parseQualified } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { type Actor, type Identity, identityOf } from '../../../security/authority.js';
import { ownedBy } from '../../authority.js';
import { outputQueues } from '../../output-queues.js';
import { type FileUse, type Guard, type GuardedQueue, guardOf, permits } from '../../queue-authority.js';

interface StoredGuard {
  id: number;
  queue: string;
  guard: string;
  last_guard: string | null;
}

/** The authority of a queue when a file left it, and as it is now or was when the queue was deleted. */
export interface KeptGuard {
  atFinish: Guard;
  latest: Guard;
  /** A queue that has the name now is another one. */
  isQueueGone: boolean;
}

/** Both must agree, so loosening or deleting a queue opens nothing in the bin, and tightening it applies there too. */
export function keptGuardPermits(identity: Identity, { atFinish, latest }: KeptGuard, use: FileUse): boolean {
  return permits(identity, atFinish, use) && permits(identity, latest, use);
}

/** Keeps files as restricted, after they have left a queue, as they were on it. */
export class KeptGuards {
  constructor(private readonly site: Site) {}

  /** The id of the queue's guard as it is now. */
  keep(queue: GuardedQueue): number {
    const { db } = this.site;
    const row = { queue: formatQualified(queue), guard: JSON.stringify(guardOf(this.site, queue)) };
    const sql = 'SELECT id FROM queue_guards WHERE queue = ? AND guard = ? AND last_guard IS NULL';
    return db.value<number>(sql, row.queue, row.guard) ?? db.insert('queue_guards', row);
  }

  /** For a queue that is being deleted. */
  close(queue: GuardedQueue): void {
    const sql = 'UPDATE queue_guards SET last_guard = ? WHERE queue = ? AND last_guard IS NULL';
    this.site.db.run(sql, JSON.stringify(guardOf(this.site, queue)), formatQualified(queue));
  }

  private load({ queue, guard, last_guard }: StoredGuard): KeptGuard {
    const atFinish: Guard = JSON.parse(guard);
    if (last_guard !== null) return { atFinish, latest: JSON.parse(last_guard), isQueueGone: true };
    const living = this.site.use(Definitions).require(outputQueues, parseQualified(queue));
    return { atFinish, latest: guardOf(this.site, living), isQueueGone: false };
  }

  get(id: number): KeptGuard {
    return this.load(this.site.db.get<StoredGuard>('SELECT * FROM queue_guards WHERE id = ?', id) as StoredGuard);
  }

  /** The files that someone may use in that way, as SQL over finished_files. */
  usable(actor: Actor, use: FileUse): Condition {
    const identity = identityOf(actor);
    const open = this.site.db
      .all<StoredGuard>('SELECT * FROM queue_guards')
      .filter((stored) => keptGuardPermits(identity, this.load(stored), use));
    const own = ownedBy(identity);
    return {
      sql: `${own.sql} OR guard_id IN (SELECT value FROM json_each(?))`,
      values: [...own.values, JSON.stringify(open.map(({ id }) => id))],
    };
  }

  removeUnused(): void {
    this.site.db.run(
      'DELETE FROM queue_guards WHERE NOT EXISTS (SELECT 1 FROM finished_files WHERE guard_id = queue_guards.id)',
    );
  }
}
