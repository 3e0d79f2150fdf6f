import type { Column, ListType, RowSource } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../core/dates.js';
import type { Site } from '../../core/site.js';

export interface AuditRow {
  id: number;
  at: string;
  user: string;
  action: string;
  detail: string;
  origin: string;
  fileId: number | null;
}

export const AUDIT_DATE = "date(at / 1000, 'unixepoch', 'localtime')";

const COLUMNS: Record<string, Column<AuditRow> & { sql: string }> = {
  date: { heading: 'Date', width: 10, sql: AUDIT_DATE, help: 'The day.', value: (row) => formatDate(row.at) },
  time: {
    heading: 'Time',
    width: 8,
    sql: "time(at / 1000, 'unixepoch', 'localtime')",
    help: "The time, in the server's time zone.",
    value: (row) => formatTime(row.at),
  },
  user: {
    heading: 'By',
    width: 10,
    sql: 'user',
    help: 'The user or the writer. For a file that came over the network, the name that the sender claimed.',
    value: (row) => row.user,
  },
  action: {
    heading: 'Action',
    width: 9,
    sql: 'action',
    help: 'What was done with a file, or that a command ran, failed, or was refused for lack of authority.',
    value: (row) => row.action,
  },
  fileId: {
    heading: 'File Id',
    width: 7,
    align: 'right',
    sql: "coalesce(file_id, '')",
    help: 'The spooled file that it concerns.',
    value: (row) => row.fileId ?? '',
  },
  origin: {
    heading: 'From',
    width: 20,
    sql: 'origin',
    help: 'The way by which the user came in, and from which address.',
    value: (row) => row.origin,
  },
  detail: {
    heading: 'Detail',
    width: 24,
    sql: 'detail',
    help: 'More about it. Option 5 shows all of it.',
    value: (row) => row.detail,
  },
};

export const auditList: ListType<AuditRow> = { title: 'Display Audit Log', columns: COLUMNS, id: (row) => row.id };

/** `id` gives the oldest first, and `-id` the latest. */
export function auditRows(site: Site, conditions: Condition[], order: 'id' | '-id'): RowSource<AuditRow> {
  return sqlRows<Omit<AuditRow, 'at'> & { at: number }, AuditRow>(site.db, {
    select: 'id, at, user, action, detail, origin, file_id AS fileId',
    from: 'audit_log',
    where: () => [...conditions],
    order: [order],
    columns: Object.fromEntries(Object.entries(COLUMNS).map(([id, { sql }]) => [id, sql])),
    toRow: (stored) => ({ ...stored, at: isoTime(stored.at) }),
  });
}
