import { command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import { SystemValues } from '../../../cl/system-values.js';
import * as type from '../../../cl/types.js';
import { type Column, type ListType, ListView } from '../../../cl/views/list.js';
import { allOf, type Condition, sqlRows } from '../../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../../core/dates.js';
import { completion, counted } from '../../../core/messages.js';
import { KeptGuards } from '../../kept/kept-guards.js';
import { FILE_PARAMS } from '../../naming.js';
import { type FileRow, fileRow } from '../../spooled-file.js';
import { Trail } from '../trail.js';
import { DAY, QRPRDAYS } from './limits.js';
import { type Outcome, ReprintBin, type StoredFinishedFile } from './reprint-bin.js';

export interface BinRow extends FileRow {
  outcome: Outcome;
  finishedAt: string;
  finishedBy: string;
}

const finished = (part: 'date' | 'time'): string => `${part}(finished_at / 1000, 'unixepoch', 'localtime')`;

const COLUMNS: Record<string, Column<BinRow> & { sql: string }> = {
  id: { heading: 'Id', width: 7, align: 'right', sql: 'id', help: 'Names it, as ID(n).', value: (row) => row.id },
  file: { heading: 'File', width: 10, sql: "file ->> 'name'", help: 'Its name.', value: (row) => row.file },
  user: { heading: 'User', width: 10, sql: 'owner', help: 'The user who owns it.', value: (row) => row.user },
  queue: {
    heading: 'Queue',
    width: 10,
    sql: "file ->> '$.queue.name'",
    help: 'The queue that it was on.',
    value: (row) => row.outq,
  },
  userData: {
    heading: 'User Data',
    width: 10,
    sql: "file ->> 'userData'",
    help: 'A tag that the sender or an operator gave it.',
    value: (row) => row.userData,
  },
  pages: {
    heading: 'Pages',
    width: 6,
    align: 'right',
    sql: "file ->> '$.span.count'",
    help: 'How many pages it has.',
    value: (row) => row.pages,
  },
  outcome: { heading: 'Was', width: 7, sql: 'outcome', help: 'How it left its queue.', value: (row) => row.outcome },
  by: { heading: 'By', width: 10, sql: 'finished_by', help: 'The writer or the user.', value: (row) => row.finishedBy },
  date: {
    heading: 'Date',
    width: 10,
    sql: finished('date'),
    help: 'The day on which it left its queue.',
    value: (row) => formatDate(row.finishedAt),
  },
  time: {
    heading: 'Time',
    width: 8,
    sql: finished('time'),
    help: 'When it left its queue.',
    value: (row) => formatTime(row.finishedAt),
  },
};

export const binList: ListType<BinRow> = { title: 'Work with Reprint Bin', columns: COLUMNS, id: (row) => row.id };

const userType = type.orSpecial(type.userName, '*CURRENT', '*ALL');

function ownerIs(user: string, current: string): Condition[] {
  return user === '*ALL' ? [] : [{ sql: 'owner = ?', values: [user === '*CURRENT' ? current : user] }];
}

export const WRKRPRBIN = command({
  name: 'WRKRPRBIN',
  title: 'Work with Reprint Bin',
  help: 'Lists the printed and deleted files that can still be reprinted or brought back, latest first.',
  params: {
    USER: param(userType, { prompt: 'User', help: 'Whose files to list, of those that you may see.', default: '*ALL' }),
  },
  run({ USER }, { site, session }) {
    const bin = site.use(ReprintBin);
    const rows = sqlRows<StoredFinishedFile, BinRow>(site.db, {
      select: '*',
      from: 'finished_files',
      where: () => [bin.kept(), ...ownerIs(USER, session.user), site.use(KeptGuards).usable(session, 'see')],
      order: ['-finished_at', '-id'],
      columns: Object.fromEntries(Object.entries(COLUMNS).map(([id, { sql }]) => [id, sql])),
      toRow(stored) {
        const { file, outcome, finishedAt, finishedBy } = bin.load(stored);
        return { ...fileRow(file), outcome, finishedAt: isoTime(finishedAt), finishedBy };
      },
    });
    const days = counted(site.use(SystemValues).get(QRPRDAYS), 'day');
    const empty = `The bin holds no files to show. Printed and deleted files stay here for ${days} (system value QRPRDAYS).`;
    return new ListView(binList, rows, { changes: [bin.changed], empty });
  },
});

const FILES_PER_COMMIT = 50;

export const CLRRPRBIN = command({
  name: 'CLRRPRBIN',
  title: 'Clear Reprint Bin',
  help: 'Removes files from the reprint bin for good, and frees their space. It takes only files that you control.',
  params: {
    USER: param(userType, { prompt: 'User', help: 'Whose files to remove.', default: '*ALL' }),
    DAYS: param(type.integer(0, 9999), {
      prompt: 'Older than (days)',
      help: 'Only files that have been in the bin for at least this many days.',
      default: '0',
    }),
    ID: { ...FILE_PARAMS.ID, help: 'Only this file.', additional: false },
  },
  async run({ USER, DAYS, ID }, { site, session, signal, say, progress }) {
    const bin = site.use(ReprintBin);
    const { sql, values } = allOf([
      { sql: 'kept_reading_id IS NOT NULL AND finished_at <= ?', values: [site.clock.now() - DAYS * DAY] },
      ...(ID === undefined ? [] : [{ sql: 'id = ?', values: [ID] }]),
      ...ownerIs(USER, session.user),
      site.use(KeptGuards).usable(session, 'control'),
    ]);
    const discardSome = (): number => {
      const files = bin.select(`${sql} LIMIT ${FILES_PER_COMMIT}`, ...values);
      for (const { file } of files) {
        bin.discard(file.id);
        site.use(Trail).add(file.id, session.user, 'discarded', 'Removed from the reprint bin');
      }
      return files.length;
    };
    let total = 0;
    for (let count = FILES_PER_COMMIT; count === FILES_PER_COMMIT; ) {
      signal.throwIfAborted();
      count = await site.db.commit(discardSome);
      total += count;
      progress(`${counted(total, 'file')} so far`);
    }
    say(completion('GBR2520', `${counted(total, 'file')} removed from the reprint bin.`));
  },
});
