// What the functions on spooled files have in common: finding the files, checking authority and reporting.
import type { Context, Result } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { counted, Failure, type Message } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { identityOf } from '../../security/authority.js';
import { type FileUse, ownedBy, requireFileUse, usableFiles } from '../../spool/authority.js';
import { listFiles, spooledFileList } from '../../spool/file-list.js';
import { actOnAll } from '../../spool/mass-action.js';
import { resolved } from '../../spool/matching.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import type { OutputQueue } from '../../spool/output-queues.js';
import { queuePermits } from '../../spool/queue-authority.js';
import { Queues } from '../../spool/queues.js';
import { conditionsOf } from '../../spool/selection.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { type Asked, ChoiceView, sourceForChoice } from './choosing.js';
import { type Criteria, selectionOf } from './criteria.js';
import { conclude, OUTPUT, type Output } from './report.js';
import { RUN_KINDS, Run, type RunKind, type RunRow } from './run.js';

export interface SoqFunction {
  kind: RunKind;
  /** What the user must be allowed to do with each file. */
  needs: readonly FileUse[];
  /** Where the files go, for messages and the list of runs. */
  place?: string;
  perform(files: ChosenFiles, run: Run): Promise<void>;
  summary?(run: RunRow): Message;
}

/** The files of a run, in the order of their queues. Each is read, and judged again, when its turn comes. */
export class ChosenFiles {
  constructor(
    private readonly run: Run,
    private readonly ids: readonly number[],
    private readonly conditions: Condition[],
    private readonly needs: readonly FileUse[],
  ) {}

  private authorize(file: SpooledFile): void {
    for (const use of this.needs) requireFileUse(this.run.context.session, file, use);
  }

  /** For work that only changes the database. `act` returns what the report is to say. */
  async change(act: (file: SpooledFile) => string): Promise<void> {
    const { run, ids } = this;
    const reported = (file: SpooledFile): void => {
      this.authorize(file);
      run.done(file, act(file));
    };
    await actOnAll(this.conditions, run.context, reported, { ids, onSkipped: (file, why) => run.leftOut(file, why) });
  }

  /** For longer work. A file that the user may not use, or for which `check` throws, is reported and left out. */
  async *each(check: (file: SpooledFile) => unknown): AsyncGenerator<SpooledFile> {
    const { site, signal, progress } = this.run.context;
    const where = allOf(this.conditions);
    for (const [index, id] of this.ids.entries()) {
      if (index % 50 === 0) await new Promise(setImmediate);
      signal.throwIfAborted();
      progress(`File ${index + 1} of ${counted(this.ids.length, 'file')}`);
      const [file] = site.use(Spool).select(`id = ? AND ${where.sql}`, id, ...where.values);
      if (!file) continue;
      try {
        this.authorize(file);
        check(file);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.run.leftOut(file, error);
        continue;
      }
      yield file;
    }
  }
}

export function oneQueue(name: QualifiedName, session: Session): OutputQueue | undefined {
  const isGeneric = name.name.includes('*') || name.library === '*ALL';
  return isGeneric ? undefined : session.site.use(Queues).require(name, session);
}

/** Someone who can do nothing on the queue that they named is told so, and not that no file was found. */
function requireSomeUse(queue: OutputQueue, { kind, needs }: SoqFunction, session: Session): void {
  if (needs.every((use) => queuePermits(session, queue, use))) return;
  const own = allOf([...conditionsOf({ queue }), ownedBy(identityOf(session))]);
  if (session.site.db.get(`SELECT 1 FROM spooled_files WHERE ${own.sql} LIMIT 1`, ...own.values)) return;
  throw new Failure('CPF2207', `Not authorized to the files of output queue ${queue.name}.`, {
    cause: `None of them is yours, and the queue does not let other people's be ${RUN_KINDS[kind].outcome} by you.`,
    remedy: 'Ask an operator or, for a queue with DSPDTA(*OWNER), a user with *SPLCTL.',
    keyword: 'OUTQ',
  });
}

/** Runs an xxxOUTQ command. */
export async function onQueues(
  asked: Asked & { args: Criteria & { OUTPUT: Output } },
  context: Context,
  work: SoqFunction,
): Promise<Result> {
  const { site, session, signal } = context;
  const { args } = asked;
  const source = args[asked.keyword] === '*SELECT' ? sourceForChoice(asked, context) : undefined;
  const queue = oneQueue(args.OUTQ, session);
  if (queue) requireSomeUse(queue, work, session);
  const selection = await resolved({ ...selectionOf(args, session), queue }, session, signal);
  if (source) {
    const { outcome } = RUN_KINDS[work.kind];
    const options = {
      title: `Select Spooled Files to Be ${outcome.replace(/\b\w/g, (letter) => letter.toUpperCase())}`,
      empty: 'No file that you may see meets the criteria.',
    };
    return new ChoiceView(listFiles(spooledFileList, selection, session, options), source);
  }

  const seen = allOf([...conditionsOf(selection), usableFiles(session, 'see')]);
  const sql = `SELECT id FROM spooled_files WHERE ${seen.sql} ORDER BY queue_library, queue, rank, priority, stamp, id`;
  const ids = site.db.all<{ id: number }>(sql, ...seen.values).map(({ id }) => id);
  const run = new Run(work.kind, context, work.place ?? '');
  const files = new ChosenFiles(run, ids, conditionsOf({ ...selection, ids: undefined }), work.needs);
  await run.perform(() => work.perform(files, run));
  return conclude(run, { output: args.OUTPUT, summary: work.summary });
}

/** How the xxxSPLF commands name their file. @compat SOQ writes this job as *CURRENT. */
export const ONE_FILE = {
  ...FILE_PARAMS,
  JOB: param(type.orSpecial(FILE_PARAMS.JOB.type, '*CURRENT'), {
    prompt: FILE_PARAMS.JOB.prompt,
    help: `${FILE_PARAMS.JOB.help} *CURRENT is the same as *.`,
    default: '*',
  }),
};

export const OUTPUT_FOR_ONE = { ...OUTPUT, default: '*NONE' };

export function theFile(args: Args<typeof ONE_FILE>, session: Session, use: FileUse): SpooledFile {
  return namedFile({ ...args, JOB: args.JOB === '*CURRENT' ? '*' : args.JOB }, session, use, { mayBeOpen: true });
}

/** Runs an xxxSPLF command. */
export async function onFile(file: SpooledFile, output: Output, context: Context, work: SoqFunction): Promise<Result> {
  const run = new Run(work.kind, context, work.place ?? '');
  await run.perform(() => work.perform(new ChosenFiles(run, [file.id], [], work.needs), run));
  return conclude(run, { output, isForOne: true, summary: work.summary });
}
