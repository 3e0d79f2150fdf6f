import type { Site } from '../core/site.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { Queues } from '../spool/queues.js';
import { Spool } from '../spool/spool.js';
import { nextPageOf } from './operator-messages.js';
import type { WriterRecord } from './writer-store.js';
import { Writers } from './writers.js';

export type WriterStatus = 'STR' | 'HLD' | 'MSGW' | 'END';

export function statusOf(site: Site, record: WriterRecord | undefined): WriterStatus {
  if (!record) return 'END';
  const attempt = site.use(Writers).attemptOf(record.name);
  if (record.question || attempt?.fault) return 'MSGW';
  return record.heldBy && !attempt ? 'HLD' : 'STR';
}

function progressOf(site: Site, record: WriterRecord, fileId: number): string {
  const file = site.use(Spool).require(fileId);
  const attempt = site.use(Writers).attemptOf(record.name);
  const { count } = file.span;
  const of = count > 0 ? `/${count}` : '';
  if (!attempt) {
    if (record.heldBy) return `Held at page ${nextPageOf(file)}${of}`;
    return file.isOpen ? 'Waiting for more of the file' : `Resuming at page ${nextPageOf(file)}`;
  }
  const sending = attempt.isAllSent
    ? 'Sent; awaiting printer'
    : count > 0
      ? `Sending page ${attempt.page}${of}`
      : 'Sending';
  const copy = file.copies > 1 && `copy ${Math.max(1, file.copies - file.copiesLeft + 1)}/${file.copies}`;
  const then = record.isEnding ? 'then ending' : record.heldBy && 'then holding';
  return [attempt.confirmedPage ? `Printed page ${attempt.confirmedPage}${of}` : sending, copy, then]
    .filter(Boolean)
    .join(', ');
}

/** What a writer is doing, or why it is not printing, in a few words. */
export function activityOf(site: Site, record: WriterRecord | undefined): string {
  if (!record) return 'Not started';
  const writers = site.use(Writers);
  if (record.question) return site.use(MessageQueues).find(record.question.key)?.text ?? 'Waiting for a reply';
  if (!site.isServing) return 'Greenbar is not running';
  const fault = writers.attemptOf(record.name)?.fault;
  if (fault) return `Printer: ${fault}`;
  if (record.heldBy && record.fileId === null) return `Held by ${record.heldBy}`;
  const trouble = writers.troubleOf(record.name);
  if (trouble) return trouble;
  if (record.fileId !== null) return progressOf(site, record, record.fileId);
  return site.use(Queues).stateOf(record.queue).heldBy === null ? 'Waiting for a file' : 'Its queue is held';
}
