import { command } from '../../../cl/command.js';
import { type Args, param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import { calendarDate, timeOfDay } from '../../../cl/types/calendar.js';
import * as type from '../../../cl/types.js';
import { DetailsView } from '../../../cl/views/details.js';
import { type Column, type ListType, ListView } from '../../../cl/views/list.js';
import { type Condition, sqlRows } from '../../../cl/views/sql-rows.js';
import { formatDateTime, isoTime, localTime } from '../../../core/dates.js';
import { completion, counted, Failure } from '../../../core/messages.js';
import { formatQualified } from '../../../core/names.js';
import { hasSpecial } from '../../../security/authority.js';
import { mayUseFilesOn } from '../../../spool/authority.js';
import { Queues } from '../../../spool/queues.js';
import { OPERATIONS, RemoteLog } from './log.js';

export interface LogRow {
  id: number;
  at: string;
  direction: string;
  operation: string;
  writer: string;
  outq: string;
  system: string;
  remoteOutq: string;
  file: string;
  job: string;
  user: string;
  number: number;
  pages: number;
  detail: string;
}

function column(key: keyof LogRow, heading: string, width: number, help: string): Column<LogRow> {
  return { heading, width, help, value: (row) => row[key] || '' };
}

export const remoteLogList: ListType<LogRow> = {
  title: 'Display Remote Writer Log',
  id: (row) => row.id,
  columns: {
    at: { heading: 'Date and time', width: 19, help: 'When it happened.', value: (row) => formatDateTime(row.at) },
    direction: column('direction', 'In/Out', 8, 'OUTGOING, INCOMING, or MONITOR for a failure of the link.'),
    operation: column('operation', 'Operation', 9, 'What happened.'),
    writer: column('writer', 'Writer', 10, 'The remote writer, at the site that sent.'),
    file: column('file', 'File', 10, 'The spooled file.'),
    user: column('user', 'User', 10, 'Its owner here.'),
    job: column('job', 'Job', 28, 'Its job here.'),
    number: column('number', 'Number', 6, 'Its number in that job.'),
    pages: column('pages', 'Pages', 6, 'How many pages it has.'),
    outq: column('outq', 'Queue here', 21, 'The queue at this site.'),
    system: column('system', 'Other system', 16, 'The other site.'),
    remoteOutq: column('remoteOutq', 'Queue there', 21, 'The queue at the other site.'),
    detail: column('detail', 'Detail', 40, 'Where the file is, or what went wrong.'),
  },
};

const generic = (prompt: string, help: string, length = 10) =>
  param(type.orSpecial(type.name({ generic: true, length }), '*ALL'), { prompt, help, default: '*ALL' });

const moment = (prompt: string, day: '*BEGIN' | '*END', time: string) =>
  param(
    type.elements({
      date: { type: type.orSpecial(calendarDate, day), prompt: 'Date', default: day },
      time: { type: timeOfDay, prompt: 'Time', default: time },
    }),
    { prompt, help: 'Leaves out the entries beyond it.', default: `${day} ${time}` },
  );

const params = {
  RMWTR: generic('Remote writer', 'Only the entries of this writer.'),
  INOUT: param(type.choice('*ALL', '*INCOMING', '*OUTGOING', '*MONITOR'), {
    prompt: 'Inbound or outbound',
    help: 'Only the entries of one direction. *MONITOR gives the failures of links.',
    default: '*ALL',
  }),
  OPER: param(type.choice('*ALL', ...OPERATIONS), { prompt: 'Operation', help: 'Only this one.', default: '*ALL' }),
  START: moment('Start date and time', '*BEGIN', '000000'),
  END: moment('End date and time', '*END', '235959'),
  RMTSYS: param(type.orSpecial(type.text(255), '*ALL'), {
    prompt: 'Other system',
    help: 'The address that files went to, or the name of the site that they came from.',
    default: '*ALL',
  }),
  OUTQ: generic('Output queue', 'A queue at either end.'),
  JOB: generic('Job name', 'Only the files of jobs of this name.'),
  USER: generic('User', 'Only the files of this owner.', type.USER_LENGTH),
  FILE: generic('Spooled file', 'Only the files of this name.'),
  ENTRY: param(type.integer(1, Number.MAX_SAFE_INTEGER), {
    prompt: 'Log entry',
    help: 'Shows all of one entry, by its id.',
    additional: true,
  }),
};

/** An entry is as open as the files of its queue. */
function visibleTo(session: Session): Condition[] {
  if (hasSpecial(session, '*SPLCTL')) return [];
  const queues = session.site.use(Queues).all();
  const open = queues.filter((queue) => mayUseFilesOn(session, queue, 'see')).map(formatQualified);
  return [
    { sql: 'user = ? OR outq IN (SELECT value FROM json_each(?))', values: [session.user, JSON.stringify(open)] },
  ];
}

function selectedBy(args: Args<typeof params>): Condition[] {
  const { RMWTR, INOUT, OPER, START, END, RMTSYS, OUTQ, JOB, USER, FILE, ENTRY } = args;
  const unless = (given: unknown, all: unknown, sql: string, values: () => Condition['values']): Condition[] =>
    given === all ? [] : [{ sql, values: values() }];
  return [
    ...unless(RMWTR, '*ALL', 'writer GLOB ?', () => [RMWTR]),
    ...unless(INOUT, '*ALL', 'direction = ?', () => [INOUT.slice(1)]),
    ...unless(OPER, '*ALL', 'operation = ?', () => [OPER]),
    ...unless(START.date, '*BEGIN', 'at >= ?', () => [localTime(START.date, START.time)]),
    ...unless(END.date, '*END', 'at < ?', () => [localTime(END.date, END.time) + 1000]),
    ...unless(RMTSYS, '*ALL', 'system = ? COLLATE NOCASE', () => [RMTSYS]),
    ...unless(OUTQ, '*ALL', 'outq GLOB ? OR remote_outq GLOB ?', () => [`*/${OUTQ}`, `*/${OUTQ}`]),
    ...unless(JOB, '*ALL', 'job GLOB ?', () => [`*/*/${JOB}`]),
    ...unless(USER, '*ALL', 'user GLOB ?', () => [USER]),
    ...unless(FILE, '*ALL', 'file GLOB ?', () => [FILE]),
    ...unless(ENTRY, undefined, 'id = ?', () => [ENTRY ?? 0]),
  ];
}

function entryView(row: LogRow | undefined, id: number): DetailsView {
  if (!row) {
    throw new Failure('GBR2907', `Log entry ${id} not found.`, {
      cause: 'It has been cleared, or is about a file that you may not see.',
      remedy: 'DSPRSLOG lists the entries.',
    });
  }
  const columns = Object.values(remoteLogList.columns);
  const facts = columns.map(({ heading, help, value }) => ({ label: heading, help, value: String(value(row)) }));
  return new DetailsView('Display Log Entry', () => ({ facts, row }));
}

export const DSPRSLOG = command({
  name: 'DSPRSLOG',
  title: 'Display Remote Writer Log',
  help: 'Lists what remote writers sent to other sites and what came from them, newest first.',
  params,
  run(args, { site, session }) {
    const names = Object.fromEntries(Object.keys(remoteLogList.columns).map((name) => [name, name]));
    const read = sqlRows<Omit<LogRow, 'at'> & { at: number }, LogRow>(site.db, {
      select:
        'id, at, direction, operation, writer, outq, system, remote_outq AS remoteOutq, file, job, user, number, pages, detail',
      from: 'remote_log',
      where: () => [...visibleTo(session), ...selectedBy(args)],
      order: ['-id'],
      columns: { ...names, remoteOutq: 'remote_outq' },
      toRow: (stored) => ({ ...stored, at: isoTime(stored.at) }),
    });
    if (args.ENTRY !== undefined) return entryView(read({ limit: 1 })[0]?.row, args.ENTRY);
    return new ListView(remoteLogList, read, {
      changes: [site.use(RemoteLog).changed],
      empty: 'No entry meets the selection. Files that go to or come from other sites are logged here.',
    });
  },
});

export const CLRRSLOG = command({
  name: 'CLRRSLOG',
  title: 'Clear Remote Writer Log',
  help: 'Removes the older entries of the log that DSPRSLOG shows.',
  needs: ['*SPLCTL'],
  params: {
    DAYS: param(type.integer(0, 9999), { prompt: 'Days to keep', help: '0 removes every entry.', required: true }),
  },
  run({ DAYS }, { site, say }) {
    const count = site.use(RemoteLog).clearBefore(site.clock.now() - DAYS * 24 * 60 * 60_000);
    say(completion('GBR2908', `${counted(count, 'log entry', 'log entries')} removed.`));
  },
});
