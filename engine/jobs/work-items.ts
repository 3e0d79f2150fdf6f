import { backOff } from '../core/clock.js';
import { Bell, Topic } from '../core/events.js';
import { explain } from '../core/explain.js';
import { log } from '../core/log.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';

export const workItemsSchema: Schema = {
  name: 'work_items',
  migrations: [
    `CREATE TABLE work_items (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      kind TEXT NOT NULL,
      payload TEXT NOT NULL,
      due_at INTEGER NOT NULL,
      set_at INTEGER NOT NULL,
      failures INTEGER NOT NULL DEFAULT 0,
      last_failure TEXT,
      is_under_way INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX work_items_by_due ON work_items (kind, due_at, id)`,
  ],
};

export interface WorkItem<Payload> {
  id: number;
  payload: Payload;
  dueAt: number;
  failures: number;
  lastFailure: string | null;
  /** An earlier attempt called `markUnderWay` and never ended, so what it did outside the database is unknown. */
  wasInterrupted: boolean;
}

export interface Attempt<Payload> extends WorkItem<Payload> {
  site: Site;
  /** Aborted when the site closes. */
  signal: AbortSignal;
  /** Call it just before doing something that cannot be undone, such as sending. It is durable. */
  markUnderWay(): void;
  /** Stores progress. Call it in the transaction of the step that it records, and that step happens once. */
  save(payload: Payload): void;
}

export type AttemptResult =
  /** `commit` runs in the transaction that removes the item. */
  | { kind: 'done'; commit?(): void }
  /** A failure that may pass. Without `delay`, the wait doubles with each one. */
  | { kind: 'retry'; reason: string; delay?: number }
  /** No failure: its time has not come, as under a rate limit. Without `delay` it waits for `hurry`. */
  | { kind: 'wait'; delay?: number };

/** Enough of a kind of work to add items of it, for code that must not depend on how they are done. */
export interface WorkName<Payload> {
  name: string;
  attempt?(attempt: Attempt<Payload>): Promise<AttemptResult>;
}

/** One kind of work. An attempt that throws is retried like one that returns `retry`, so give up by returning `done`. */
export interface WorkKind<Payload> extends WorkName<Payload> {
  /** How many may run at once. One by default, which keeps them in order. */
  concurrency?: number;
  longestBackOff?: number;
  attempt(attempt: Attempt<Payload>): Promise<AttemptResult>;
}

type StoredItem = Omit<WorkItem<string>, 'wasInterrupted'> & { wasInterrupted: number };

const SELECT = `SELECT id, payload, due_at AS dueAt, failures, last_failure AS lastFailure,
  is_under_way AS wasInterrupted FROM work_items`;
const NEVER = Number.MAX_SAFE_INTEGER;
const LONGEST_BACK_OFF = 60 * 60_000;

function load<Payload>(stored: StoredItem): WorkItem<Payload> {
  return { ...stored, payload: JSON.parse(stored.payload) as Payload, wasInterrupted: stored.wasInterrupted === 1 };
}

/** Work that must be done even if the process dies first. It is retried with back-off, and nothing polls. */
export class WorkItems {
  /** Announces the name of the kind. */
  readonly changed = new Topic<string>();

  constructor(private readonly site: Site) {}

  /** Call it in the transaction that makes the work necessary. The payload must survive JSON. */
  add<Payload>(kind: WorkName<Payload>, payload: Payload, delay = 0): number {
    const { db, clock } = this.site;
    const id = db.insert('work_items', {
      kind: kind.name,
      payload: JSON.stringify(payload),
      due_at: clock.now() + delay,
      set_at: clock.now(),
    });
    this.announce(kind.name);
    return id;
  }

  find<Payload>(kind: WorkKind<Payload>, id: number): WorkItem<Payload> | undefined {
    const stored = this.site.db.get<StoredItem>(`${SELECT} WHERE kind = ? AND id = ?`, kind.name, id);
    return stored && load(stored);
  }

  count({ name }: { name: string }): number {
    return this.site.db.value<number>('SELECT count(*) FROM work_items WHERE kind = ?', name) ?? 0;
  }

  remove({ name }: { name: string }, id: number): void {
    this.site.db.run('DELETE FROM work_items WHERE kind = ? AND id = ?', name, id);
    this.announce(name);
  }

  /** Makes one item due now or, without an id, all of the kind: for when whatever they waited for has come. */
  hurry({ name }: { name: string }, id?: number): void {
    const { db, clock } = this.site;
    db.run(
      'UPDATE work_items SET due_at = min(due_at, ?), set_at = ? WHERE kind = ? AND id = coalesce(?, id)',
      clock.now(),
      clock.now(),
      name,
      id ?? null,
    );
    this.announce(name);
  }

  private announce(name: string): void {
    this.site.db.afterCommit(() => this.changed.announce(name));
  }

  /** A wait that seems to have begun in the future, because the clock has been set back, starts again now. */
  private followClock(name: string): void {
    const now = this.site.clock.now();
    const sql = `UPDATE work_items SET due_at = due_at - set_at + ?, set_at = ?
      WHERE kind = ? AND set_at > ? AND due_at < ?`;
    this.site.db.run(sql, now, now, name, now, NEVER);
  }

  /** Does the work of a kind until the site closes. Call it from a subject's `start`. */
  serve<Payload>(kind: WorkKind<Payload>): void {
    const { site } = this;
    const bell = new Bell();
    const running = new Set<number>();
    this.changed.listen((name) => name === kind.name && bell.ring());
    site.stopping.addEventListener('abort', () => bell.ring());
    const launch = (item: WorkItem<Payload>): void => {
      running.add(item.id);
      site.background(kind.name, () =>
        this.attempt(kind, item).finally(() => {
          running.delete(item.id);
          bell.ring();
        }),
      );
    };
    site.persist(kind.name, async () => {
      for (let lastLook = Number.POSITIVE_INFINITY; !site.stopping.aborted; ) {
        if (site.clock.now() < lastLook) this.followClock(kind.name);
        lastLook = site.clock.now();
        const sql = `${SELECT} WHERE kind = ? ORDER BY due_at, id LIMIT ?`;
        const hasRoom = running.size < (kind.concurrency ?? 1);
        const next = hasRoom
          ? site.db.all<StoredItem>(sql, kind.name, running.size + 1).find(({ id }) => !running.has(id))
          : undefined;
        const delay = next && next.dueAt !== NEVER ? next.dueAt - site.clock.now() : undefined;
        if (next && delay !== undefined && delay <= 0) {
          launch(load(next));
          // Attempts that never wait for anything must not keep key presses waiting.
          await new Promise(setImmediate);
          continue;
        }
        const cancel = delay === undefined ? undefined : site.clock.after(delay, () => bell.ring());
        await bell.wait();
        cancel?.();
      }
    });
  }

  private async attempt<Payload>(kind: WorkKind<Payload>, item: WorkItem<Payload>): Promise<void> {
    const { site } = this;
    const markUnderWay = (): void => void site.db.run('UPDATE work_items SET is_under_way = 1 WHERE id = ?', item.id);
    const save = (payload: Payload): void =>
      void site.db.run(
        'UPDATE work_items SET payload = ?, is_under_way = 0 WHERE id = ?',
        JSON.stringify(payload),
        item.id,
      );
    let result: AttemptResult;
    let isOutcomeKnown = true;
    try {
      result = await kind.attempt({ ...item, site, signal: site.stopping, markUnderWay, save });
    } catch (error) {
      // An attempt that closing cut short is left as a crash would leave it.
      if (site.stopping.aborted) return;
      result = { kind: 'retry', reason: explain(error).text };
      isOutcomeKnown = false;
    }
    try {
      if (result.kind !== 'done') return this.postpone(kind, item, result, isOutcomeKnown);
      const { commit } = result;
      await site.db.commit(() => {
        commit?.();
        this.remove(kind, item.id);
      });
    } catch (error) {
      log.error(`${kind.name}: ${explain(error).text}`);
      await site.clock.sleep(backOff(item.failures + 1), site.stopping);
    }
  }

  private postpone<Payload>(
    kind: WorkKind<Payload>,
    item: WorkItem<Payload>,
    result: Exclude<AttemptResult, { kind: 'done' }>,
    isOutcomeKnown: boolean,
  ): void {
    const { db, clock } = this.site;
    const isFailure = result.kind === 'retry';
    const failures = item.failures + Number(isFailure);
    const delay = result.delay ?? (isFailure ? backOff(failures, kind.longestBackOff ?? LONGEST_BACK_OFF) : undefined);
    // Only an attempt that says it failed settles the question. One that waits has not looked.
    const isSettled = isOutcomeKnown && isFailure;
    const sql =
      'UPDATE work_items SET set_at = ?, due_at = ?, failures = ?, last_failure = ?, is_under_way = is_under_way AND NOT ? WHERE id = ?';
    db.run(
      sql,
      clock.now(),
      delay === undefined ? NEVER : clock.now() + delay,
      failures,
      isFailure ? result.reason : item.lastFailure,
      Number(isSettled),
      item.id,
    );
    this.announce(kind.name);
  }
}
