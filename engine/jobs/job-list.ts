import type { Session } from '../cl/session.js';
import type { Details } from '../cl/views/details.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { type Condition, sqlRows } from '../cl/views/sql-rows.js';
import { formatDate, formatDateTime, isoTime } from '../core/dates.js';
import { formatJob, formatQualified } from '../core/names.js';
import type { Site } from '../core/site.js';
import { hasSpecial } from '../security/authority.js';
import { RunningJobs } from './current-job.js';
import { JOB_FIELDS, type Job, type JobEnding, Jobs, loadJob, type StoredJob } from './jobs.js';

/** A job as lists and JSON give it. */
export interface JobRow {
  /** NUMBER/USER/NAME. */
  job: string;
  name: string;
  user: string;
  number: string;
  type: string;
  status: 'JOBQ' | 'ACTIVE' | 'HELD' | 'OUTQ';
  ending: JobEnding | null;
  /** The command that it runs or is to run. */
  function: string;
  date: string;
  outq: string;
  printer: string;
  outputPriority: number;
  printText: string;
  enteredAt: string;
  startedAt: string | null;
  endedAt: string | null;
}

const TYPES = { interactive: 'INTER', batch: 'BATCH', print: 'PRINT' };
const STATUS_HELP = 'JOBQ waits for its turn or its time. ACTIVE is running. HELD waits for RLSJOB. OUTQ has ended.';

function statusOf({ endedAt, isHeld, startedAt }: Job): JobRow['status'] {
  if (endedAt !== null) return 'OUTQ';
  if (isHeld) return 'HELD';
  return startedAt === null ? 'JOBQ' : 'ACTIVE';
}

export function jobRow(job: Job, site: Site): JobRow {
  const { outq, printer, outputPriority, printText, date } = job.attributes;
  return {
    job: formatJob(job),
    name: job.name,
    user: job.user,
    number: job.number,
    type: TYPES[job.type],
    status: statusOf(job),
    ending: job.ending,
    function: job.command || (site.use(RunningJobs).byId.get(job.id)?.activity ?? ''),
    date: date ?? formatDate(job.endedAt ?? site.clock.now()),
    outq: outq === '*DEV' ? outq : formatQualified(outq),
    printer,
    outputPriority,
    printText,
    enteredAt: isoTime(job.enteredAt),
    startedAt: job.startedAt === null ? null : isoTime(job.startedAt),
    endedAt: job.endedAt === null ? null : isoTime(job.endedAt),
  };
}

export const jobList: ListType<JobRow> = {
  title: 'Work with Jobs',
  id: (row) => row.job,
  columns: {
    name: { heading: 'Job', width: 10, help: 'The name of the job.', value: (row) => row.name },
    user: { heading: 'User', width: 10, help: 'Whose authority it runs with.', value: (row) => row.user },
    number: { heading: 'Number', width: 6, help: 'Tells it from others of its name.', value: (row) => row.number },
    type: { heading: 'Type', width: 5, help: 'INTER is a terminal, BATCH a command.', value: (row) => row.type },
    status: { heading: 'Status', width: 6, help: STATUS_HELP, value: (row) => row.status },
    ending: { heading: 'Ending', width: 11, help: 'How it ended.', value: (row) => row.ending ?? '' },
    entered: {
      heading: 'Entered',
      width: 19,
      help: 'When it was submitted, or its user signed on.',
      value: (row) => formatDateTime(row.enteredAt),
    },
    function: { heading: 'Function', width: 12, help: 'The command that it runs.', value: (row) => row.function },
  },
};

/** The jobs that meet the conditions and that the user may see, newest first. */
export function listJobs(session: Session, title: string, conditions: Condition[], empty: string): ListView<JobRow> {
  const { site, user } = session;
  const rows = sqlRows<StoredJob, JobRow>(site.db, {
    select: JOB_FIELDS,
    from: 'jobs',
    where: () => [...conditions, ...(hasSpecial(session, '*JOBCTL') ? [] : [{ sql: 'user = ?', values: [user] }])],
    order: ['-id'],
    columns: {
      name: 'name',
      user: 'user',
      number: 'number',
      type: 'upper(substr(type, 1, 5))',
      status: "CASE WHEN ended_at THEN 'OUTQ' WHEN is_held THEN 'HELD' WHEN started_at THEN 'ACTIVE' ELSE 'JOBQ' END",
      ending: "coalesce(ending, '')",
      entered: "datetime(entered_at / 1000, 'unixepoch', 'localtime')",
      function: 'command',
    },
    toRow: (stored) => jobRow(loadJob(stored), site),
  });
  return new ListView(jobList, rows, { title, changes: [site.use(Jobs).changed], empty });
}

export function jobDetails(job: Job, site: Site): Details {
  const row = jobRow(job, site);
  const sql = 'SELECT submitted_by AS submittedBy, due_at AS dueAt FROM submissions WHERE job_id = ?';
  const submission = site.db.get<{ submittedBy: string; dueAt: number }>(sql, job.id);
  const moment = (time: number | null | undefined): string => (time ? formatDateTime(time) : '');
  const facts = [
    { label: 'Job', value: row.job },
    { label: 'Type', value: row.type },
    { label: 'Status', value: row.ending ? `${row.status} (ended: ${row.ending})` : row.status, help: STATUS_HELP },
    { label: 'Command', value: row.function },
    { label: 'Submitted by', value: submission?.submittedBy ?? '' },
    { label: 'Entered system', value: moment(job.enteredAt) },
    { label: 'Scheduled for', value: moment(submission?.dueAt) },
    { label: 'Started', value: moment(job.startedAt) },
    { label: 'Ended', value: moment(job.endedAt) },
    { label: 'Job date', value: row.date, help: 'The date that its output and its date substitutions see.' },
    { label: 'Output queue', value: row.outq, help: 'With *DEV, output goes to the queue of the print device.' },
    { label: 'Print device', value: row.printer, help: '*SYSVAL is the system value QPRTDEV.' },
    { label: 'Output priority', value: String(row.outputPriority) },
    { label: 'Print text', value: row.printText },
  ];
  return { facts: facts.filter(({ value }) => value !== ''), row };
}
