import type { Defined, Definition } from '../../cl/definitions/definition.js';
import { Definitions, describe } from '../../cl/definitions/definitions.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { identityOf } from '../authority.js';
import { Grants } from './grants.js';
import { type Access, hasRights, RIGHTS } from './rights.js';

export const OBJECT_PARAMS = {
  OBJ: param(type.qualifiedName(), {
    prompt: 'Object',
    help: 'The name of the queue, library, printer file or volume.',
    required: true,
  }),
  OBJTYPE: param(type.choice('*OUTQ', '*LIB', '*MSGQ', '*DTAQ', '*FILE', '*VOL'), {
    prompt: 'Object type',
    help: '*OUTQ is an output queue. *LIB is a library: whoever is excluded from it cannot use the queues in it. *MSGQ and *DTAQ are message and data queues, *FILE is a printer file and *VOL a volume.',
    default: '*OUTQ',
  }),
};

export interface Secured {
  kind: Definition;
  object: Defined;
  access: Access;
}

export function namedObject({ OBJ, OBJTYPE }: Args<typeof OBJECT_PARAMS>, session: Session): Secured {
  const definitions = session.site.use(Definitions);
  const kind = definitions.kindOf(OBJTYPE);
  if (!kind) throw new Error(`${OBJTYPE} is not registered`);
  const object = definitions.require(kind, OBJ, session);
  return { kind, object, access: session.site.use(Grants).accessOf(OBJTYPE, object) };
}

/** Whoever gives authority could give it to themselves, so it takes someone who has it all already. */
export function requireManagement(session: Session, { kind, object, access }: Secured): void {
  if (hasRights(identityOf(session), access, ...RIGHTS)) return;
  throw new Failure('CPF2207', `Not authorized to manage the authority to ${object.name}.`, {
    cause: `${describe(kind, object)} belongs to ${object.owner}. That takes its owner, *ALL authority to it, or *ALLOBJ.`,
    remedy: 'Ask its owner or the security officer.',
  });
}
