import { isDeepStrictEqual } from 'node:util';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { formatQualified, parseQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { type Actor, actsAs, type Identity, identityOf } from '../../security/authority.js';
import { ownedBy } from '../authority.js';
import { outputQueues } from '../output-queues.js';
import { type FileUse, type Guard, type GuardedQueue, guardOf, permits } from '../queue-authority.js';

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

  /** The id of a guard that was kept elsewhere, as in a save set. A queue of that name here can only tighten it. */
  adopt(name: QualifiedName, { atFinish, latest, isQueueGone }: KeptGuard): number {
    const { db } = this.site;
    const isLiving =
      !isQueueGone && isDeepStrictEqual(atFinish, latest) && this.site.use(Definitions).find(outputQueues, name);
    const row = {
      queue: formatQualified(name),
      guard: JSON.stringify(atFinish),
      last_guard: isLiving ? null : JSON.stringify(latest),
    };
    const sql = 'SELECT id FROM queue_guards WHERE queue = ? AND guard = ? AND last_guard IS ?';
    return db.value<number>(sql, row.queue, row.guard, row.last_guard) ?? db.insert('queue_guards', row);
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

  permits(actor: Actor, owner: string, guardId: number, use: FileUse): boolean {
    const identity = identityOf(actor);
    return actsAs(identity, owner) || keptGuardPermits(identity, this.get(guardId), use);
  }

  /** Whether a file's own queue is still as `safe` for it as it was, has `changed` its authority, or is `gone`. */
  wayBack(id: number): 'safe' | 'changed' | 'gone' {
    const { atFinish, latest, isQueueGone } = this.get(id);
    if (isQueueGone) return 'gone';
    return latest.DSPDTA === '*OWNER' || isDeepStrictEqual(atFinish, latest) ? 'safe' : 'changed';
  }

  /** The files that someone may use in that way, as SQL over any table with `owner` and `guard_id`. */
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
}
