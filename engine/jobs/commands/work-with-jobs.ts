import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../core/dates.js';
import { formatJob } from '../../core/names.js';
import { hasSpecial, requireSpecial } from '../../security/authority.js';
import { listJobs } from '../job-list.js';
import { JobLogs, type LogEntry } from '../job-log.js';
import { JOB, namedJob } from '../job-naming.js';
import type { Job } from '../jobs.js';

const STATUS_SQL = {
  '*ALL': 'TRUE',
  '*ACTIVE': "ended_at IS NULL AND started_at IS NOT NULL AND type <> 'print'",
  '*JOBQ': 'ended_at IS NULL AND started_at IS NULL',
  '*OUTQ': 'ended_at IS NOT NULL',
};

const having = (sql: string, ...values: string[]): { sql: string; values: string[] } => ({ sql, values });

export const WRKACTJOB = command({
  name: 'WRKACTJOB',
  title: 'Work with Active Jobs',
  help: 'Lists who is signed on and which batch jobs are running. Without *JOBCTL it lists your own.',
  params: {},
  run: (_, { session }) =>
    listJobs(
      session,
      'Work with Active Jobs',
      [having(STATUS_SQL['*ACTIVE'])],
      'No job is running. SBMJOB starts one.',
    ),
});

export const WRKJOBQ = command({
  name: 'WRKJOBQ',
  title: 'Work with Job Queue',
  help: 'Lists the submitted jobs that have not started.',
  params: {},
  run: (_, { session }) =>
    listJobs(session, 'Work with Job Queue', [having(STATUS_SQL['*JOBQ'])], 'No job is waiting. SBMJOB adds one.'),
});

export const WRKSBMJOB = command({
  name: 'WRKSBMJOB',
  title: 'Work with Submitted Jobs',
  help: 'Lists the jobs that you have submitted or scheduled, newest first.',
  params: {},
  run(_, { session }) {
    const mine = having('id IN (SELECT job_id FROM submissions WHERE submitted_by = ?)', session.user);
    return listJobs(
      session,
      'Work with Submitted Jobs',
      [mine],
      'You have submitted no jobs. F6 or SBMJOB submits one.',
    );
  },
});

export const WRKUSRJOB = command({
  name: 'WRKUSRJOB',
  title: 'Work with User Jobs',
  help: "Lists one user's jobs, newest first. Other users' need *JOBCTL.",
  params: {
    USER: param(type.orSpecial(type.userName, '*', '*ALL'), { prompt: 'User', help: '* is you.', default: '*' }),
    STATUS: param(type.choice('*ALL', '*ACTIVE', '*JOBQ', '*OUTQ'), {
      prompt: 'Status',
      help: 'All jobs, those that are running, those that wait to start, or those that have ended.',
      default: '*ALL',
    }),
  },
  positional: 2,
  run({ USER, STATUS }, { session }) {
    const whose = USER === '*ALL' ? [] : [having('user = ?', USER === '*' ? session.user : USER)];
    const conditions = [...whose, having(STATUS_SQL[STATUS])];
    return listJobs(session, 'Work with User Jobs', conditions, 'No job matches. SBMJOB starts one.');
  },
});

export type LogRow = Omit<LogEntry, 'at'> & { key: number; at: string };

const TEXT_SQL = "iif(kind = 'request', '> ', '  ') || text";

export const jobLogList: ListType<LogRow> = {
  title: 'Display Job Log',
  id: (row) => row.key,
  columns: {
    date: { heading: 'Date', width: 10, help: 'The day on which it was logged.', value: (row) => formatDate(row.at) },
    time: { heading: 'Time', width: 8, help: 'When it was logged.', value: (row) => formatTime(row.at) },
    id: { heading: 'Id', width: 7, help: "The message's id. A command has none.", value: (row) => row.id },
    text: {
      heading: 'Command or message',
      width: 50,
      help: 'A command has > before it, and its messages follow. Option 5 shows all of one.',
      value: (row) => `${row.kind === 'request' ? '>' : ' '} ${row.text}`,
    },
  },
};

export function jobLogOf(job: Job, session: Session): ListView<LogRow> {
  const { site } = session;
  // @compat As on IBM i, *JOBCTL alone does not open the log of someone who has *ALLOBJ.
  if (job.user !== session.user && hasSpecial({ site, user: job.user }, '*ALLOBJ')) {
    requireSpecial(session, `read the job log of ${job.user}`, '*ALLOBJ');
  }
  site.use(JobLogs).flush();
  const rows = sqlRows<LogEntry & { key: number }, LogRow>(site.db, {
    select: 'job_logs.id AS key, at, kind, message_id AS id, text, cause, remedy',
    from: 'job_logs',
    where: () => [{ sql: 'job_id = ?', values: [job.id] }],
    order: ['job_logs.id'],
    columns: {
      date: "date(at / 1000, 'unixepoch', 'localtime')",
      time: "time(at / 1000, 'unixepoch', 'localtime')",
      id: 'message_id',
      text: TEXT_SQL,
    },
    toRow: (entry) => ({ ...entry, at: isoTime(entry.at) }),
  });
  return new ListView(jobLogList, rows, {
    facts: () => [{ label: 'Job', value: formatJob(job) }],
    changes: [site.use(JobLogs).changed],
    empty: 'The job has run no commands. They are logged here as it runs them.',
  });
}

export const DSPJOBLOG = command({
  name: 'DSPJOBLOG',
  title: 'Display Job Log',
  help: 'Shows the commands that a job has run and the messages that they gave, oldest first.',
  params: { JOB },
  run: (args, { session }) => jobLogOf(namedJob(args.JOB, session), session),
});
