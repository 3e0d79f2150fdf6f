// The causes for WHYSPLF that lie in a file or its queue. Those of writers and printers are in writers/.

import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { formatDate, formatTime } from '../../core/dates.js';
import { counted } from '../../core/messages.js';
import { formatJob, formatQualified, type QualifiedName } from '../../core/names.js';
import { MessageQueues } from '../../jobs/message-queues.js';
import { outputQueues } from '../output-queues.js';
import { Queues } from '../queues.js';
import { waitingStatus } from '../readiness.js';
import type { SpooledFile } from '../spooled-file.js';
import { isWithWriter, RANK } from '../status.js';
import { endOf } from './bin/place.js';
import { ReprintBin } from './bin/reprint-bin.js';
import type { Cause } from './diagnosis.js';
import { Places } from './places.js';
import { Trail } from './trail.js';

/** The queue's bare name if the session's library list leads to it, and otherwise its whole name. */
export function shortQueueName(queue: QualifiedName, session: Session): string {
  const found = session.site.use(Definitions).find(outputQueues, queue.name, session);
  return found?.library === queue.library ? queue.name : formatQualified(queue);
}

/** "by BOB at 09:14", or with the date if that was not today. */
function byWhom(user: string, time: number, { site }: Session): string {
  const isToday = formatDate(time) === formatDate(site.clock.now());
  return `by ${user} ${isToday ? `at ${formatTime(time).slice(0, 5)}` : `on ${formatDate(time)}`}`;
}

function statusCauses({ id, status }: SpooledFile, session: Session): Cause[] {
  const fix = `RLSSPLF ID(${id})`;
  if (status === 'SAV') {
    const details = 'It has SAVE(*YES), so it stays on its queue. Releasing it prints one more copy.';
    return [{ stage: 'file', cause: 'The file has printed, and is saved.', fix, details }];
  }
  if (status !== 'HLD') return [];
  const held = session.site.use(Trail).latest(id, 'held');
  const message = session.site.use(MessageQueues).latestAbout(`file:${id}`);
  if (held && message?.sender === held.by && message.sentAt >= held.at) {
    const cause = `Writer ${held.by} could not print it, and held it.`;
    return [{ stage: 'file', cause, fix, details: `${message.cause} ${message.remedy}` }];
  }
  const cause = `The file is held (${held ? byWhom(held.by, held.at, session) : 'since it arrived'}).`;
  return [{ stage: 'file', cause, fix, details: 'Writers pass over a held file until it is released.' }];
}

/** What the file waits for, or will once it is released. */
function waitingCauses(file: SpooledFile, session: Session): Cause[] {
  const queues = session.site.use(Queues);
  const queue = queues.require(file.queue);
  const causes: Cause[] = [];
  if (file.isOpen) {
    causes.push({
      stage: 'file',
      cause: 'The file is still arriving.',
      fix: file.schedule === '*IMMED' ? null : `CHGSPLFA ID(${file.id}) SCHEDULE(*IMMED)`,
      advice: 'Wait for the sender.',
      details:
        'Its sender has not finished. With SCHEDULE(*IMMED), one copy and no page range, it prints as its pages come.',
    });
  }
  if (waitingStatus(session.site, { ...file, isOpen: false }, queue) === 'CLO') {
    causes.push({
      stage: 'file',
      cause: `It waits for the end of job ${file.job.name}.`,
      fix: `CHGSPLFA ID(${file.id}) SCHEDULE(*FILEEND)`,
      details: `It has SCHEDULE(*JOBEND), and job ${formatJob(file.job)} is still running.`,
    });
  }
  if (waitingStatus(session.site, { ...file, isOpen: false, schedule: '*FILEEND' }, queue) === 'DFR') {
    causes.push({
      stage: 'queue',
      cause: `At this hour ${queue.name} prints up to ${counted(queues.pageLimitOf(queue), 'page')}.`,
      fix: `CHGOUTQ OUTQ(${shortQueueName(queue, session)}) MAXPAGES(*NONE)`,
      details:
        "The file prints by itself when the queue's MAXPAGES allows it. The fix removes that limit for all files " +
        'and for good, so it may be better to wait, or to move this file to another printer.',
    });
  }
  return causes;
}

function queueCauses({ queue }: SpooledFile, session: Session): Cause[] {
  const { heldBy, heldAt } = session.site.use(Queues).stateOf(queue);
  if (heldBy === null) return [];
  return [
    {
      stage: 'queue',
      cause: `The queue ${queue.name} is held (${byWhom(heldBy, heldAt ?? 0, session)}).`,
      fix: `RLSOUTQ OUTQ(${shortQueueName(queue, session)})`,
      details: 'Nothing on a held queue prints. Releasing it lets all its ready files print.',
    },
  ];
}

function turnCauses({ id, status, queue }: SpooledFile, { site }: Session): Cause[] {
  if (status !== 'RDY' || site.use(Queues).writers.namesOn(queue).length === 0) return [];
  const sql = `SELECT count(*) FROM spooled_files WHERE queue_library = ? AND queue = ? AND rank = ?
    AND (priority, stamp, id) < (SELECT priority, stamp, id FROM spooled_files WHERE id = ?)`;
  const ahead = site.db.value<number>(sql, queue.library, queue.name, RANK.ready, id) ?? 0;
  if (ahead === 0) return [];
  return [
    {
      stage: 'turn',
      cause: `${counted(ahead, 'ready file is', 'ready files are')} ahead of it.`,
      fix: `CHGSPLFA ID(${id}) PRTSEQ(*NEXT)`,
      details: 'It prints in its turn. The fix puts it at the front of the queue.',
    },
  ];
}

export function spoolCauses(file: SpooledFile, session: Session): Cause[] {
  if (isWithWriter(file.status)) return [];
  return [statusCauses, waitingCauses, queueCauses, turnCauses].flatMap((finder) => finder(file, session));
}

export function finishedCauses({ id }: SpooledFile, session: Session): Cause[] {
  const finished = session.site.use(ReprintBin).find(id);
  if (!finished) return [];
  const { outcome, finishedBy, finishedAt, isKept } = finished;
  const cause = `It was ${outcome} (${byWhom(finishedBy, finishedAt, session)}).`;
  const located = session.site.use(Places).find(id);
  const hasQueue = located?.wayBack() !== 'gone';
  const wayBack = `${outcome === 'deleted' ? 'UNDLTSPLF' : 'RPRSPLF'} ID(${id})`;
  const details = `It was ${endOf(finished)}, and is ${isKept ? '' : 'not '}in the reprint bin.`;
  if (isKept && hasQueue) return [{ stage: 'file', cause, fix: wayBack, details }];
  const withoutBin = located?.hasData ? `It is online or on a volume: RPRSPLF ID(${id}).` : 'Have it sent again.';
  return [{ stage: 'file', cause, fix: null, advice: isKept ? `${wayBack} needs an OUTQ.` : withoutBin, details }];
}
