// The list of kept entries, for the online database and the catalogs alike.
import type { Session } from '../../cl/session.js';
import { type Cell, type Column, type ListOptions, type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, isoTime } from '../../core/dates.js';
import { FILE_COLUMNS, JOB_TIME, type ListedFile } from '../../spool/file-list.js';
import { findField } from '../../spool/headings/fields.js';
import { headingViews } from '../../spool/headings/specifications.js';
import { fileRow, loadFile, type StoredFile } from '../../spool/spooled-file.js';
import { type Keeping, keptUntil } from './keeping.js';
import type { Search } from './stored-searches.js';

/** An entry as lists and JSON give it. Scripts depend on these names. */
export interface EntryRow extends ListedFile {
  remark: string;
  readClasses: string;
  changeClasses: string;
  putAt: string;
  /** The last day of its period, or null if it is kept for good. */
  keptUntil: string | null;
  /** The reason for its legal hold, or null. */
  hold: string | null;
  /** Where a search of the pages found it. Otherwise they are null and empty. */
  page: number | null;
  lastPage: number | null;
  line: string;
  hit: string;
}

export function entryRow(stored: StoredFile & { job_time?: string }, keeping: Keeping): EntryRow {
  const until = keptUntil(keeping);
  const { remark, readClasses, changeClasses } = keeping;
  return {
    ...fileRow(loadFile(stored)),
    ...{ currentPage: null, jobTime: stored.job_time ?? '', group: keeping.group ?? '' },
    ...{ remark, readClasses, changeClasses, putAt: isoTime(keeping.putAt) },
    keptUntil: until === null ? null : formatDate(until),
    hold: keeping.hold?.reason ?? null,
    ...{ page: null, lastPage: null, line: '', hit: '' },
  };
}

type EntryColumn = Column<EntryRow> & { sql: string };

function column(
  heading: string,
  width: number,
  sql: string,
  value: (row: EntryRow) => Cell,
  help: string,
): EntryColumn {
  return { heading, width, sql, value, help };
}

const kept = (name: string): string => `coalesce(keeping ->> '${name}', '')`;
const found = (name: string): string => `coalesce(hit ->> '${name}', '')`;

/** As SQL over the kept columns, `keeping`, `keep_until` and `hit`. The heading specifications choose among them. */
export const ENTRY_COLUMNS: Record<string, EntryColumn> = {
  ...FILE_COLUMNS,
  jobTime: { ...FILE_COLUMNS.jobTime, sql: `coalesce(${JOB_TIME}, '')` },
  group: column('Group', 10, kept('group'), (row) => row.group, 'A group whose members may read it.'),
  title: column(
    'Remark',
    20,
    `coalesce(nullif(${kept('remark')}, ''), extras ->> 'title', '')`,
    (row) => row.remark || row.title,
    'Its user remark or, without one, the name that the sender gave it.',
  ),
  keptUntil: column(
    'Kept\nUntil',
    10,
    "coalesce(date(keep_until / 1000, 'unixepoch', 'localtime'), 'for good')",
    (row) => row.keptUntil ?? 'for good',
    'The last day of its period. After that a purge may remove it.',
  ),
  hold: column(
    'Legal\nHold',
    5,
    "iif(keeping ->> 'hold' IS NULL, '', 'HELD')",
    (row) => (row.hold === null ? '' : 'HELD'),
    'Nothing deletes a held entry.',
  ),
  readClasses: column('Read', 6, kept('readClasses'), (row) => row.readClasses, 'Its read security classes.'),
  changeClasses: column('Change', 6, kept('changeClasses'), (row) => row.changeClasses, 'Its change security classes.'),
  page: {
    ...column(
      'Found on\nPage',
      8,
      found('page'),
      (row) => row.page ?? '',
      'Where the words are. Option 5 opens there.',
    ),
    align: 'right',
  },
  line: column('Line', 30, found('line'), (row) => row.line, 'The line that holds the words.'),
};

export function entryListType(title: string, printed: string[]): ListType<EntryRow> {
  return { title, columns: ENTRY_COLUMNS, printed, id: (row) => row.id };
}

export interface EntryListing<Row extends EntryRow, More> extends ListOptions {
  /** SQL for a table with the kept columns, `keeping`, `keep_until`, and `hit`, which is a `PageMatch` as JSON or NULL. */
  from: string;
  fromValues?: string[];
  where(): Condition[];
  order: Search['ORDER'];
  heading: string;
  /** For a list whose rows and columns go beyond those of the online database. */
  columns?: Record<string, { sql: string }>;
  toRow?(row: EntryRow, stored: More): Row;
}

export function listEntries<Row extends EntryRow, More>(
  type: ListType<Row>,
  session: Session,
  listing: EntryListing<Row, More>,
): ListView<Row> {
  const { from, fromValues, where, order, heading, columns = ENTRY_COLUMNS, toRow, ...options } = listing;
  const rows = sqlRows<StoredFile & { keeping: string; hit: string | null } & More, Row>(session.site.db, {
    select: `*, coalesce(${JOB_TIME}, '') AS job_time`,
    from,
    fromValues,
    where,
    order: ['id'],
    columns: Object.fromEntries(Object.entries(columns).map(([id, { sql }]) => [id, sql])),
    toRow(stored) {
      const { page = null, lastPage = null, line = '', find = '' } = JSON.parse(stored.hit ?? '{}');
      const row: EntryRow = { ...entryRow(stored, JSON.parse(stored.keeping)), page, lastPage, line, hit: find };
      return toRow ? toRow(row, stored) : (row as Row);
    },
  });
  const sort =
    order === '*NEWEST'
      ? { column: 'id', descending: true }
      : { column: findField(order.field)?.column ?? 'id', descending: order.direction === '*DESCEND' };
  return new ListView(type, (query) => rows({ ...query, sort: query.sort ?? sort }), {
    views: headingViews(session, heading),
    ...options,
  });
}
