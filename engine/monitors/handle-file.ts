import type { Context } from '../cl/command.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { explain } from '../core/explain.js';
import { Failure, type Message } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { CurrentJob } from '../jobs/current-job.js';
import { Jobs } from '../jobs/jobs.js';
import type { WorkKind } from '../jobs/work-items.js';
import { requireFileUse } from '../spool/authority.js';
import { Trail } from '../spool/desk/trail.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import type { Step, Turn } from './actions/action.js';
import { stepsFor, trialsOf } from './choice.js';
import { type Monitor, monitors, type SelectionSpec, specsOf } from './definitions.js';
import { HeldFiles } from './held-files.js';
import { ownerSession } from './owner-session.js';
import { type Handling, isReady, Watch } from './watch.js';

interface Progress {
  path: string;
  /** The spec that was chosen, or '' for none. Null until a step has been done. */
  spec: string | null;
  stepsDone: string;
  stepUnderWay: string | null;
}

function looping(path: readonly string[]): Failure {
  return new Failure('GBR3234', `It is going round in a loop: ${path.join(' > ')}.`, {
    cause: 'Monitors have sent it, or the file that it was made from, back to a spec that has dealt with it.',
    remedy: 'Change the queues that those monitors send to.',
  });
}

function interrupted(): Failure {
  return new Failure('GBR3235', 'Greenbar stopped meanwhile, so it may or may not have been done.', {
    cause: 'It acts outside Greenbar, and so is not repeated unasked.',
    remedy: 'If it was done, move or delete the file.',
  });
}

/** One monitor's dealings with one file. Each step is recorded as it is done, so none is done twice. */
class FileHandler {
  private step: Step | undefined;
  private specName = '';

  constructor(
    private readonly site: Site,
    private readonly monitor: Monitor,
    private readonly id: number,
  ) {}

  private progress(): Progress | undefined {
    const sql = `SELECT path, spec, steps_done AS stepsDone, step_under_way AS stepUnderWay
      FROM monitored_files WHERE file_id = ? AND monitor = ? AND state = 'waiting'`;
    return this.site.db.get<Progress>(sql, this.id, this.monitor.name);
  }

  /** Nothing if it has been moved, deleted or held, by a step or by a person. */
  private current(): SpooledFile | undefined {
    const file = this.progress() && this.site.use(Spool).find(this.id);
    if (!file || isReady(file)) return file;
    this.site.use(Watch).setState(this.id, 'stopped');
    return undefined;
  }

  async handle(): Promise<void> {
    const { site, monitor } = this;
    const watch = site.use(Watch);
    const file = this.current();
    if (!file) return;
    const handling: Handling = {
      monitor: monitor.name,
      file,
      jobId: 0,
      path: [],
      step: '',
      ender: new AbortController(),
    };
    const stop = (): void => handling.ender.abort();
    site.stopping.addEventListener('abort', stop);
    watch.handling.set(monitor.name, handling);
    let context: Context | undefined;
    try {
      const session = ownerSession(site, monitor);
      const job = session.use(CurrentJob);
      const say = (message: Message): void => job.log(message);
      context = { site, session, signal: handling.ender.signal, isTyped: true, say, progress() {} };
      handling.jobId = job.adopt(
        site.use(Jobs).begin('batch', monitor.owner, monitor.name, { attributes: job.attributes }),
      ).id;
      await this.takeSteps(context, handling);
    } catch (error) {
      if (!handling.ender.signal.aborted) this.fail(error);
    } finally {
      context?.session.end();
      site.stopping.removeEventListener('abort', stop);
      watch.handling.delete(monitor.name);
      watch.announce();
    }
  }

  /** Once a step has been done the choice stands, since that step may have changed what the specs test. */
  private async chosenSpec(
    { spec }: Progress,
    file: SpooledFile,
    signal: AbortSignal,
  ): Promise<SelectionSpec | undefined> {
    const earlier = specsOf(this.site, this.monitor.name).find(({ name }) => name === spec);
    if (earlier || spec === '') return earlier;
    return (await trialsOf(this.site, this.monitor, file, signal)).find(({ matches }) => matches)?.spec;
  }

  private async takeSteps(context: Context, handling: Handling): Promise<void> {
    const { site, monitor, id } = this;
    const progress = this.progress() as Progress;
    requireFileUse(context.session, handling.file, 'read');
    const spec = await this.chosenSpec(progress, handling.file, context.signal);
    this.specName = spec?.name ?? '';
    const stage = spec ? `${monitor.name}/${spec.name}` : monitor.name;
    const before: string[] = JSON.parse(progress.path);
    handling.path = [...before, stage];
    if (before.includes(stage)) {
      // A release is the operator's word that it may go round once more.
      site.db.run("UPDATE monitored_files SET path = '[]' WHERE file_id = ?", id);
      throw looping(handling.path);
    }
    const done: string[] = JSON.parse(progress.stepsDone);
    const steps = stepsFor(site, monitor, spec).filter(({ key }) => !done.includes(key));
    for (const step of steps) {
      const file = this.current();
      if (!file) return;
      context.signal.throwIfAborted();
      this.step = step;
      handling.step = step.key;
      site.use(Watch).announce();
      if (progress.stepUnderWay === step.key) throw interrupted();
      await this.take(step, { context, file, monitor: monitor.name }, step === steps.at(-1));
    }
  }

  private async take(step: Step, turn: Turn, isLast: boolean): Promise<void> {
    const { site, id, monitor } = this;
    const { db } = site;
    const done = (): void =>
      db.transaction(() => {
        const sql = `UPDATE monitored_files SET spec = ?, step_under_way = NULL,
          steps_done = json_insert(steps_done, '$[#]', ?) WHERE file_id = ? AND monitor = ?`;
        db.run(sql, this.specName, step.key, id, monitor.name);
        site.use(Trail).add(id, monitor.name, 'monitored', `${this.specName || 'No spec'}: ${step.text}`);
        if (!isLast) return;
        db.run('UPDATE monitor_states SET handled = handled + 1 WHERE name = ?', monitor.name);
        site.use(Watch).setState(id, 'done');
        site.use(Watch).wakeWriters(turn.file.queue);
      });
    if ('apply' in step) {
      // It is recorded first, as the step may hand the file to the next monitor.
      return db.transaction(() => {
        done();
        step.apply(turn);
      });
    }
    if ('perform' in step) return void (await step.perform(turn, done));
    db.run('UPDATE monitored_files SET step_under_way = ? WHERE file_id = ?', step.key, id);
    await step.call(turn);
    done();
  }

  private fail(error: unknown): void {
    const { site, monitor, id } = this;
    const { text, cause, remedy } = explain(error);
    site.db.transaction(() => {
      const file = this.progress() && site.use(Spool).find(id);
      if (!file) return;
      site.db.run("UPDATE monitored_files SET state = 'stopped', step_under_way = NULL WHERE file_id = ?", id);
      site.use(HeldFiles).hold(file, monitor.name, {
        text: this.step ? `${this.step.text}: ${text}` : text,
        cause,
        remedy: `${remedy} When it is released, ${monitor.name} goes on from this step.`,
      });
    });
  }
}

export const monitoring: WorkKind<string> = {
  name: 'monitor',
  concurrency: 8,
  longestBackOff: 60_000,
  async attempt({ site, payload: name }) {
    const watch = site.use(Watch);
    const id = watch.next(name);
    if (id !== undefined) await new FileHandler(site, site.use(Definitions).require(monitors, name), id).handle();
    return { kind: 'done', commit: () => watch.workEnded(name) };
  },
};
