import { Topic } from '../core/events.js';
import { Failure } from '../core/messages.js';
import { formatQualified, type QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { WorkItems, type WorkKind } from '../jobs/work-items.js';
import { Queues } from '../spool/queues.js';
import type { FileChange } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';

/** A file that a monitor is dealing with at this moment. */
export interface Handling {
  monitor: string;
  file: SpooledFile;
  /** The job in which its steps run. */
  jobId: number;
  /** The monitors and specs that it, and the files that it was made from, have been through. */
  path: string[];
  step: string;
  /** Aborted by ENDSOMON OPTION(*IMMED). */
  ender: AbortController;
}

/** As SQL over spooled_files: the files that no writer may take, because a monitor has yet to see them. */
export const AWAITED_BY_MONITOR = `EXISTS (SELECT 1 FROM monitored_files JOIN monitor_states ON monitor_states.name = monitor
  WHERE file_id = spooled_files.id AND state = 'waiting' AND started_at IS NOT NULL)`;

/** A file that is too large for its printer at this hour is ready for all else. */
export const isReady = ({ status, isOpen }: SpooledFile): boolean => !isOpen && (status === 'RDY' || status === 'DFR');

/**
 * Which monitor watches which queue, and which files each has yet to see. A file is `waiting` for its turn,
 * `stopped` part of the way by a hold, or `done`, and is forgotten when it leaves the queue.
 */
export class Watch {
  readonly changed = new Topic();
  readonly handling = new Map<string, Handling>();
  /** Plugged in when the engine is assembled. Its payload is a monitor's name. */
  work!: WorkKind<string>;

  constructor(private readonly site: Site) {}

  isActive(monitor: string): boolean {
    return this.site.db.value('SELECT started_at IS NOT NULL FROM monitor_states WHERE name = ?', monitor) === 1;
  }

  monitorOf({ library, name }: QualifiedName): string | undefined {
    return this.site.db.value('SELECT monitor FROM watched_queues WHERE library = ? AND queue = ?', library, name);
  }

  /** Starts with the files that are there already. */
  start(monitor: string, references: readonly QualifiedName[]): void {
    const { db, clock } = this.site;
    db.transaction(() => {
      this.unwatch(monitor);
      db.run('UPDATE monitor_states SET started_at = coalesce(started_at, ?) WHERE name = ?', clock.now(), monitor);
      for (const queue of references.map((reference) => this.site.use(Queues).require(reference)))
        this.watch(monitor, queue);
      db.run(
        `UPDATE monitored_files SET state = 'stopped' WHERE monitor = ? AND state = 'waiting' AND NOT EXISTS (
          SELECT 1 FROM spooled_files JOIN watched_queues USING (queue)
          WHERE id = file_id AND library = queue_library AND watched_queues.monitor = monitored_files.monitor)`,
        monitor,
      );
      this.wake(monitor);
    });
  }

  private watch(monitor: string, { library, name }: QualifiedName): void {
    const { db } = this.site;
    const rival = this.monitorOf({ library, name });
    if (rival === monitor) return;
    if (rival) {
      throw new Failure('GBR3232', `Monitor ${rival} is watching ${name} already.`, {
        cause: 'With two monitors on a queue, chance would decide which of them got a file.',
        remedy: `Add a selection spec to ${rival}, or end it.`,
      });
    }
    db.insert('watched_queues', { library, queue: name, monitor });
    const onQueue = 'FROM spooled_files WHERE queue_library = ? AND queue = ?';
    db.run(
      `DELETE FROM monitored_files WHERE monitor <> ? AND file_id IN (SELECT id ${onQueue})`,
      monitor,
      library,
      name,
    );
    db.run(
      `INSERT INTO monitored_files (file_id, monitor, state, path) SELECT id, ?, 'waiting', '[]' ${onQueue}
        AND status IN ('RDY', 'DFR') AND NOT is_open ON CONFLICT DO UPDATE SET state = 'waiting' WHERE state = 'stopped'`,
      ...[monitor, library, name],
    );
  }

  end(monitor: string): void {
    this.site.db.transaction(() => {
      this.unwatch(monitor);
      this.site.db.run('UPDATE monitor_states SET started_at = NULL WHERE name = ?', monitor);
    });
  }

  private unwatch(monitor: string): void {
    const sql = 'DELETE FROM watched_queues WHERE monitor = ? RETURNING library, queue AS name';
    for (const queue of this.site.db.all<QualifiedName>(sql, monitor)) this.wakeWriters(queue);
    this.announce();
  }

  /** For when files that were kept from the writers of a queue no longer are. */
  wakeWriters({ library, name }: QualifiedName): void {
    this.site.db.afterCommit(() => this.site.use(Queues).heldOrReleased.announce({ library, name }));
  }

  /** Runs in the transaction of every change to a file, so that no arrival is missed in a crash. */
  follow({ before, file }: FileChange): void {
    const { db } = this.site;
    const hasMoved = before !== undefined && formatQualified(before.queue) !== formatQualified(file.queue);
    if (file.status === 'FIN') db.run('DELETE FROM bursts WHERE file_id = ?', file.id);
    if (hasMoved || file.status === 'FIN') db.run('DELETE FROM monitored_files WHERE file_id = ?', file.id);
    const monitor = file.status === 'FIN' ? undefined : this.monitorOf(file.queue);
    if (!monitor) return;
    const cause = this.causeOf(file, before === undefined);
    const state = db.value<string>('SELECT state FROM monitored_files WHERE file_id = ?', file.id);
    if (state === undefined && (cause || isReady(file))) {
      const first = isReady(file) ? 'waiting' : 'stopped';
      // A part of its own that an operator releases is no loop.
      const path = cause?.monitor === monitor && cause.step === 'burst' ? [] : (cause?.path ?? []);
      db.insert('monitored_files', { file_id: file.id, monitor, state: first, path: JSON.stringify(path) });
    } else if (
      state === 'stopped' &&
      cause?.monitor === monitor &&
      cause.step === 'burst' &&
      file.id !== cause.file.id &&
      file.status !== 'HLD'
    ) {
      // Its own parts, which a burst holds until they are delivered, are not work for it again.
      return this.setState(file.id, 'done');
    } else if (state === 'stopped' && isReady(file)) this.setState(file.id, 'waiting');
    else return;
    this.wake(monitor);
  }

  /** The monitor's work that moved this file, or made it, if any did. */
  private causeOf(file: SpooledFile, isNew: boolean): Handling | undefined {
    return [...this.handling.values()].find(({ file: source, jobId, step }) => {
      if (source.id === file.id) return true;
      return (isNew || step === 'burst') && (source.span.readingId === file.span.readingId || file.jobId === jobId);
    });
  }

  setState(fileId: number, state: 'waiting' | 'stopped' | 'done'): void {
    this.site.db.run('UPDATE monitored_files SET state = ? WHERE file_id = ?', state, fileId);
    this.announce();
  }

  /** The file whose turn it is: the one that was interrupted, or else the oldest. */
  next(monitor: string): number | undefined {
    const sql = "SELECT file_id FROM monitored_files WHERE monitor = ? AND state = 'waiting' ORDER BY file_id LIMIT 1";
    return this.isActive(monitor) ? this.site.db.value<number>(sql, monitor) : undefined;
  }

  /** A monitor has at most one work item, so it takes its files in turn while other monitors take theirs. */
  wake(monitor: string): void {
    const { db } = this.site;
    this.announce();
    if (db.value('SELECT work_id FROM monitor_states WHERE name = ?', monitor) !== null) return;
    if (this.next(monitor) === undefined) return;
    db.run(
      'UPDATE monitor_states SET work_id = ? WHERE name = ?',
      this.site.use(WorkItems).add(this.work, monitor),
      monitor,
    );
  }

  /** Call it in the transaction that removes the monitor's work item. */
  workEnded(monitor: string): void {
    this.site.db.run('UPDATE monitor_states SET work_id = NULL WHERE name = ?', monitor);
    this.wake(monitor);
  }

  announce(): void {
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
