// A table of files that are kept away from their queues has the columns of spooled_files,
// so that `conditionsOf` selects from it and `loadFile` reads it.
import type { SqlValue } from '../../core/store/database.js';
import type { SpooledFile, StoredFile } from '../spooled-file.js';

/** For CREATE TABLE. The table adds `id`, and `reading_id` if it holds the pages. */
export const KEPT_COLUMNS = `name TEXT NOT NULL,
      job_id INTEGER NOT NULL,
      job_number TEXT NOT NULL,
      job_user TEXT NOT NULL,
      job_name TEXT NOT NULL,
      number INTEGER NOT NULL,
      owner TEXT NOT NULL,
      queue_library TEXT NOT NULL,
      queue TEXT NOT NULL,
      status TEXT NOT NULL,
      priority INTEGER NOT NULL,
      schedule TEXT NOT NULL,
      is_open INTEGER NOT NULL,
      expires_on TEXT,
      form_type TEXT NOT NULL,
      user_data TEXT NOT NULL,
      copies INTEGER NOT NULL,
      copies_left INTEGER NOT NULL,
      save INTEGER NOT NULL,
      created_at INTEGER NOT NULL,
      first_page INTEGER NOT NULL,
      pages INTEGER NOT NULL,
      size INTEGER NOT NULL,
      extras TEXT NOT NULL,
      guard_id INTEGER NOT NULL REFERENCES queue_guards`;

type KeptRow = Omit<StoredFile, 'id' | 'reading_id'> & { guard_id: number };

/** The values of KEPT_COLUMNS. `guardId` is from `KeptGuards`. */
export function keptColumnsOf(file: SpooledFile, guardId: number): KeptRow & Record<string, SqlValue> {
  return {
    name: file.name,
    job_id: file.jobId,
    job_number: file.job.number,
    job_user: file.job.user,
    job_name: file.job.name,
    number: file.number,
    owner: file.owner,
    queue_library: file.queue.library,
    queue: file.queue.name,
    status: file.status,
    priority: file.priority,
    schedule: file.schedule,
    is_open: Number(file.isOpen),
    expires_on: file.expiresOn,
    form_type: file.formType,
    user_data: file.userData,
    copies: file.copies,
    copies_left: file.copiesLeft,
    save: Number(file.save),
    created_at: file.createdAt,
    first_page: file.span.first,
    pages: file.span.count,
    size: file.size,
    extras: JSON.stringify(file.extras),
    guard_id: guardId,
  };
}
