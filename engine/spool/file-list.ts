import type { Session } from '../cl/session.js';
import type { Arrangement, Cell, Column, ListOptions, ListType } from '../cl/views/list.js';
import { ListView } from '../cl/views/list.js';
import { type Condition, sqlRows } from '../cl/views/sql-rows.js';
import { formatDate, formatTime } from '../core/dates.js';
import { identityOf } from '../security/authority.js';
import { mayUseFilesOn, usableFiles } from './authority.js';
import { QUEUED_AND_FINISHED, queuedOrFinished, seenQueuedOrFinished } from './desk/bin/with-finished.js';
import { headingViews } from './headings/specifications.js';
import { lookUp, ownersLead } from './lookup.js';
import { Queues } from './queues.js';
import { conditionsOf, patternsOf, type Selection } from './selection.js';
import { Spool } from './spool.js';
import { type FileRow, fileRow, loadFile, type StoredFile } from './spooled-file.js';
import { STATUSES } from './status.js';

export type ListedFile = FileRow & { currentPage: number | null; jobTime: string; group: string };

type FileColumn = Column<ListedFile> & { sql: string };

function left(heading: string, width: number, sql: string, value: (row: ListedFile) => Cell, help: string): FileColumn {
  return { heading, width, sql, value, help };
}

const right = (...args: Parameters<typeof left>): FileColumn => ({ ...left(...args), align: 'right' });
const jobPart =
  (index: number) =>
  (row: ListedFile): string =>
    row.job.split('/')[index] ?? '';
const created = (part: 'date' | 'time'): string => `${part}(created_at / 1000, 'unixepoch', 'localtime')`;
export const JOB_TIME = "(SELECT time(entered_at / 1000, 'unixepoch', 'localtime') FROM jobs WHERE jobs.id = job_id)";
const GROUP = `coalesce((SELECT nullif(attributes ->> 'GRPPRF', '*NONE') FROM definitions
  WHERE type = '*USRPRF' AND definitions.name = spooled_files.owner), '')`;
const STATUS_HELP = `${Object.entries(STATUSES)
  .map(([code, meaning]) => `${code} is ${meaning}`)
  .join('. ')}.`;

export const FILE_COLUMNS = {
  id: right('Id', 7, 'id', (row) => row.id, 'Names the file in any command, as ID(n).'),
  file: left('File', 10, 'name', (row) => row.file, 'The name of the spooled file.'),
  user: left('User', 10, 'owner', (row) => row.user, 'The user who owns the file.'),
  deviceOrQueue: left(
    'Device or\nQueue',
    10,
    'queue',
    (row) => row.outq,
    "The queue that it waits on. A printer's queue has the printer's name.",
  ),
  queue: left('Queue', 10, 'queue', (row) => row.outq, 'The output queue that it waits on.'),
  library: left('Library', 10, 'queue_library', (row) => row.outqLibrary, 'The library of its output queue.'),
  userData: left('User Data', 10, 'user_data', (row) => row.userData, 'A tag that the sender or an operator gave it.'),
  status: left('Sts', 4, 'status', (row) => row.status, STATUS_HELP),
  totalPages: right('Total\nPages', 6, 'pages', (row) => row.pages, 'How many pages it has.'),
  pages: right('Pages', 6, 'pages', (row) => row.pages, 'How many pages it has.'),
  currentPage: right(
    'Cur\nPage',
    6,
    "iif(status = 'WTR', '1', '')",
    (row) => row.currentPage ?? '',
    'The page that a writer has reached.',
  ),
  copy: right('Copy', 4, 'copies_left', (row) => row.copiesLeft, 'How many copies are still to print.'),
  copies: right('Copies', 6, 'copies_left', (row) => row.copiesLeft, 'How many copies are still to print.'),
  formType: left('Form Type', 10, 'form_type', (row) => row.formType, 'The kind of paper that it is meant for.'),
  priority: right('Pty', 3, 'priority', (row) => row.priority, 'Its priority: 1 prints first and 9 last.'),
  date: left('Creation\nDate', 10, created('date'), (row) => formatDate(row.createdAt), 'The day on which it arrived.'),
  time: left('Creation\nTime', 8, created('time'), (row) => formatTime(row.createdAt), 'When it arrived.'),
  number: right('File\nNbr', 6, 'number', (row) => row.number, 'Its number within its job.'),
  job: left('Job', 10, 'job_name', jobPart(2), 'The job that made it. QPRTJOB holds what was sent in from outside.'),
  jobNumber: left('Number', 6, 'job_number', jobPart(0), 'The number of the job that made it.'),
  jobUser: left('Job User', 10, 'job_user', jobPart(1), 'The user of the job that made it.'),
  jobDate: left(
    'Job Date',
    10,
    `coalesce(extras ->> 'jobDate', ${created('date')})`,
    (row) => row.jobDate,
    'The date that its job had.',
  ),
  jobTime: left('Job Time', 8, JOB_TIME, (row) => row.jobTime, 'When its job entered the system.'),
  group: left('Group', 10, GROUP, (row) => row.group, 'The group profile of its owner.'),
  size: right(
    'Size\nin K',
    8,
    '(size + 1023) / 1024',
    (row) => Math.ceil(row.size / 1024),
    'The size of its data, in kibibytes.',
  ),
  title: left('Title', 20, "coalesce(extras ->> 'title', '')", (row) => row.title, 'The name that the sender gave it.'),
};

function listType(title: string): ListType<ListedFile> {
  const printed = [
    'id',
    'file',
    'user',
    'queue',
    'userData',
    'status',
    'pages',
    'copies',
    'formType',
    'priority',
    'date',
    'time',
  ];
  return { title, columns: FILE_COLUMNS, printed, id: (row) => row.id };
}

export const spooledFileList = listType('Work with All Spooled Files');
export const queueFileList = listType('Work with Output Queue');

/** The way to the files of one read of a list. */
function sourceOf(
  type: ListType<ListedFile>,
  selection: Selection,
  session: Session,
  { sort, filters = {} }: Arrangement,
): ReturnType<typeof lookUp> {
  const { site } = session;
  if (selection.ids) return { from: 'spooled_files NOT INDEXED', conditions: [] };
  const selected = patternsOf(selection).map(([column, pattern]) => ({ column, pattern, isFilter: false }));
  const columns: Record<string, FileColumn> = FILE_COLUMNS;
  const filtered = Object.entries(filters).map(([id, pattern]) => ({
    column: columns[id]?.sql ?? '',
    pattern,
    isFilter: true,
  }));
  const isOneQueue = type === queueFileList;
  const seesOthers = site
    .use(Queues)
    .all()
    .some((queue) => (!isOneQueue || queue.name === selection.queue?.name) && mayUseFilesOn(session, queue, 'see'));
  const own = seesOthers ? [] : [ownersLead([session.user, ...identityOf(session).groups])];
  return lookUp(site.db, [...filtered, ...selected], sort ? 'other' : isOneQueue ? 'queue' : 'id', own);
}

/** The selected files that the user may see: in queue order on one queue's list, and otherwise oldest first. */
export function listFiles(
  type: ListType<ListedFile>,
  selection: Selection,
  session: Session,
  { withFinished, ...options }: ListOptions & { withFinished?: boolean },
  more: Condition[] = [],
): ListView<ListedFile> {
  const { site } = session;
  const queues = site.use(Queues);
  const rows = sqlRows<StoredFile & { job_time: string; owner_group: string }, ListedFile>(site.db, {
    select: `*, ${JOB_TIME} AS job_time, ${GROUP} AS owner_group`,
    from: withFinished ? QUEUED_AND_FINISHED : (arrangement) => sourceOf(type, selection, session, arrangement),
    where: () => [
      ...conditionsOf(selection),
      ...more,
      withFinished ? seenQueuedOrFinished(session) : usableFiles(session, 'see'),
    ],
    order: type === queueFileList ? ['rank', 'priority', 'stamp', 'id'] : ['id'],
    columns: Object.fromEntries(Object.entries(FILE_COLUMNS).map(([id, { sql }]) => [id, sql])),
    toRow: (stored) =>
      Object.assign(fileRow(withFinished ? queuedOrFinished(site, stored.id) : loadFile(stored)), {
        currentPage: queues.writers.currentPage(stored.id) ?? null,
        jobTime: stored.job_time,
        group: stored.owner_group,
      }),
  });
  return new ListView(type, rows, {
    views: headingViews(session, '*USRPRF'),
    ...options,
    changes: [site.use(Spool).changed, queues.heldOrReleased, queues.writers.changed],
  });
}
