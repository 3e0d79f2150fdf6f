import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { type Cell, type Column, type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../core/dates.js';
import type { Site } from '../../core/site.js';
import { loadMessage, MAIL_STATUSES, type MailMessage, MESSAGE_FIELDS, type StoredMessage } from '../outbox/message.js';
import { Outbox } from '../outbox/outbox.js';
import { usableMail } from './access.js';

export function mailRow(site: Site, message: MailMessage) {
  const { id, messageId, user, job, subject, status, fileId, keepUntil } = message;
  const deliveries = site.use(Outbox).deliveriesOf(id);
  return {
    id,
    messageId,
    status,
    user,
    job,
    from: message.fromAddress,
    subject,
    recipients: deliveries.map(({ kind, triedAt, ...rest }) => ({
      ...rest,
      type: kind,
      triedAt: triedAt === null ? null : isoTime(triedAt),
    })),
    reply: deliveries.find((delivery) => delivery.status === status)?.reply ?? '',
    fileId,
    createdAt: isoTime(message.createdAt),
    expires: keepUntil === null ? null : formatDate(keepUntil),
  };
}

export type MailRow = ReturnType<typeof mailRow>;

const column = (heading: string, width: number, sql: string, value: (row: MailRow) => Cell, help: string) =>
  ({ heading, width, sql, value, help }) satisfies Column<MailRow> & { sql: string };
const ofRecipients = (field: string): string =>
  `(SELECT group_concat(${field}, ' ') FROM mail_recipients WHERE message = mail_messages.id)`;
const local = (part: 'date' | 'time', field: string): string => `${part}(${field} / 1000, 'unixepoch', 'localtime')`;
const STATUS_HELP = Object.entries(MAIL_STATUSES).map(([status, meaning]) => `${status} is ${meaning}.`);
const addressesOf = (row: MailRow): string => row.recipients.map(({ address }) => address).join(' ');

const COLUMNS = {
  id: { ...column('Mail', 6, 'id', (row) => row.id, 'Names the message in commands.'), align: 'right' as const },
  status: column('Status', 7, 'status', (row) => row.status, STATUS_HELP.join(' ')),
  to: column('To', 28, ofRecipients('address'), addressesOf, 'Its recipients.'),
  subject: column('Subject', 26, 'subject', (row) => row.subject, 'Its subject line.'),
  user: column('User', 10, 'user', (row) => row.user, 'Who sent it.'),
  date: column('Date', 10, local('date', 'created_at'), (row) => formatDate(row.createdAt), 'The day it was made.'),
  time: column('Time', 8, local('time', 'created_at'), (row) => formatTime(row.createdAt), 'When it was made.'),
  expires: column(
    'Expires',
    10,
    `coalesce(${local('date', 'keep_until')}, '')`,
    (row) => row.expires ?? '',
    'PURSNTML removes it after this day.',
  ),
  reply: column('Last answer', 40, ofRecipients('reply'), (row) => row.reply, 'What the mail server said.'),
};

export const mailList: ListType<MailRow> = { title: 'Work with Sent Mail', columns: COLUMNS, id: (row) => row.id };

const STATUSES = {
  '*ALL': 'TRUE',
  '*WAITING': "status = 'WAITING'",
  '*FAILED': "status IN ('FAILED', 'UNSURE')",
  '*SENT': "status = 'SENT'",
};

export const WRKSNTML = command({
  name: 'WRKSNTML',
  title: mailList.title,
  help: 'Lists the outbox and the log of sent mail, newest first: your own, or for an operator all of it.',
  params: {
    STATUS: param(type.choice('*ALL', '*WAITING', '*FAILED', '*SENT'), {
      prompt: 'Status',
      help: '*WAITING is the outbox. *FAILED also lists mail whose fate is unsure.',
      default: '*ALL',
    }),
    FIND: param(type.orSpecial(type.text(254), '*ALL'), {
      prompt: 'Address or subject contains',
      help: "Only mail with this text in a recipient's address or in its subject.",
      default: '*ALL',
    }),
  },
  run({ STATUS, FIND }, { site, session }) {
    const outbox = site.use(Outbox);
    const narrowed: Condition[] = [{ sql: STATUSES[STATUS], values: [] }];
    if (FIND !== '*ALL')
      narrowed.push({ sql: `instr(upper(subject || ' ' || ${COLUMNS.to.sql}), upper(?))`, values: [FIND] });
    const rows = sqlRows<StoredMessage, MailRow>(site.db, {
      select: MESSAGE_FIELDS,
      from: 'mail_messages',
      where: () => [...narrowed, usableMail(session, 'see')],
      order: ['-id'],
      columns: Object.fromEntries(Object.entries(COLUMNS).map(([id, { sql }]) => [id, sql])),
      toRow: (stored) => mailRow(site, loadMessage(site.db, stored)),
    });
    const facts = () => {
      const obstacle = outbox.obstacle();
      return obstacle ? [{ label: 'Mail waits', value: `${obstacle.text} (${obstacle.command})` }] : [];
    };
    return new ListView(mailList, rows, {
      facts,
      changes: [outbox.changed],
      empty: 'There is no such mail. EMLSPLE and SNDCMNMSG send some.',
    });
  },
});
