import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../core/dates.js';
import { visibleRuns } from './report.js';
import { RUN_COLUMNS, RUN_KINDS, type RunKind, type RunRow, Runs } from './run.js';

export type ListedRun = Omit<RunRow, 'startedAt'> & { startedAt: string };

export const KINDS = param(type.listOf(type.choice(...(Object.keys(RUN_KINDS) as RunKind[])), 8, '*ALL'), {
  prompt: 'Functions',
  help: 'Only these: *SAV, *RST, *DUP, *MOV, *DEL, *CVT, *MF for microfiche and *CS for COLD storage.',
  default: '*ALL',
});

export function ofKinds(kinds: readonly RunKind[]): Condition[] {
  return kinds.length === 0
    ? []
    : [{ sql: 'kind IN (SELECT value FROM json_each(?))', values: [JSON.stringify(kinds)] }];
}

export const runList: ListType<ListedRun> = {
  title: 'Work with SOQ Runs',
  id: (row) => row.id,
  columns: {
    id: { heading: 'Run', width: 5, align: 'right', help: 'Names the run in DSPSOQRPT.', value: (row) => row.id },
    kind: { heading: 'Type', width: 4, help: KINDS.help.replace('Only these', 'One of'), value: (row) => row.kind },
    date: { heading: 'Date', width: 10, help: 'The day on which it began.', value: (row) => formatDate(row.startedAt) },
    time: { heading: 'Time', width: 8, help: 'When it began.', value: (row) => formatTime(row.startedAt) },
    user: { heading: 'User', width: 10, help: 'Who ran it.', value: (row) => row.user },
    done: {
      heading: 'Done',
      width: 5,
      align: 'right',
      help: 'How many files it dealt with.',
      value: (row) => row.done,
    },
    leftOut: {
      heading: 'Left\nOut',
      width: 4,
      align: 'right',
      help: 'How many met the criteria and were not dealt with. The report says why.',
      value: (row) => row.passed + row.failed,
    },
    state: {
      heading: 'State',
      width: 7,
      help: 'Whether it is running, ended or was stopped.',
      value: (row) => row.state,
    },
    place: {
      heading: 'To, or Why Stopped',
      width: 30,
      help: 'Where the files went, or why the run stopped.',
      value: (row) => row.problem || row.place,
    },
  },
};

const started = (part: 'date' | 'time'): string => `${part}(started_at / 1000, 'unixepoch', 'localtime')`;

export const WRKSOQRUN = command({
  name: 'WRKSOQRUN',
  title: 'Work with SOQ Runs',
  help: 'Lists the runs of Save Output Queue, the latest first, with their reports. TYPE(*MF) is the microfiche history.',
  params: { TYPE: KINDS },
  run({ TYPE }, { site, session }) {
    const rows = sqlRows<RunRow, ListedRun>(site.db, {
      select: RUN_COLUMNS,
      from: 'soq_runs',
      where: () => [visibleRuns(session), ...ofKinds(TYPE)],
      order: ['-id'],
      columns: {
        ...{ id: 'id', kind: 'kind', date: started('date'), time: started('time'), user: 'user', done: 'done' },
        ...{ leftOut: '(passed + failed)', state: 'state', place: "coalesce(nullif(problem, ''), place)" },
      },
      toRow: (row) => ({ ...row, startedAt: isoTime(row.startedAt) }),
    });
    return new ListView(runList, rows, {
      changes: [site.use(Runs).changed],
      empty: 'No such run is on record. The SOQ command shows the menu that starts one.',
    });
  },
});
