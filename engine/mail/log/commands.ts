import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import { period } from '../../cl/types/period.js';
import { DetailsView } from '../../cl/views/details.js';
import type { Fact } from '../../cl/views/view.js';
import { formatDate, formatDateTime } from '../../core/dates.js';
import { completion, counted } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import { endOfPeriod } from '../../core/periods.js';
import type { Site } from '../../core/site.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { WorkItems } from '../../jobs/work-items.js';
import { Trail } from '../../spool/desk/trail.js';
import { RECIPIENTS_HELP, recipientList } from '../addresses.js';
import { MAIL_STATUSES, type MailMessage } from '../outbox/message.js';
import { MAIL_WORK, Outbox } from '../outbox/outbox.js';
import { recipientsOf } from '../recipients.js';
import { KEEP, MAIL, namedMail, usableMail } from './access.js';
import { mailRow } from './wrksntml.js';

const KIND_LABELS = { '*PRI': 'To', '*CC': 'Copy to', '*BCC': 'Blind copy to' };
const PURGED_AT_A_TIME = 200;

function factsOf(site: Site, message: MailMessage): Fact[] {
  const { content, keepUntil } = message;
  const deliveries = site.use(Outbox).deliveriesOf(message.id);
  return [
    { label: 'Mail', value: `${message.id}  ${message.messageId}` },
    { label: 'Status', value: `${message.status}: ${MAIL_STATUSES[message.status]}` },
    { label: 'Subject', value: message.subject },
    { label: 'From', value: `${message.fromAddress || 'The default sender'} ${message.fromName}` },
    ...deliveries.flatMap(({ kind, address, name, status, reply }) => [
      { label: KIND_LABELS[kind], value: `${address} ${name}` },
      { label: '  Result', value: `${status} ${reply}` },
    ]),
    ...content.parts.map(({ role, name, origin, contentType, size }) => ({
      label: role === 'attachment' ? 'Attached' : 'Embedded',
      value: `${origin?.path ?? name ?? 'Report text'} (${contentType}, ${counted(size, 'byte')})`,
    })),
    { label: 'Text', value: (content.text ?? content.html ?? '').replaceAll('\n', ' ') },
    { label: 'Priority', value: content.priority ?? 'normal' },
    { label: 'Confirm delivery', value: content.confirmsDelivery ? '*YES' : '*NO' },
    { label: 'Made', value: `${formatDateTime(message.createdAt)} by job ${message.job}` },
    { label: 'Kept until', value: keepUntil === null ? 'It is sent' : formatDate(keepUntil) },
  ];
}

export const DSPSNTML = command({
  name: 'DSPSNTML',
  title: 'Display Sent Mail',
  help: 'Shows one message, with its attachments and the result for each recipient.',
  params: { MAIL },
  run(args, { site, session }) {
    namedMail(args.MAIL, session, 'read');
    return new DetailsView('Display Sent Mail', () => {
      const message = namedMail(args.MAIL, session, 'read');
      const { parts, ...content } = message.content;
      const attachments = parts.map(({ readingId: _, ...part }) => part);
      return { facts: factsOf(site, message), row: { ...mailRow(site, message), ...content, attachments } };
    });
  },
});

export const RSNSNTML = command({
  name: 'RSNSNTML',
  title: 'Resend Sent Mail',
  help: 'Sends a logged message again, with the very same attachments. A message that is waiting is tried at once.',
  params: {
    MAIL,
    TO: param(recipientList('*SAME'), {
      prompt: 'Recipients',
      help: `*SAME is those whom it did not reach or, if it reached all, all of them. ${RECIPIENTS_HELP}`,
      default: '*SAME',
    }),
  },
  run(args, { site, session, say }) {
    const outbox = site.use(Outbox);
    const message = namedMail(args.MAIL, session, 'read');
    if (message.status === 'WAITING' && args.TO.length === 0 && message.workId !== null) {
      site.use(WorkItems).hurry(MAIL_WORK, message.workId);
      for (const said of [completion('GBR3152', `Mail ${message.id} is tried again now.`), ...outbox.warnings()])
        say(said);
      return;
    }
    const deliveries = outbox.deliveriesOf(message.id);
    const missed = deliveries.filter(({ status }) => status === 'FAILED' || status === 'UNSURE');
    const same = missed.length > 0 ? missed : deliveries;
    const recipients = args.TO.length > 0 ? recipientsOf(args.TO, session) : same;
    const job = formatJob(session.use(CurrentJob).get());
    const id = site.db.transaction(() => {
      const from = { address: message.fromAddress, name: message.fromName };
      const added = outbox.add({ ...message, user: session.user, job, from, recipients });
      outbox.record(
        message.id,
        missed.map((delivery) => ({ ...delivery, status: 'RESENT' })),
      );
      const whom = recipients.map(({ address }) => address).join(', ');
      if (message.fileId !== null)
        site.use(Trail).add(message.fileId, session.user, 'mailed', `Mail ${added} to ${whom}`);
      return added;
    });
    for (const said of outbox.receipt(`Mail ${id}`, recipients)) say(said);
  },
});

export const CHGSNTML = command({
  name: 'CHGSNTML',
  title: 'Change Sent Mail',
  help: 'Changes how long a message stays in the log, counted from when it was made.',
  params: {
    MAIL,
    KEEP: param(period, { prompt: KEEP.prompt, help: KEEP.help.replace(/ With \*NONE.*/, ''), required: true }),
  },
  positional: 2,
  run(args, { site, session, say }) {
    const message = namedMail(args.MAIL, session, 'change');
    const until = endOfPeriod(args.KEEP, message.createdAt);
    site.use(Outbox).keep(message, until);
    say(completion('GBR3153', `Mail ${message.id} is kept until ${formatDate(until)}.`));
  },
});

export const DLTSNTML = command({
  name: 'DLTSNTML',
  title: 'Delete Sent Mail',
  help: 'Removes a message from the log. One that is waiting is not sent, unless it is on its way at that moment.',
  params: { MAIL },
  run(args, { site, session, say }) {
    site.use(Outbox).remove(namedMail(args.MAIL, session, 'change'));
    say(completion('GBR3154', `Mail ${args.MAIL} deleted.`));
  },
});

export const PURSNTML = command({
  name: 'PURSNTML',
  title: 'Purge Sent Mail',
  help: 'Removes the expired messages that you may change. Mail that waits, or has failed and was not resent, stays.',
  params: {},
  async run(_args, { site, session, signal, say }) {
    const { db, clock } = site;
    const outbox = site.use(Outbox);
    const usable = usableMail(session, 'change');
    const sql = `SELECT id FROM mail_messages WHERE status IN ('SENT', 'RESENT') AND coalesce(keep_until, 0) < ?
      AND (${usable.sql}) LIMIT ${PURGED_AT_A_TIME}`;
    const purgeSome = (): number => {
      const expired = db
        .all<{ id: number }>(sql, clock.now(), ...usable.values)
        .flatMap(({ id }) => outbox.find(id) ?? []);
      for (const message of expired) outbox.remove(message);
      return expired.length;
    };
    let purged = 0;
    for (let count = PURGED_AT_A_TIME; count === PURGED_AT_A_TIME; purged += count) {
      signal.throwIfAborted();
      count = await db.commit(purgeSome);
    }
    say(completion('GBR3155', `${counted(purged, 'message')} purged from the mail log.`));
  },
});
