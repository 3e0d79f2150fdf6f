import { counted, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { MessageQueues } from '../../jobs/message-queues.js';
import type { Attempt, AttemptResult } from '../../jobs/work-items.js';
import { Trail } from '../../spool/desk/trail.js';
import { smtpSettings } from '../smtp/settings.js';
import type { Delivery, MailMessage } from './message.js';
import { Outbox } from './outbox.js';

export type Result = Pick<Delivery, 'address' | 'status' | 'reply'>;

const HOUR = 60 * 60_000;
const SENDER = 'MAIL';

function tellOfFailure(site: Site, message: MailMessage, failed: readonly Result[]): void {
  const [first] = failed;
  if (!first) return;
  const isUnsure = first.status === 'UNSURE';
  const whom = failed.length === 1 ? first.address : counted(failed.length, 'recipient');
  const text = `Mail ${message.id} to ${whom} ${isUnsure ? 'may not have been sent' : 'failed'}.`;
  const cause = failed.map(({ address, reply }) => `${address}: ${reply}`).join(' ');
  const resend = `RSNSNTML ${message.id} sends it again, and DLTSNTML ${message.id} drops it.`;
  const remedy = isUnsure ? `It is not repeated, as it may have arrived. Ask the recipient. ${resend}` : resend;
  const about = message.fileId === null ? `mail:${message.id}` : `file:${message.fileId}`;
  site.use(MessageQueues).send(warning(isUnsure ? 'GBR3143' : 'GBR3142', text, { cause, remedy }), {
    queue: message.user,
    sender: SENDER,
    about,
  });
  if (message.fileId !== null) site.use(Trail).add(message.fileId, SENDER, 'undelivered', text);
  const { NFYDLVRY } = smtpSettings(site);
  if (NFYDLVRY === '*NONE' || message.content.isNotice) return;
  site.use(Outbox).add({
    user: message.user,
    job: message.job,
    from: { address: '', name: '' },
    recipients: [{ address: NFYDLVRY, name: '', kind: '*PRI' }],
    subject: text,
    content: { text: `${text}\n\n${cause}\n\n${remedy}\n`, parts: [], isNotice: true },
    keepUntil: null,
  });
}

/** Stores the results of one attempt, and decides whether there is to be another. */
export function settle(attempt: Attempt<number>, message: MailMessage, reported: readonly Result[]): AttemptResult {
  const { site } = attempt;
  const { db, clock } = site;
  const outbox = site.use(Outbox);
  const { GIVEUP } = smtpSettings(site);
  const isOverdue = clock.now() - (message.failingSince ?? clock.now()) >= GIVEUP * HOUR;
  const givenUp = ({ address, reply }: Result): Result => ({
    address,
    status: 'FAILED',
    reply: `Given up after ${counted(GIVEUP, 'hour')}. ${reply}`,
  });
  const results = reported.map((result) => (result.status === 'WAITING' && isOverdue ? givenUp(result) : result));
  const deferred = results.find(({ status }) => status === 'WAITING');
  const status = db.transaction(() => {
    if (!outbox.find(message.id)) return undefined;
    attempt.save(message.id);
    const sql = 'UPDATE mail_messages SET from_address = ?, from_name = ?, failing_since = ? WHERE id = ?';
    db.run(
      sql,
      message.fromAddress,
      message.fromName,
      message.failingSince ?? (deferred ? clock.now() : null),
      message.id,
    );
    const reached = outbox.record(message.id, results);
    const failed = results.filter((result) => result.status === 'FAILED' || result.status === 'UNSURE');
    tellOfFailure(site, message, failed);
    if (reached === 'SENT' && message.keepUntil === null) outbox.remove(message);
    else if (reached !== 'WAITING') outbox.dropWork(message);
    return reached;
  });
  if (status !== 'WAITING') return { kind: 'done' };
  // With none deferred, those who still wait did not fit into this attempt.
  return deferred ? { kind: 'retry', reason: deferred.reply } : { kind: 'wait', delay: 0 };
}
