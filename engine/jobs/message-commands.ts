import { command } from '../cl/command.js';
import { param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { sqlRows } from '../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../core/dates.js';
import { completion, Failure } from '../core/messages.js';
import { hasSpecial } from '../security/authority.js';
import { MESSAGE_FIELDS, MessageQueues, OPERATOR_QUEUE, type QueuedMessage } from './message-queues.js';

export type MessageRow = Omit<QueuedMessage, 'sentAt'> & { sentAt: string };

export const messageList: ListType<MessageRow> = {
  title: 'Display Messages',
  id: (row) => row.key,
  columns: {
    date: { heading: 'Date', width: 10, help: 'The day on which it was sent.', value: (row) => formatDate(row.sentAt) },
    time: { heading: 'Time', width: 8, help: 'When it was sent.', value: (row) => formatTime(row.sentAt) },
    reply: {
      heading: 'Reply',
      width: 5,
      help: 'The reply to an inquiry, or ? while it waits for one.',
      value: (row) => row.reply ?? (row.replies ? '?' : ''),
    },
    text: {
      heading: 'Message',
      width: 54,
      help: 'Option 5 shows all of it, with what to do.',
      value: (row) => row.text,
    },
  },
};

function requireQueue(queue: string, session: Session): void {
  if (queue === session.user || hasSpecial(session, queue === OPERATOR_QUEUE ? '*JOBCTL' : '*ALLOBJ')) return;
  throw new Failure('CPF2408', `Not authorized to message queue ${queue}.`, {
    cause: `${OPERATOR_QUEUE} needs *JOBCTL, and another user's queue needs *ALLOBJ.`,
    remedy: 'DSPMSG alone shows your own messages.',
  });
}

function requireMessage(key: number, session: Session): QueuedMessage {
  const message = session.site.use(MessageQueues).find(key);
  if (!message) {
    throw new Failure('CPF2410', `Message ${key} not found.`, {
      cause: 'It has been removed.',
      remedy: 'Look at the list again.',
    });
  }
  requireQueue(message.queue, session);
  return message;
}

const MSGKEY = param(type.integer(1, Number.MAX_SAFE_INTEGER), {
  prompt: 'Message key',
  help: 'The key of the message, as DSPMSG gives it.',
  required: true,
});

export const DSPMSG = command({
  name: 'DSPMSG',
  title: 'Display Messages',
  help: 'Shows the messages on a message queue, newest first.',
  params: {
    MSGQ: param(type.orSpecial(type.userName, '*USRPRF', '*SYSOPR'), {
      prompt: 'Message queue',
      help: "*USRPRF is your own. *SYSOPR, or QSYSOPR, is the operator's, where writers report.",
      default: '*USRPRF',
    }),
    ABOUT: param(type.text(64, { keepsCase: true }), {
      prompt: 'Only messages about',
      help: "A spooled file, as 'file:12' for the id 12, or a writer, as 'writer:PRT01'.",
      additional: true,
    }),
  },
  run({ MSGQ, ABOUT }, { site, session }) {
    const queue = { '*USRPRF': session.user, '*SYSOPR': OPERATOR_QUEUE }[MSGQ] ?? MSGQ;
    requireQueue(queue, session);
    const rows = sqlRows<QueuedMessage, MessageRow>(site.db, {
      select: MESSAGE_FIELDS,
      from: 'messages',
      where: () => [{ sql: 'queue = ?', values: [queue] }, ...(ABOUT ? [{ sql: 'about = ?', values: [ABOUT] }] : [])],
      order: ['-key'],
      columns: {
        date: "date(sent_at / 1000, 'unixepoch', 'localtime')",
        time: "time(sent_at / 1000, 'unixepoch', 'localtime')",
        reply: "coalesce(reply, iif(replies IS NULL, '', '?'))",
        text: 'text',
      },
      toRow: (message) => ({ ...message, sentAt: isoTime(message.sentAt) }),
    });
    return new ListView(messageList, rows, {
      facts: () => [{ label: 'Queue', value: queue }],
      changes: [site.use(MessageQueues).changed],
      empty: 'No messages available. They appear here as they are sent.',
    });
  },
});

export const SNDRPY = command({
  name: 'SNDRPY',
  title: 'Send Reply',
  help: 'Answers an inquiry message.',
  params: {
    MSGKEY,
    RPY: param(type.text(10), { prompt: 'Reply', help: 'One of the replies that the message lists.', required: true }),
  },
  positional: 2,
  run({ MSGKEY, RPY }, { site, session, say }) {
    site.use(MessageQueues).reply(requireMessage(MSGKEY, session), RPY.toUpperCase(), session.user);
    say(completion('GBR0501', 'Reply sent.'));
  },
});

export const RMVMSG = command({
  name: 'RMVMSG',
  title: 'Remove Message',
  help: 'Removes a message from its queue. An inquiry that has no reply gets its default reply first.',
  params: { MSGKEY },
  run({ MSGKEY }, { site, session, say }) {
    const queues = site.use(MessageQueues);
    const message = requireMessage(MSGKEY, session);
    const defaultReply = message.reply === null ? message.replies?.split(' ')[0] : undefined;
    if (defaultReply) queues.reply(message, defaultReply, session.user);
    queues.remove(MSGKEY);
    say(completion('GBR0502', 'Message removed.'));
  },
});
