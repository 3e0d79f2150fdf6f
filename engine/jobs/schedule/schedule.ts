import { Definitions } from '../../cl/definitions/definitions.js';
import type { Cancel } from '../../core/clock.js';
import { formatDateTime } from '../../core/dates.js';
import { Topic } from '../../core/events.js';
import { warning } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { SqlValue } from '../../core/store/database.js';
import type { Schema } from '../../core/store/migrations.js';
import { Batch, LONGEST_WAIT, type StoredCommand } from '../batch.js';
import { descriptionFor, initialAttributes } from '../job-attributes.js';
import { jobDescriptions } from '../job-descriptions.js';
import type { Job } from '../jobs.js';
import { MessageQueues, OPERATOR_QUEUE } from '../message-queues.js';
import { nextRun, type Timing } from './calendar.js';

export const scheduleSchema: Schema = {
  name: 'schedule',
  migrations: [
    `CREATE TABLE schedule_entries (
      number INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT NOT NULL,
      user TEXT NOT NULL,
      plan TEXT NOT NULL,
      is_held INTEGER NOT NULL DEFAULT 0,
      next_at INTEGER,
      last_at INTEGER
    ) STRICT`,
  ],
};

/** What is to run, and when. Make its `command` with `storeCommand`. */
export interface Plan {
  name: string;
  /** Whose authority it runs with. */
  user: string;
  addedBy: string;
  command: StoredCommand;
  timing: Timing;
  /** What happens about runs that fell due while Greenbar was not running. However many they were, it happens once. */
  recovery: '*SBMRLS' | '*SBMHLD' | '*NOSBM';
  /** Whether an entry that runs once is kept afterwards. */
  isKept: boolean;
  /** Null for that of the user's profile. */
  jobDescription: QualifiedName | null;
  messageQueue: string | null;
  text: string;
}

export interface ScheduleEntry extends Plan {
  number: number;
  isHeld: boolean;
  nextAt: number | null;
  lastAt: number | null;
}

interface StoredEntry {
  number: number;
  plan: string;
  is_held: number;
  next_at: number | null;
  last_at: number | null;
}

/** A run that is later than this was missed. */
const GRACE = 60_000;
const DAY = 86_400_000;

/** Submits jobs at set times. It checks no authority. */
export class Schedule {
  readonly changed = new Topic();
  private cancelTimer: Cancel | undefined;

  constructor(private readonly site: Site) {}

  select(where = 'TRUE', ...values: SqlValue[]): ScheduleEntry[] {
    const stored = this.site.db.all<StoredEntry>(`SELECT * FROM schedule_entries WHERE ${where}`, ...values);
    return stored.map(({ number, plan, is_held, next_at, last_at }) => ({
      ...(JSON.parse(plan) as Plan),
      ...{ number, isHeld: is_held === 1, nextAt: next_at, lastAt: last_at },
    }));
  }

  /** A time is given to the second, so one within this second has not passed. */
  firstRun(timing: Timing): number | null {
    return nextRun(timing, this.site.clock.now() - 1000);
  }

  /** Returns the entry's number. */
  add(plan: Plan): number {
    const row = { name: plan.name, user: plan.user, plan: JSON.stringify(plan), next_at: this.firstRun(plan.timing) };
    const number = this.site.db.insert('schedule_entries', row);
    this.announce();
    return number;
  }

  change({ number, isHeld, nextAt, lastAt, ...before }: ScheduleEntry, changes: Partial<Plan>): void {
    const plan = { ...before, ...changes };
    const next = changes.timing ? this.firstRun(changes.timing) : nextAt;
    this.update(number, 'user = ?, plan = ?, next_at = ?', plan.user, JSON.stringify(plan), next);
  }

  /** Runs that fell due while an entry was held are not made up for. */
  setHeld(entry: ScheduleEntry, isHeld: boolean): void {
    const now = this.site.clock.now();
    const next = entry.nextAt !== null && entry.nextAt < now && !isHeld ? nextRun(entry.timing, now) : entry.nextAt;
    this.update(entry.number, 'is_held = ?, next_at = ?', Number(isHeld), next);
  }

  remove(number: number): void {
    this.site.db.run('DELETE FROM schedule_entries WHERE number = ?', number);
    this.announce();
  }

  /** Submits the entry's job, whatever the time. */
  submit(entry: ScheduleEntry, hold = false): Job {
    const { site } = this;
    const { name, user, command, messageQueue, jobDescription } = entry;
    const named = jobDescription && site.use(Definitions).find(jobDescriptions, jobDescription);
    const description = named?.attributes ?? descriptionFor(site, user);
    const attributes = initialAttributes(site, { user }, description);
    const request = { name, user, submittedBy: entry.addedBy, command, attributes, messageQueue };
    return site.db.transaction(() => {
      this.update(entry.number, 'last_at = ?', site.clock.now());
      return site.use(Batch).submit({ ...request, hold: hold || description.HOLD });
    });
  }

  private update(number: number, assignments: string, ...values: SqlValue[]): void {
    this.site.db.run(`UPDATE schedule_entries SET ${assignments} WHERE number = ?`, ...values, number);
    this.announce();
  }

  private announce(): void {
    this.site.db.afterCommit(() => this.changed.announce());
  }

  serve(): void {
    this.changed.listen(() => this.wait());
    this.site.background('Schedule', async () => this.tick());
  }

  private wait(shortest = 0): void {
    const { site } = this;
    this.cancelTimer?.();
    const next = site.db.value<number | null>('SELECT min(next_at) FROM schedule_entries WHERE NOT is_held');
    if (!next) return;
    const delay = Math.min(Math.max(shortest, next - site.clock.now()), LONGEST_WAIT);
    this.cancelTimer = site.later('Schedule', delay, () => this.tick());
  }

  private tick(): void {
    const { db, clock } = this.site;
    try {
      this.followClock();
      // The job and the entry's next time are one transaction, so a crash neither loses a run nor doubles it.
      db.transaction(() => {
        for (const entry of this.select('NOT is_held AND next_at <= ? ORDER BY next_at, number', clock.now()))
          this.fire(entry);
      });
    } finally {
      this.wait(1000);
    }
  }

  /**
   * After the clock has been far ahead, entries would wait for it to get there again. A step back of up to a day is
   * waited out instead, so that nothing runs twice.
   */
  private followClock(): void {
    const now = this.site.clock.now();
    for (const { number, timing, nextAt } of this.select('next_at > ?', now + DAY)) {
      const latest = nextRun(timing, now + DAY);
      if (latest !== null && nextAt !== null && latest < nextAt)
        this.update(number, 'next_at = ?', nextRun(timing, now));
    }
  }

  private fire(entry: ScheduleEntry): void {
    const now = this.site.clock.now();
    const dueAt = entry.nextAt ?? now;
    const recovery = now - dueAt > GRACE ? entry.recovery : undefined;
    if (recovery !== '*NOSBM') this.submit(entry, recovery === '*SBMHLD');
    if (recovery) {
      const outcome = { '*SBMRLS': 'is submitted now', '*SBMHLD': 'is submitted, held', '*NOSBM': 'is skipped' };
      const message = warning(
        'GBR2420',
        `Job ${entry.name} missed ${formatDateTime(dueAt)}, and ${outcome[recovery]}.`,
        {
          cause: `Greenbar was not running then. The schedule entry has RCYACN(${recovery}).`,
          remedy: 'WRKJOBSCDE shows the entry, and WRKJOBQ the jobs that wait.',
        },
      );
      this.site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: entry.name });
    }
    const isOnce = entry.timing.frequency === '*ONCE';
    if (isOnce && !entry.isKept) this.remove(entry.number);
    else this.update(entry.number, 'next_at = ?', isOnce ? null : nextRun(entry.timing, now));
  }
}
