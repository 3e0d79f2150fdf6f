import type { Details } from '../../cl/views/details.js';
import type { ListType } from '../../cl/views/list.js';
import { formatDate, formatDateTime, isoTime } from '../../core/dates.js';
import { formatQualified } from '../../core/names.js';
import type { ScheduleEntry } from './schedule.js';

/** A schedule entry as lists and JSON give it. */
export interface EntryRow {
  job: string;
  number: number;
  status: 'SCD' | 'HLD' | 'SAV';
  user: string;
  command: string;
  frequency: string;
  /** A date, *MONTHSTR, *MONTHEND, *ALL, or days of the week. */
  days: string;
  time: string;
  recovery: string;
  nextAt: string | null;
  lastAt: string | null;
  text: string;
}

const STATUS_HELP = 'SCD is scheduled. HLD is held. SAV has no run left, and is kept.';
const RECOVERY_HELP =
  'After Greenbar was down at its time: *SBMRLS runs it once, *SBMHLD submits it held, *NOSBM skips it.';

export function entryRow(entry: ScheduleEntry): EntryRow {
  const { frequency, date, days, time } = entry.timing;
  return {
    job: entry.name,
    number: entry.number,
    status: entry.isHeld ? 'HLD' : entry.nextAt === null ? 'SAV' : 'SCD',
    user: entry.user,
    command: entry.command.text,
    frequency,
    days: days.length === 7 ? '*ALL' : days.join(' ') || date,
    time,
    recovery: entry.recovery,
    nextAt: entry.nextAt === null ? null : isoTime(entry.nextAt),
    lastAt: entry.lastAt === null ? null : isoTime(entry.lastAt),
    text: entry.text,
  };
}

export const scheduleList: ListType<EntryRow> = {
  title: 'Work with Job Schedule Entries',
  id: (row) => row.number,
  columns: {
    job: { heading: 'Job', width: 10, help: 'The name of the jobs that it submits.', value: (row) => row.job },
    status: { heading: 'Status', width: 6, help: STATUS_HELP, value: (row) => row.status },
    days: { heading: 'Schedule\nDate', width: 10, help: 'Its first date, or its days.', value: (row) => row.days },
    time: { heading: 'Time', width: 8, help: 'The time of day at which it runs.', value: (row) => row.time },
    frequency: { heading: 'Frequency', width: 9, help: 'How often it runs.', value: (row) => row.frequency },
    recovery: { heading: 'Recovery\nAction', width: 8, help: RECOVERY_HELP, value: (row) => row.recovery },
    next: {
      heading: 'Next\nSubmit',
      width: 10,
      help: 'The day of its next run.',
      value: (row) => (row.nextAt ? formatDate(row.nextAt) : ''),
    },
    user: { heading: 'User', width: 10, help: 'Whose authority it runs with.', value: (row) => row.user },
    command: { heading: 'Command', width: 30, help: 'What it runs, less any password.', value: (row) => row.command },
  },
};

export function entryDetails(entry: ScheduleEntry): Details {
  const row = entryRow(entry);
  const facts = [
    { label: 'Job', value: row.job },
    { label: 'Entry number', value: String(row.number) },
    { label: 'Status', value: row.status, help: STATUS_HELP },
    { label: 'Command', value: row.command },
    { label: 'Frequency', value: row.frequency },
    { label: 'Schedule date or days', value: row.days },
    { label: 'Relative day of month', value: entry.timing.weeks.join(' ') },
    { label: 'Schedule time', value: row.time },
    { label: 'Omit dates', value: entry.timing.omitted.join(' ') },
    { label: 'Next submit', value: row.nextAt ? formatDateTime(row.nextAt) : '' },
    { label: 'Last submit', value: row.lastAt ? formatDateTime(row.lastAt) : '' },
    { label: 'Recovery action', value: row.recovery, help: RECOVERY_HELP },
    { label: 'User', value: row.user },
    { label: 'Job description', value: entry.jobDescription ? formatQualified(entry.jobDescription) : '*USRPRF' },
    { label: 'Message queue', value: entry.messageQueue ?? '*NONE' },
    { label: 'Added by', value: entry.addedBy },
    { label: 'Text', value: row.text },
  ];
  return { facts: facts.filter(({ value }) => value !== ''), row };
}
