// The rules of who may do what with an output queue and the files on it.
import type { Defined } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { type Actor, actsAs, type Identity, identityOf, NETWORK_SENDER } from '../security/authority.js';
import { libraries } from '../security/libraries.js';
import { Grants } from '../security/objects/grants.js';
import { type Access, AUT, hasRights } from '../security/objects/rights.js';

export const AUTHORITY_ATTRIBUTES = {
  DSPDTA: param(type.choice('*NO', '*YES', '*OWNER'), {
    prompt: 'Display any file',
    help:
      'Who may read, copy and move a file, beside its owner and users with *SPLCTL: with *NO, whoever controls ' +
      'the queue; with *YES, also everyone who may use it; with *OWNER, no one. Use *OWNER for payslips.',
    default: '*NO',
  }),
  OPRCTL: param(type.yesOrNo, {
    prompt: 'Operator controlled',
    help: 'Whether users with *JOBCTL, such as the help desk, control the queue and the files on it.',
    default: '*YES',
  }),
  AUTCHK: param(type.choice('*OWNER', '*DTAAUT'), {
    prompt: 'Authority to check',
    help: "Who else controls the queue and its files: with *OWNER, the queue's owner; with *DTAAUT, everyone who has *CHANGE authority to it.",
    default: '*OWNER',
  }),
  AUT,
  RPRBIN: param(type.yesOrNo, {
    prompt: 'Keep files in reprint bin',
    help: "With *NO, a file's data is gone as soon as it is printed or deleted, so it cannot be reprinted or brought back.",
    default: '*YES',
    additional: true,
  }),
};

export type GuardedQueue = Defined<typeof AUTHORITY_ATTRIBUTES>;

/**
 * - `see`: its row in a list, and its attributes.
 * - `control`: hold, release, delete, and change attributes.
 * - `read`: anything that shows its pages or takes them elsewhere, a move to another queue included.
 */
export type FileUse = 'see' | 'control' | 'read';

/** All that decides authority on one queue. It is plain data, so that it can outlive the queue. */
export interface Guard extends Pick<GuardedQueue['attributes'], 'DSPDTA' | 'OPRCTL' | 'AUTCHK'> {
  queue: Access;
  library: Access;
}

export function accessToLibrary(site: Site, name: string): Access {
  return site.use(Grants).accessOf(libraries.type, site.use(Definitions).require(libraries, name));
}

export function guardOf(site: Site, queue: GuardedQueue): Guard {
  const { DSPDTA, OPRCTL, AUTCHK } = queue.attributes;
  const access = site.use(Grants).accessOf('*OUTQ', queue);
  return { DSPDTA, OPRCTL, AUTCHK, queue: access, library: accessToLibrary(site, queue.library) };
}

/** What someone may do with other people's files under a guard. `put` is adding a file to the queue. */
export function permits(identity: Identity, guard: Guard, use: FileUse | 'put'): boolean {
  // @compat Even *SPLCTL stops at a library from which the user is excluded.
  if (!hasRights(identity, guard.library, '*EXECUTE')) return false;
  if (identity.special.includes('*SPLCTL')) return true;
  const isOperator = guard.OPRCTL && identity.special.includes('*JOBCTL');
  const mayUseQueue = hasRights(identity, guard.queue, '*READ');
  if (use === 'put') return isOperator || mayUseQueue;
  if (use === 'read' && guard.DSPDTA === '*OWNER') return false;
  const passesCheck =
    guard.AUTCHK === '*OWNER'
      ? actsAs(identity, guard.queue.owner)
      : hasRights(identity, guard.queue, '*READ', '*ADD', '*DLT');
  return isOperator || passesCheck || (use !== 'control' && guard.DSPDTA === '*YES' && mayUseQueue);
}

export function queuePermits(actor: Actor, queue: GuardedQueue, use: FileUse | 'put'): boolean {
  return permits(identityOf(actor), guardOf(actor.site, queue), use);
}

export function controlsQueue(actor: Actor, queue: GuardedQueue): boolean {
  return queuePermits(actor, queue, 'control');
}

export function requireControl(actor: Actor, queue: GuardedQueue): void {
  if (controlsQueue(actor, queue)) return;
  const { OPRCTL, AUTCHK } = queue.attributes;
  const holder = AUTCHK === '*OWNER' ? 'its owner' : '*CHANGE authority to it';
  throw new Failure('CPF2207', `Not authorized to control output queue ${queue.name}.`, {
    cause: `That takes ${holder}${OPRCTL ? ', *JOBCTL' : ''} or *SPLCTL, and the use of library ${queue.library}.`,
    remedy: 'Ask an operator to do it.',
  });
}

/** For every way in which a user puts a file on a queue: spooling, moving, copying and reprinting. */
export function requireQueueUse(actor: Actor, queue: GuardedQueue): void {
  if (queuePermits(actor, queue, 'put')) return;
  throw new Failure('CPF2207', `Not authorized to put files on output queue ${queue.name}.`, {
    cause: `${actor.user} lacks *USE authority to the queue, or to library ${queue.library}.`,
    remedy: `Choose another queue, or ask its owner for GRTOBJAUT ${queue.library}/${queue.name} *OUTQ ${actor.user} *USE.`,
  });
}

/** A sender over LPD or IPP can claim any name, so the name grants nothing: all have the authority of one profile. */
export function networkSender(site: Site): Actor {
  return { site, user: NETWORK_SENDER };
}
