// Carries out what the policy has decided. All of it runs inside one transaction.
import type { Site } from '../core/site.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { isWithWriter } from '../spool/status.js';
import { OperatorMessages } from './operator-messages.js';
import type { Decision } from './policy.js';
import type { Outcome } from './route.js';
import { EMPTY_HANDED, type WriterRecord, WriterStore } from './writer-store.js';

export function setRestartPage(site: Site, fileId: number, restartPage: number | undefined, by: string): void {
  const spool = site.use(Spool);
  if (spool.require(fileId).extras.restartPage !== restartPage) spool.change(fileId, { extras: { restartPage } }, by);
}

/** The next copy, if there is one, starts from the beginning. */
export function countCopies(site: Site, fileId: number, copies: number, by: string): SpooledFile {
  const spool = site.use(Spool);
  let file = spool.require(fileId);
  if (file.extras.restartPage !== undefined || file.extras.lastPagePrinted !== undefined)
    spool.change(
      fileId,
      { extras: { restartPage: undefined, lastPagePrinted: undefined, instalmentEnd: undefined } },
      by,
    );
  for (let copy = 0; copy < copies && isWithWriter(file.status); copy++) file = spool.copyPrinted(fileId, by);
  return file;
}

export interface Settlement {
  writer: WriterRecord;
  file: SpooledFile;
  outcome: Outcome;
  decision: Decision;
  /** Whether the attempt before this one got through. */
  isFirstFailure: boolean;
  /** An operator chose the page at which to go on, so what the printer confirmed does not move it. */
  isPageChosen: boolean;
}

function keepPlace(site: Site, { writer, file, isPageChosen }: Settlement): SpooledFile {
  const page = writer.confirmedPage;
  if (page === undefined || isPageChosen) return file;
  return site.use(Spool).change(file.id, { extras: { restartPage: page + 1, lastPagePrinted: page } }, writer.name);
}

function count(site: Site, { writer, file, outcome }: Settlement): Partial<WriterRecord> {
  const copies = (outcome.kind === 'printed' && outcome.copies) || 1;
  new OperatorMessages(site, writer).reachable();
  if (isWithWriter(countCopies(site, file.id, copies, writer.name).status)) return { fileId: file.id, copy: undefined };
  return { copy: undefined, isEnding: writer.isEnding || writer.autoEnd === '*FILEEND' };
}

/** Returns how the writer's record changes, beyond its having no file. */
function carryOut(site: Site, settlement: Settlement): Partial<WriterRecord> {
  const { writer, outcome, decision } = settlement;
  if (decision === 'count') return count(site, settlement);
  const spool = site.use(Spool);
  const messages = new OperatorMessages(site, writer);
  const file = keepPlace(site, settlement);
  const reason = 'reason' in outcome ? outcome.reason : '';
  switch (decision) {
    case 'keep':
      if (outcome.kind === 'paused' || writer.receipt === undefined) return { fileId: file.id };
      messages.stopped(file);
      return { fileId: file.id, alignedFor: '' };
    case 'retry':
      spool.apply(file.id, 'requeue', writer.name);
      messages.unreachable(reason, settlement.isFirstFailure);
      return {};
    case 'resume':
      messages.resuming(file, reason);
      return { fileId: file.id, copy: writer.copy && { ...writer.copy, resumes: writer.copy.resumes + 1 } };
    case 'hold':
      spool.apply(file.id, 'hold', writer.name);
      messages.rejected(file, reason);
      return { copy: undefined };
    case 'end':
      spool.apply(file.id, 'requeue', writer.name);
      messages.ended(reason);
      return { isEnding: true };
    case 'ask':
      spool.apply(file.id, 'ask', writer.name);
      messages.uncertain(file, reason);
      return { copy: undefined, alignedFor: '' };
    case 'wait': {
      if (outcome.kind !== 'question') throw new Error('Only a question can be waited on');
      spool.apply(file.id, 'ask', writer.name);
      const key = messages.send(outcome.message, file, Object.keys(outcome.replies));
      return { fileId: file.id, question: { key, replies: outcome.replies } };
    }
  }
}

export function settle(site: Site, settlement: Settlement): void {
  const { writer, file } = settlement;
  const store = site.use(WriterStore);
  const spool = site.use(Spool);
  // The hand is emptied first, so that the changes below are not taken for an operator's.
  store.update(writer.name, { copy: settlement.decision === 'count' ? undefined : writer.copy, ...EMPTY_HANDED });
  const changes = carryOut(site, settlement);
  if (changes.fileId && spool.require(file.id).status === 'PRT') spool.apply(file.id, 'start', writer.name);
  store.update(writer.name, changes);
}
