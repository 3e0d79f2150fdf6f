import type { Context } from '../../cl/command.js';
import { Topic } from '../../core/events.js';
import { asFailure, diskFull } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import { formatJob, formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { Queues } from '../../spool/queues.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

/** The eight functions. `outcome` is what is said of a file, and `title` heads the report. */
export const RUN_KINDS = {
  '*SAV': { outcome: 'saved', title: 'Spool Files Saved' },
  '*RST': { outcome: 'restored', title: 'Spool Files Restored' },
  '*DUP': { outcome: 'duplicated', title: 'Spool Files Duplicated' },
  '*MOV': { outcome: 'moved', title: 'Spool Files Moved' },
  '*DEL': { outcome: 'deleted', title: 'Spool Files Deleted' },
  '*CVT': { outcome: 'converted', title: 'Spool Files Converted' },
  '*MF': { outcome: 'prepared', title: 'Spool Files Prepared For Microfiche' },
  '*CS': { outcome: 'passed on', title: 'Spool Files Passed To COLD Storage System' },
} as const;

export type RunKind = keyof typeof RUN_KINDS;

/** `passed` is left alone for a good reason, such as being where it should be already. */
export type Outcome = 'done' | 'passed' | 'failed';

/** A reason to leave a file alone that does not make the run a failure. */
export class PassedOver extends Failure {}

export interface RunRow extends Record<Outcome, number> {
  id: number;
  kind: RunKind;
  user: string;
  startedAt: number;
  /** Where the files went. */
  place: string;
  state: 'running' | 'ended' | 'stopped';
  /** Why it stopped. */
  problem: string;
}

export const RUN_COLUMNS = 'id, kind, user, started_at AS startedAt, place, state, done, passed, failed, problem';

export class Runs {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  find(id: number): RunRow | undefined {
    return this.site.db.get<RunRow>(`SELECT ${RUN_COLUMNS} FROM soq_runs WHERE id = ?`, id);
  }

  recover(): void {
    if (!this.site.db.get("SELECT 1 FROM soq_runs WHERE state = 'running'")) return;
    const sql = "UPDATE soq_runs SET state = 'stopped', problem = ? WHERE state = 'running'";
    this.site.db.run(sql, 'Greenbar ended in the middle of it.');
  }
}

/** One use of a function, which writes its report as it goes. */
export class Run {
  readonly id: number;
  /** Why the first file that was left out was. */
  firstReason: Failure | undefined;
  private readonly site: Site;

  constructor(
    readonly kind: RunKind,
    readonly context: Context,
    place: string,
  ) {
    const { site, session } = context;
    this.site = site;
    const row = { kind, user: session.user, started_at: site.clock.now(), place, state: 'running' };
    this.id = site.db.insert('soq_runs', row);
  }

  get row(): RunRow {
    return this.site.use(Runs).find(this.id) as RunRow;
  }

  /** `guardId` is for a file that is on no queue. */
  done(file: SpooledFile, detail: string, guardId?: number): void {
    this.add(file, 'done', detail, guardId);
  }

  leftOut(file: SpooledFile, reason: Failure, guardId?: number): void {
    const isPassed = reason instanceof PassedOver;
    if (!this.firstReason || (this.firstReason instanceof PassedOver && !isPassed)) this.firstReason = reason;
    this.add(file, isPassed ? 'passed' : 'failed', reason.message, guardId);
  }

  /** A Failure of the work leaves that file out. One that would befall every file stops the run. */
  async attempt(file: SpooledFile, work: () => Promise<void>, guardId?: number): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.context.signal.throwIfAborted();
      if (!(error instanceof Failure) || error.escape.id === diskFull().escape.id) throw error;
      this.leftOut(file, error, guardId);
    }
  }

  guardOf(file: SpooledFile): number {
    return this.site.use(KeptGuards).keep(this.site.use(Queues).require(file.queue));
  }

  private add(file: SpooledFile, outcome: Outcome, detail: string, guardId?: number): void {
    const { db } = this.site;
    db.transaction(() => {
      db.insert('soq_run_files', {
        run_id: this.id,
        file_id: file.id,
        name: file.name,
        owner: file.owner,
        job: formatJob(file.job),
        number: file.number,
        queue: formatQualified(file.queue),
        user_data: file.userData,
        pages: file.span.count,
        guard_id: guardId ?? this.guardOf(file),
        outcome,
        detail,
      });
      db.run(`UPDATE soq_runs SET ${outcome} = ${outcome} + 1 WHERE id = ?`, this.id);
    });
  }

  wentTo(place: string): void {
    this.site.db.run('UPDATE soq_runs SET place = ? WHERE id = ?', place, this.id);
  }

  /** Does the work, and records how it ended. */
  async perform(work: () => Promise<void>): Promise<void> {
    const end = (state: RunRow['state'], problem: string): void => {
      this.site.db.run('UPDATE soq_runs SET state = ?, problem = ? WHERE id = ?', state, problem, this.id);
      this.site.use(Runs).changed.announce();
    };
    try {
      await work();
    } catch (error) {
      const failure = asFailure(error);
      end('stopped', failure.message);
      throw failure;
    }
    end('ended', '');
  }
}
