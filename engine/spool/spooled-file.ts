import { formatDate, isoTime } from '../core/dates.js';
import { formatJob, type JobName, type QualifiedName } from '../core/names.js';
import type { PageSpan } from './content/stored-pages.js';
import type { PrintExtras } from './print-attributes.js';
import type { Status } from './status.js';

/** Attributes that no list selects or sorts by. They are stored as JSON, so a new one needs no migration. */
export interface Extras extends PrintExtras {
  /** The name that the sender gave it, which may be longer than a spooled file's. */
  title?: string;
  /** How it came, such as "LPD from 192.0.2.7". */
  origin?: string;
  /** For a part of a burst report: the text that its pages share. */
  key?: string;
  /** The pages to print, counted from 1. */
  firstPageToPrint?: number;
  lastPageToPrint?: number;
  /** The date of the job that made it, where CHGJOB DATE or the like had set one. */
  jobDate?: string;
  /** The printer file that it was made with, as LIBRARY/NAME. */
  printerFile?: string;
  /** Its owner's user print information, as it was when the file was made. */
  userPrintInfo?: string;
  /** Whether its owner is told when it has printed. When absent, the owner's profile decides. */
  notify?: boolean;
  /** HLDJOB held it, so RLSJOB releases it. */
  isHeldWithJob?: boolean;
  /** While the file is open: how many of its pages have ended. */
  wholePages?: number;
  /** The last page that the writer prints this time, for a file that it took while it was open. */
  instalmentEnd?: number;
}

/** What can be chosen when a file is made, and changed afterwards. */
export interface Attributes {
  queue: QualifiedName;
  priority: number;
  formType: string;
  userData: string;
  copies: number;
  save: boolean;
  /** When it may print: while it is still open, once it is closed, or once its job has ended. */
  schedule: '*IMMED' | '*FILEEND' | '*JOBEND';
  /** The last day on which DLTEXPSPLF leaves it, as 2026-12-21. */
  expiresOn: string | null;
  extras: Extras;
}

export interface SpooledFile extends Readonly<Attributes> {
  readonly id: number;
  readonly name: string;
  readonly jobId: number;
  readonly job: JobName;
  readonly number: number;
  readonly owner: string;
  readonly status: Status;
  /** Its data is still arriving, so `span` and `size` will grow. The event `close` says when it is whole. */
  readonly isOpen: boolean;
  readonly copiesLeft: number;
  readonly createdAt: number;
  readonly span: PageSpan;
  /** Of its content, in bytes. */
  readonly size: number;
}

export interface StoredFile {
  id: number;
  name: string;
  job_id: number;
  job_number: string;
  job_user: string;
  job_name: string;
  number: number;
  owner: string;
  queue_library: string;
  queue: string;
  status: Status;
  priority: number;
  form_type: string;
  user_data: string;
  copies: number;
  copies_left: number;
  save: number;
  schedule: Attributes['schedule'];
  is_open: number;
  expires_on: string | null;
  created_at: number;
  reading_id: number;
  first_page: number;
  pages: number;
  size: number;
  extras: string;
}

export function loadFile(stored: StoredFile): SpooledFile {
  return {
    id: stored.id,
    name: stored.name,
    jobId: stored.job_id,
    job: { number: stored.job_number, user: stored.job_user, name: stored.job_name },
    number: stored.number,
    owner: stored.owner,
    queue: { library: stored.queue_library, name: stored.queue },
    status: stored.status,
    priority: stored.priority,
    formType: stored.form_type,
    userData: stored.user_data,
    copies: stored.copies,
    copiesLeft: stored.copies_left,
    save: stored.save === 1,
    schedule: stored.schedule,
    isOpen: stored.is_open === 1,
    expiresOn: stored.expires_on,
    createdAt: stored.created_at,
    span: { readingId: stored.reading_id, first: stored.first_page, count: stored.pages },
    size: stored.size,
    extras: JSON.parse(stored.extras),
  };
}

/** A spooled file as lists and JSON give it. Scripts depend on these names. */
export interface FileRow {
  id: number;
  file: string;
  /** NUMBER/USER/NAME. */
  job: string;
  user: string;
  number: number;
  outq: string;
  outqLibrary: string;
  status: Status;
  pages: number;
  copies: number;
  copiesLeft: number;
  priority: number;
  formType: string;
  userData: string;
  save: boolean;
  size: number;
  schedule: Attributes['schedule'];
  isOpen: boolean;
  expiresOn: string | null;
  /** The date that its job had, which is the day of `createdAt` unless the job's date was changed. */
  jobDate: string;
  title: string;
  /** Of a burst part or a bundle. Otherwise it is empty. */
  key: string;
  createdAt: string;
}

export function fileRow(file: SpooledFile): FileRow {
  return {
    id: file.id,
    file: file.name,
    job: formatJob(file.job),
    user: file.owner,
    number: file.number,
    outq: file.queue.name,
    outqLibrary: file.queue.library,
    status: file.status,
    pages: file.span.count,
    copies: file.copies,
    copiesLeft: file.copiesLeft,
    priority: file.priority,
    formType: file.formType,
    userData: file.userData,
    save: file.save,
    size: file.size,
    schedule: file.schedule,
    isOpen: file.isOpen,
    expiresOn: file.expiresOn,
    jobDate: file.extras.jobDate ?? formatDate(file.createdAt),
    title: file.extras.title ?? '',
    key: file.extras.key ?? '',
    createdAt: isoTime(file.createdAt),
  };
}

/** How messages name a file. */
export function describeFile({ name, number }: SpooledFile): string {
  return `File ${name} number ${number}`;
}

/** Some of a file's pages, counted from 1 within the file. */
export function spanOf({ span }: SpooledFile, first = 1, last = span.count): PageSpan {
  return {
    readingId: span.readingId,
    first: span.first + first - 1,
    count: Math.max(0, Math.min(last, span.count) - first + 1),
  };
}
