import type { Site } from '../core/site.js';
import { MessageQueues, type QueuedMessage } from '../jobs/message-queues.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { STALLED, UNCERTAIN } from './operator-messages.js';
import { countCopies, setRestartPage } from './settle.js';
import { EMPTY_HANDED, type WriterRecord, WriterStore } from './writer-store.js';

function settleDoubt(site: Site, file: SpooledFile, reply: string, by: string): void {
  const spool = site.use(Spool);
  if (reply === 'B') setRestartPage(site, file.id, undefined, by);
  const after = reply === 'P' ? countCopies(site, file.id, 1, by) : file;
  if (after.status === 'MSGW') spool.apply(file.id, reply === 'H' ? 'hold' : 'requeue', by);
}

function answerQuestion(site: Site, writer: WriterRecord, fileId: number, message: QueuedMessage): void {
  const store = site.use(WriterStore);
  const spool = site.use(Spool);
  const reply = message.reply ?? '';
  const by = message.repliedBy ?? '';
  const sequel = writer.question?.replies[reply];
  if (sequel === 'proceed') {
    const copy = writer.copy && { ...writer.copy, answer: { id: message.id, reply } };
    store.update(writer.name, { question: undefined, copy });
    spool.apply(fileId, 'start', by);
    return;
  }
  store.update(writer.name, { ...EMPTY_HANDED, isEnding: writer.isEnding || sequel === 'end' });
  spool.apply(fileId, sequel === 'hold' ? 'hold' : 'requeue', by);
}

/** Acts on the operator's answer to any inquiry of a writer. */
export function followReply(site: Site, message: QueuedMessage): void {
  const { id, about, reply, repliedBy, sender, key } = message;
  const spool = site.use(Spool);
  const writer = site.use(WriterStore).find(sender);
  const fileId = writer?.fileId;
  site.db.transaction(() => {
    if (id === UNCERTAIN) {
      const file = spool.find(Number(about?.slice('file:'.length)));
      if (file?.status === 'MSGW') settleDoubt(site, file, reply ?? '', repliedBy ?? '');
    } else if (fileId && writer.question?.key === key) {
      answerQuestion(site, writer, fileId, message);
    } else if (fileId && id === STALLED && reply === 'C') {
      spool.apply(fileId, 'hold', repliedBy ?? '');
    }
  });
}

/** Removes the open inquiries about a file or a writer, so that a late reply cannot act on some later state. */
export function withdrawInquiries(site: Site, about: string): void {
  const sql = 'SELECT key FROM messages WHERE about = ? AND replies IS NOT NULL AND reply IS NULL';
  for (const { key } of site.db.all<{ key: number }>(sql, about)) site.use(MessageQueues).remove(key);
}

/** Acts on replies that were stored just before a crash. */
export function followStoredReplies(site: Site): void {
  const sql = `SELECT max(key) AS key FROM messages
    WHERE replies IS NOT NULL AND about LIKE 'file:%' GROUP BY about`;
  for (const { key } of site.db.all<{ key: number }>(sql)) {
    const message = site.use(MessageQueues).find(key);
    if (message?.reply) followReply(site, message);
  }
}
