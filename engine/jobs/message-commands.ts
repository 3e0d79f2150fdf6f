import { command } from '../cl/command.js';
import { noEffect } from '../cl/no-effect.js';
import { param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { sqlRows } from '../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../core/dates.js';
import { completion, counted, Failure } from '../core/messages.js';
import { messageQueueName, requireMessageAccess, requireMessageQueue } from './message-queue-access.js';
import {
  IS_SETTLED,
  isUnanswered,
  MESSAGE_FIELDS,
  MessageQueues,
  OPERATOR_QUEUE,
  type QueuedMessage,
} from './message-queues.js';

export type MessageRow = Omit<QueuedMessage, 'sentAt'> & { sentAt: string };

export const messageList: ListType<MessageRow> = {
  title: 'Display Messages',
  id: (row) => row.key,
  columns: {
    key: { heading: 'Key', width: 5, align: 'right', help: 'Names it in SNDRPY and RMVMSG.', value: (row) => row.key },
    date: { heading: 'Date', width: 10, help: 'The day on which it was sent.', value: (row) => formatDate(row.sentAt) },
    time: { heading: 'Time', width: 8, help: 'When it was sent.', value: (row) => formatTime(row.sentAt) },
    sender: { heading: 'From', width: 10, help: 'The user, writer or job that sent it.', value: (row) => row.sender },
    reply: {
      heading: 'Reply',
      width: 5,
      help: 'The reply to an inquiry, or ? while it waits for one.',
      value: (row) => (isUnanswered(row) ? '?' : (row.reply ?? '')),
    },
    text: { heading: 'Message', width: 54, help: 'What it says.', value: (row) => row.text },
  },
};

const MSGQ = param(type.orSpecial(messageQueueName, '*USRPRF', '*SYSOPR', '*WRKUSR'), {
  prompt: 'Message queue',
  help: "*USRPRF, or *WRKUSR, is your own. *SYSOPR, or QSYSOPR, is the operator's, where writers report.",
  default: '*USRPRF',
});

function namedQueue(name: string, session: Session, use: 'read' | 'change'): string {
  const { site, user } = session;
  const queue = { '*USRPRF': user, '*WRKUSR': user, '*SYSOPR': OPERATOR_QUEUE }[name] ?? name;
  requireMessageAccess(session, queue, use);
  const isInUse = queue === user || site.db.get('SELECT 1 FROM messages WHERE queue = ?', queue);
  return isInUse ? queue : requireMessageQueue(site, queue);
}

function requireMessage(key: number, session: Session): QueuedMessage {
  const message = session.site.use(MessageQueues).find(key);
  if (!message) {
    throw new Failure('CPF2410', `Message ${key} not found.`, {
      cause: 'It has been removed.',
      remedy: 'Look at the list again.',
    });
  }
  requireMessageAccess(session, message.queue, 'change');
  return message;
}

const MSGKEY = { prompt: 'Message key', help: 'The key of the message, as DSPMSG gives it.' };
const messageKey = type.integer(1, Number.MAX_SAFE_INTEGER);

export const DSPMSG = command({
  name: 'DSPMSG',
  title: 'Display Messages',
  help: 'Shows the messages on a message queue: those that wait for a reply, and then the rest, newest first.',
  params: {
    MSGQ,
    MSGTYPE: param(type.choice('*ALL', '*INFO', '*INQ'), {
      prompt: 'Message type',
      help: 'All messages, only those that ask nothing, or only inquiries.',
      default: '*ALL',
      additional: true,
    }),
    ABOUT: param(type.text(64, { keepsCase: true }), {
      prompt: 'Only messages about',
      help: "A spooled file, as 'file:12' for the id 12, or a writer, as 'writer:PRT01'.",
      additional: true,
    }),
    ASTLVL: noEffect('Assistance level', 'there is one form of this screen'),
  },
  run({ MSGQ: name, MSGTYPE, ABOUT }, { site, session }) {
    const queue = namedQueue(name, session, 'read');
    const ofType = { '*ALL': 'TRUE', '*INFO': 'replies IS NULL', '*INQ': 'replies IS NOT NULL' }[MSGTYPE];
    const rows = sqlRows<QueuedMessage, MessageRow>(site.db, {
      select: MESSAGE_FIELDS,
      from: 'messages',
      where: () => [
        { sql: `queue = ? AND ${ofType}`, values: [queue] },
        ...(ABOUT ? [{ sql: 'about = ?', values: [ABOUT] }] : []),
      ],
      order: [IS_SETTLED, '-key'],
      columns: {
        key: 'key',
        date: "date(sent_at / 1000, 'unixepoch', 'localtime')",
        time: "time(sent_at / 1000, 'unixepoch', 'localtime')",
        sender: 'sender',
        reply: "coalesce(reply, iif(replies IS NULL, '', '?'))",
        text: 'text',
      },
      toRow: (message) => ({ ...message, sentAt: isoTime(message.sentAt) }),
    });
    return new ListView(messageList, rows, {
      facts: () => [{ label: 'Queue', value: queue }],
      about: { MSGQ: queue, ...(ABOUT || MSGTYPE !== '*ALL' ? { PART: '*YES' } : {}) },
      changes: [site.use(MessageQueues).changed],
      empty: 'No messages available',
    });
  },
});

export const SNDRPY = command({
  name: 'SNDRPY',
  title: 'Send Reply',
  help: 'Answers an inquiry message.',
  params: {
    MSGKEY: param(messageKey, { ...MSGKEY, required: true }),
    RPY: param(type.text(132), { prompt: 'Reply', help: 'One of the replies that the message lists.', required: true }),
    MSGQ: noEffect('Message queue', 'a key names one message on any queue'),
  },
  positional: 2,
  run({ MSGKEY: key, RPY }, { site, session, say }) {
    site.use(MessageQueues).reply(requireMessage(key, session), RPY, session.user);
    say(completion('GBR0501', 'Reply sent.'));
  },
});

export const RMVMSG = command({
  name: 'RMVMSG',
  title: 'Remove Message',
  help: 'Removes a message from its queue, or with CLEAR many. An inquiry that has no reply gets its default reply first.',
  params: {
    MSGKEY: param(messageKey, MSGKEY),
    MSGQ,
    CLEAR: param(type.choice('*BYKEY', '*ALL', '*KEEPUNANS'), {
      prompt: 'Clear',
      help: 'The message that MSGKEY names, all on MSGQ, or all but the inquiries that wait for a reply.',
      default: '*BYKEY',
    }),
  },
  run({ MSGKEY: key, MSGQ: name, CLEAR }, { site, session, say }) {
    const queues = site.use(MessageQueues);
    if ((key === undefined) === (CLEAR === '*BYKEY')) {
      throw new Failure('GBR2450', 'Give either MSGKEY, or CLEAR(*ALL) or CLEAR(*KEEPUNANS).', {
        cause: 'MSGKEY names one message, and CLEAR many.',
        remedy: 'DSPMSG shows the keys.',
        keyword: 'MSGKEY',
      });
    }
    if (key !== undefined) queues.dismiss(requireMessage(key, session), session.user);
    const count = CLEAR === '*BYKEY' ? 1 : queues.clear(namedQueue(name, session, 'change'), CLEAR, session.user);
    say(completion('GBR0502', count === 1 ? 'Message removed.' : `${counted(count, 'message')} removed.`));
  },
});

export const CLRMSGQ = command({
  name: 'CLRMSGQ',
  title: 'Clear Message Queue',
  help: 'Removes the messages from a queue. An inquiry that has no reply gets its default reply first.',
  params: {
    MSGQ,
    CLEAR: param(type.choice('*ALL', '*KEEPUNANS'), {
      prompt: 'Clear',
      help: '*KEEPUNANS keeps the inquiries that wait for a reply.',
      default: '*ALL',
    }),
  },
  positional: 2,
  run({ MSGQ: name, CLEAR }, { site, session, say }) {
    const count = site.use(MessageQueues).clear(namedQueue(name, session, 'change'), CLEAR, session.user);
    say(completion('GBR0502', `${counted(count, 'message')} removed.`));
  },
});
