import { missingParameter } from '../../cl/bind.js';
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { completion, counted, information } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Jobs } from '../jobs.js';
import { messageQueueName, requireMessageQueue } from '../message-queue-access.js';
import { MessageQueues, OPERATOR_QUEUE, type QueuedMessage } from '../message-queues.js';

/** The id of whatever a person sends. */
export const PERSONAL_MESSAGE = 'GBR2451';
const REPLY_TO = 'reply-to:';

function queuesNamed(name: string, { site, user }: Session): string[] {
  if (name === '*SYSOPR') return [OPERATOR_QUEUE];
  if (name === '*REQUESTER') return [user];
  if (name !== '*ALLACT') return [requireMessageQueue(site, name)];
  const signedOn = site.use(Jobs).select("type = 'interactive' AND ended_at IS NULL");
  return signedOn.map((job) => job.user);
}

export const SNDMSG = command({
  name: 'SNDMSG',
  title: 'Send Message',
  help: 'Sends a message or a question to a user, to the operator, or to everyone who is signed on.',
  params: {
    MSG: param(type.text(512, { keepsCase: true }), { prompt: 'Message text', help: 'What to say.', required: true }),
    TOUSR: param(type.orSpecial(type.userName, '*SYSOPR', '*ALLACT', '*REQUESTER'), {
      prompt: 'To user profile',
      help: 'A user, the operator, everyone who is signed on, or yourself.',
    }),
    TOMSGQ: param(type.listOf(type.orSpecial(messageQueueName, '*SYSOPR'), 50), {
      prompt: 'To message queue',
      help: 'Message queues, in place of a user or as well.',
      additional: true,
    }),
    MSGTYPE: param(type.choice('*INFO', '*INQ'), {
      prompt: 'Message type',
      help: '*INQ asks for a reply, which comes to you as a message.',
      default: '*INFO',
    }),
    RPYMSGQ: param(type.orSpecial(messageQueueName, '*WRKSTN'), {
      prompt: 'Message queue to get reply',
      help: '*WRKSTN is your own queue.',
      default: '*WRKSTN',
      additional: true,
    }),
  },
  positional: 2,
  run({ MSG, TOUSR, TOMSGQ = [], MSGTYPE, RPYMSGQ }, { site, session, say }) {
    const names = TOUSR ? [TOUSR, ...TOMSGQ] : TOMSGQ;
    if (names.length === 0) throw missingParameter('TOUSR', 'A message goes to TOUSR or to TOMSGQ.');
    const queues = [...new Set(names.flatMap((name) => queuesNamed(name, session)))];
    const replyQueue = RPYMSGQ === '*WRKSTN' ? session.user : requireMessageQueue(site, RPYMSGQ);
    const inquiry = MSGTYPE === '*INQ' ? { replies: [], about: REPLY_TO + replyQueue } : {};
    site.db.transaction(() => {
      for (const queue of queues) {
        site.use(MessageQueues).send(information(PERSONAL_MESSAGE, MSG), { queue, sender: session.user, ...inquiry });
      }
    });
    say(completion('GBR2452', `Message sent to ${queues.length === 1 ? queues[0] : counted(queues.length, 'queue')}.`));
  },
});

/** Takes the answer to a person's question back to them. It runs in the transaction of the reply. */
export function returnReply(site: Site, { id, about, text, reply, repliedBy }: QueuedMessage): void {
  if (id !== PERSONAL_MESSAGE || !about?.startsWith(REPLY_TO)) return;
  const message = information(PERSONAL_MESSAGE, `Reply to "${text}": ${reply}`);
  site.use(MessageQueues).send(message, { queue: about.slice(REPLY_TO.length), sender: repliedBy ?? '' });
}
