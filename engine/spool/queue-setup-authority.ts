// Who may create, change, delete and display an output queue.
import { isDeepStrictEqual } from 'node:util';
import { Definitions, librariesOf } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { actsAs, hasSpecial, identityOf } from '../security/authority.js';
import { hasRights, RIGHTS } from '../security/objects/rights.js';
import { accessToLibrary, type GuardedQueue, guardOf, queuePermits, requireControl } from './queue-authority.js';

/** What cannot bring a file's pages before other eyes. Any attribute that is added later counts as one that can. */
const HARMLESS = ['TEXT', 'SEQ', 'MAXPAGES', 'JOBSEP', 'ACCEPT'];

function mayCreateIn(session: Session, library: string): boolean {
  const access = accessToLibrary(session.site, library);
  const identity = identityOf(session);
  if (!hasRights(identity, access, '*EXECUTE')) return false;
  return library === 'QGPL' || hasRights(identity, access, '*ADD') || hasSpecial(session, '*JOBCTL', '*SPLCTL');
}

function authorizeCreate(session: Session, { library, name }: GuardedQueue): void {
  if (!mayCreateIn(session, library)) {
    throw new Failure('CPF2182', `Not authorized to create an output queue in ${library}.`, {
      cause: 'Outside QGPL that needs *JOBCTL, *SPLCTL or *CHANGE authority to the library.',
      remedy: 'Create it in QGPL, or ask an operator.',
    });
  }
  const definitions = session.site.use(Definitions);
  const kind = definitions.kindOf('*OUTQ');
  const searched = librariesOf('*LIBL');
  const isSystemLibrary = searched.includes(library);
  const searchedBefore = searched.slice(0, isSystemLibrary ? searched.indexOf(library) + 1 : -1);
  // Any other library hides a queue only from those who list it first, which is a usual thing to want.
  const matters = ({ attributes }: GuardedQueue): boolean =>
    isSystemLibrary || attributes.DSPDTA === '*OWNER' || !attributes.OPRCTL;
  const hidden = (kind ? (definitions.list(kind) as GuardedQueue[]) : [])
    .filter((other) => other.name === name && other.library !== library && !searchedBefore.includes(other.library))
    .find((other) => matters(other) && !queuePermits(session, other, 'read'));
  if (!hidden) return;
  throw new Failure('CPF2182', `Not authorized to create a queue that hides ${hidden.library}/${name}.`, {
    cause: `${library} can be searched first, so the new queue would catch files that you may not read.`,
    remedy: 'Choose another name.',
    keyword: 'OUTQ',
  });
}

function changedKeywords(queue: GuardedQueue, proposed: GuardedQueue): string[] {
  const before: Record<string, unknown> = queue.attributes;
  return Object.entries(proposed.attributes)
    .filter(([keyword, value]) => !isDeepStrictEqual(value, before[keyword]))
    .map(([keyword]) => keyword);
}

export function authorizeQueue(
  action: 'create' | 'change' | 'delete' | 'display',
  session: Session,
  queue: GuardedQueue,
  proposed?: GuardedQueue,
): void {
  if (action === 'create') return authorizeCreate(session, queue);
  if (action === 'display') {
    if (queuePermits(session, queue, 'put') || queuePermits(session, queue, 'see')) return;
    throw new Failure('CPF2207', `Not authorized to output queue ${queue.name}.`, {
      cause: `${session.user} lacks *USE authority to the queue, or to library ${queue.library}.`,
      remedy: 'Ask its owner to grant it, with GRTOBJAUT.',
    });
  }
  requireControl(session, queue);
  const identity = identityOf(session);
  if (actsAs(identity, queue.owner) || identity.special.includes('*SPLCTL')) return;
  const changed = proposed ? changedKeywords(queue, proposed) : [];
  if (changed.includes('AUT') && !hasRights(identity, guardOf(session.site, queue).queue, ...RIGHTS)) {
    throw new Failure('CPF2207', `Not authorized to manage the authority to ${queue.name}.`, {
      cause: 'That takes its owner, *ALL authority to it, or *SPLCTL.',
      remedy: 'Ask one of them.',
      keyword: 'AUT',
    });
  }
  const isHarmless = action === 'change' && changed.every((keyword) => HARMLESS.includes(keyword));
  if (isHarmless || queuePermits(session, queue, 'read')) return;
  throw new Failure('CPF2207', `Not authorized to lift the restriction on output queue ${queue.name}.`, {
    cause: `It has DSPDTA(*OWNER). Only its owner or a user with *SPLCTL may delete it, or change more than ${HARMLESS.join(', ')}.`,
    remedy: 'Ask one of them.',
  });
}
