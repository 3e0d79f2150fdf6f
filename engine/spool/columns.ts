// A spooled file as the columns of its row. `loadFile` goes the other way.
import type { Job } from '../jobs/jobs.js';
import type { OutputQueue } from './output-queues.js';
import type { Attributes, SpooledFile, StoredFile } from './spooled-file.js';
import { rankOf, type Status } from './status.js';

export type Stamped = { ready_stamp: number; stamp: number };
type NewRow = Omit<StoredFile, 'id'> & Stamped & { id: number | null; rank: number };
type AttributeColumn =
  | 'queue_library'
  | 'queue'
  | 'priority'
  | 'form_type'
  | 'user_data'
  | 'copies'
  | 'save'
  | 'schedule'
  | 'expires_on'
  | 'extras';
export type Unplaced = Omit<SpooledFile, 'id' | 'job' | 'status'> & { queue: OutputQueue };

export function columnsOf(attributes: Attributes): Pick<StoredFile, AttributeColumn> {
  const { queue, priority, formType, userData, copies, save, schedule, expiresOn, extras } = attributes;
  return {
    queue_library: queue.library,
    queue: queue.name,
    priority,
    form_type: formType,
    user_data: userData,
    copies,
    save: Number(save),
    schedule,
    expires_on: expiresOn,
    extras: JSON.stringify(extras),
  };
}

export function newRow(id: number | null, file: Unplaced, job: Job, status: Status, stamps: Stamped): NewRow {
  const { ready_stamp, stamp } = stamps;
  const { queue_library, queue, priority, form_type, user_data, copies, save, schedule, expires_on, extras } =
    columnsOf(file);
  // One literal, since V8 makes a slow dictionary of an object that is given this many properties later.
  return {
    id,
    queue_library,
    queue,
    priority,
    form_type,
    user_data,
    copies,
    save,
    schedule,
    expires_on,
    extras,
    ready_stamp,
    stamp,
    name: file.name,
    owner: file.owner,
    job_id: job.id,
    job_number: job.number,
    job_user: job.user,
    job_name: job.name,
    number: file.number,
    status,
    rank: rankOf(status),
    is_open: Number(file.isOpen),
    copies_left: file.copiesLeft,
    created_at: file.createdAt,
    reading_id: file.span.readingId,
    first_page: file.span.first,
    pages: file.span.count,
    size: file.size,
  };
}
