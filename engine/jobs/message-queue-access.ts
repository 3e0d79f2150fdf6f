import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import type { ValueType } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import { didYouMean } from '../core/names.js';
import type { Site } from '../core/site.js';
import { hasSpecial } from '../security/authority.js';
import { AUT } from '../security/objects/rights.js';
import { userProfiles } from '../security/profiles.js';
import { MessageQueues, OPERATOR_QUEUE } from './message-queues.js';
import { hasObjectRights, ownedObject } from './owned-objects.js';

const qualified = type.qualifiedName({ length: type.USER_LENGTH });

/** Message queues live in no library here, so QSYS/QSYSOPR is QSYSOPR. */
export const messageQueueName: ValueType<string> = {
  shape: type.name({ length: type.USER_LENGTH }).shape,
  parse: (nodes) => qualified.parse(nodes).name,
  format: String,
};

export const messageQueues = definition({
  type: '*MSGQ',
  noun: 'message queue',
  help: 'A message queue of its own keeps the messages of some writers or jobs apart. QSYSOPR and the queue of each user need no creating.',
  keyword: 'MSGQ',
  suffix: 'MSGQ',
  commandNames: { copy: null, display: 'DSPMSGQD' },
  messageIds: { missing: 'CPF2403' },
  attributes: { TEXT: description, AUT },
  listed: { TEXT: 50 },
  authorize: ownedObject('*MSGQ'),

  created({ name }, site) {
    const isTaken = name === OPERATOR_QUEUE || site.use(Definitions).find(userProfiles, name) !== undefined;
    // An owner of spooled files needs no profile, and may have messages all the same.
    if (!isTaken && !site.db.get('SELECT 1 FROM messages WHERE queue = ?', name)) return;
    throw new Failure('CPF2112', `Message queue ${name} already exists.`, {
      cause: 'The operator and every user have one of their own name.',
      remedy: 'Choose another name.',
      keyword: 'MSGQ',
    });
  },

  deleting({ name }, site) {
    if (!site.use(Definitions).find(userProfiles, name)) site.use(MessageQueues).clear(name, '*ALL', name);
  },
});

/** Returns the name, if there is a queue of that name to send to. */
export function requireMessageQueue(site: Site, name: string): string {
  const definitions = site.use(Definitions);
  const all = [...definitions.list(userProfiles), ...definitions.list(messageQueues)];
  const names = [OPERATOR_QUEUE, ...all.map((object) => object.name)];
  if (names.includes(name)) return name;
  throw new Failure('CPF2403', `Message queue ${name} not found.${didYouMean(name, names)}`, {
    cause: 'No user profile and no message queue has that name.',
    remedy: 'Correct the name. CRTMSGQ creates a queue.',
  });
}

/** Throws unless the user may read a queue's messages, or also answer and remove them. */
export function requireMessageAccess(session: Session, name: string, use: 'read' | 'change'): void {
  if (name === session.user || hasSpecial(session, name === OPERATOR_QUEUE ? '*JOBCTL' : '*ALLOBJ')) return;
  const definitions = session.site.use(Definitions);
  const created = definitions.find(userProfiles, name) ? undefined : definitions.find(messageQueues, name);
  if (created && hasObjectRights(session, messageQueues.type, created, use === 'read' ? '*READ' : '*DLT')) return;
  throw new Failure('CPF2408', `Not authorized to message queue ${name}.`, {
    cause: `${OPERATOR_QUEUE} needs *JOBCTL, and another user's queue *ALLOBJ. Others need *USE to read and *CHANGE to answer.`,
    remedy: 'DSPMSG alone shows your own messages.',
  });
}
