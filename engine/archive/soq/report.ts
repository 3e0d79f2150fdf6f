import { type Context, command, type Result } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { completion, counted, Failure, type Message, warning } from '../../core/messages.js';
import { capitalised } from '../../core/text.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { hasSpecial } from '../../security/authority.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { print } from '../../spool/routing/print-views.js';
import { type Outcome, RUN_COLUMNS, RUN_KINDS, type Run, type RunRow, Runs } from './run.js';

export const QSOQPRINT = systemValue('QSOQPRINT', type.yesOrNo, {
  prompt: 'Spool every SOQ report',
  help: 'With *YES the report of each Save Output Queue run also becomes a spooled file, as it does on IBM i.',
  default: '*NO',
});

export const OUTPUT = param(type.choice('*', '*PRINT', '*NONE'), {
  prompt: 'Report',
  help: '* shows the report, or spools it in a submitted job. *PRINT spools it. Whichever it is, DSPSOQRPT shows it later.',
  default: '*',
  additional: true,
});

export type Output = '*' | '*PRINT' | '*NONE';

export interface ReportRow {
  line: number;
  id: number;
  file: string;
  user: string;
  job: string;
  number: number;
  outq: string;
  userData: string;
  pages: number;
  outcome: Outcome;
  detail: string;
}

export const reportList: ListType<ReportRow> = {
  title: 'Save Output Queue Report',
  id: (row) => row.line,
  printed: ['file', 'user', 'job', 'number', 'outq', 'pages', 'outcome', 'detail'],
  columns: {
    file: { heading: 'File', width: 10, help: 'The name of the spooled file.', value: (row) => row.file },
    user: { heading: 'User', width: 10, help: 'The user who owns it.', value: (row) => row.user },
    job: { heading: 'Job', width: 28, help: 'The job that made it.', value: (row) => row.job },
    number: { heading: 'Nbr', width: 4, align: 'right', help: 'Its number in its job.', value: (row) => row.number },
    outq: { heading: 'From Queue', width: 16, help: 'The queue that it was on.', value: (row) => row.outq },
    userData: { heading: 'User Data', width: 10, help: 'Its tag.', value: (row) => row.userData },
    id: { heading: 'Id', width: 7, align: 'right', help: 'The id that it had.', value: (row) => row.id },
    pages: { heading: 'Pages', width: 5, align: 'right', help: 'How many pages it has.', value: (row) => row.pages },
    outcome: {
      heading: 'Result',
      width: 6,
      help: 'A file is passed when there was good reason to leave it alone, and failed when it could not be dealt with.',
      value: (row) => capitalised(row.outcome),
    },
    detail: { heading: 'Action or Reason', width: 30, help: 'Where it went, or why not.', value: (row) => row.detail },
  },
};

/** Operators see everyone's runs, though in them only the files that they may see. */
export function visibleRuns(session: Session): Condition {
  const seesAll = hasSpecial(session, '*JOBCTL', '*SPLCTL', '*SAVSYS');
  return seesAll ? { sql: 'TRUE', values: [] } : { sql: 'user = ?', values: [session.user] };
}

export function reportOf(run: RunRow, session: Session): ListView<ReportRow> {
  const { site } = session;
  const rows = sqlRows<ReportRow, ReportRow>(site.db, {
    select: `id AS line, file_id AS id, name AS file, owner AS user, job, number, queue AS outq, user_data AS userData,
      pages, outcome, detail`,
    from: 'soq_run_files',
    where: () => [{ sql: 'run_id = ?', values: [run.id] }, site.use(KeptGuards).usable(session, 'see')],
    order: ['soq_run_files.id'],
    columns: {
      ...{ file: 'name', user: 'owner', job: 'job', number: 'number', outq: 'queue', userData: 'user_data' },
      ...{ id: 'file_id', pages: 'pages', outcome: 'outcome', detail: 'detail' },
    },
    toRow: (row) => row,
  });
  return new ListView(reportList, rows, {
    title: RUN_KINDS[run.kind].title,
    facts() {
      const { id, done, passed, failed, state } = site.use(Runs).find(run.id) ?? run;
      return [
        { label: 'Run', value: state === 'ended' ? String(id) : `${id}, ${state}` },
        { label: 'Done', value: String(done) },
        { label: 'Left out', value: String(passed + failed) },
      ];
    },
    about: { RUN: String(run.id) },
    empty: run.problem || 'No file that you may see met the criteria.',
  });
}

export const DSPSOQRPT = command({
  name: 'DSPSOQRPT',
  title: 'Display SOQ Report',
  help: 'Shows what a Save Output Queue run did with each file, and why it left any out.',
  params: {
    RUN: param(type.orSpecial(type.integer(1, Number.MAX_SAFE_INTEGER), '*LAST'), {
      prompt: 'Run',
      help: 'Its number, which WRKSOQRUN lists. *LAST is your latest.',
      default: '*LAST',
    }),
  },
  run({ RUN }, { site, session }) {
    const visible = visibleRuns(session);
    const [which, value] = RUN === '*LAST' ? ['user', session.user] : ['id', RUN];
    const sql = `SELECT ${RUN_COLUMNS} FROM soq_runs WHERE ${which} = ? AND ${visible.sql} ORDER BY id DESC LIMIT 1`;
    const run = site.db.get<RunRow>(sql, value, ...visible.values);
    if (run) return reportOf(run, session);
    throw new Failure('GBR3702', RUN === '*LAST' ? 'You have no run on record.' : `Run ${RUN} not found.`, {
      cause: "There was no such run, it is another user's, or it has been purged.",
      remedy: 'WRKSOQRUN lists the runs that you may see.',
      keyword: 'RUN',
    });
  },
});

/** The files are dealt with by now, so a report that cannot be spooled must not make the command look undone. */
export async function spoolReport(view: ListView<object>, name: string, context: Context): Promise<void> {
  try {
    await print(view, name, context, name);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    context.say({ ...error.escape, kind: 'warning', text: `The report was not spooled. ${error.message}` });
  }
}

export interface Ending {
  output: Output;
  /** The command named one file, so the reason for leaving it out is the command's own failure. */
  isForOne?: boolean;
  /** In place of the usual count, when no file failed. */
  summary?(run: RunRow): Message;
}

/** Tells how a run went, and gives its report. */
export async function conclude(run: Run, { output, isForOne, summary }: Ending): Promise<Result> {
  const { context, row, firstReason } = run;
  const { site, session, say } = context;
  const report = reportOf(row, session);
  const isPrinted = output === '*PRINT' || (output === '*' && session.use(CurrentJob).isSubmitted);
  if (isPrinted || site.use(SystemValues).get(QSOQPRINT)) await spoolReport(report, `SOQ${row.kind.slice(1)}`, context);
  if (isForOne && firstReason) throw firstReason;

  const { outcome } = RUN_KINDS[row.kind];
  const done = `${counted(row.done, 'file')} ${outcome}${row.place && row.done > 0 ? ` to ${row.place}` : ''}`;
  const remedy = `DSPSOQRPT RUN(${row.id}) shows each file.`;
  if (firstReason) {
    const text = `${done}; ${(row.passed + row.failed).toLocaleString('en-US')} not. ${firstReason.message}`;
    const explanation = { cause: firstReason.escape.cause ?? '', remedy: `${firstReason.escape.remedy} ${remedy}` };
    // A script must not go on to clear a queue of files that were never saved. A person sees the report.
    if (row.failed > 0 && !session.caller.isInteractive) throw new Failure('GBR3703', text, explanation);
    say(warning(row.failed > 0 ? 'GBR3703' : 'GBR3704', text, explanation));
  } else {
    say(summary?.(row) ?? completion('GBR3705', `${done}.`, { remedy }));
  }
  return output === '*' && !isPrinted ? report : undefined;
}
