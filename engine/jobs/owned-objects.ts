// Authority to the objects that any user may create: message queues, data queues and printer files.
import type { Defined } from '../cl/definitions/definition.js';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { type Actor, hasSpecial, identityOf } from '../security/authority.js';
import { Grants } from '../security/objects/grants.js';
import { hasRights, RIGHTS, type Right } from '../security/objects/rights.js';

export function hasObjectRights(actor: Actor, type: string, object: Defined, ...rights: Right[]): boolean {
  return hasRights(identityOf(actor), actor.site.use(Grants).accessOf(type, object), ...rights);
}

export function requireObjectRights(actor: Actor, type: string, object: Defined, ...rights: Right[]): void {
  if (hasObjectRights(actor, type, object, ...rights)) return;
  throw new Failure('CPF9802', `Not authorized to ${object.name}, of type ${type}.`, {
    cause: `It belongs to ${object.owner}, and ${actor.user} has too little authority to it.`,
    remedy: `Ask its owner to grant more, with GRTOBJAUT OBJ(${object.name}) OBJTYPE(${type}).`,
  });
}

/** The `authorize` of a definition that has the attribute AUT. Whoever has all rights may change and delete one. */
export function ownedObject(type: string): (action: string, session: Session, object: Defined) => void {
  return (action, session, object) => {
    if (action !== 'create')
      return requireObjectRights(session, type, object, ...(action === 'display' ? ['*READ' as const] : RIGHTS));
    // Other libraries are searched first, so an object there could stand in for another of its name.
    if (['', 'QGPL'].includes(object.library) || hasSpecial(session, '*ALLOBJ', '*SPLCTL')) return;
    throw new Failure('CPF2182', `Not authorized to create objects in ${object.library}.`, {
      cause: 'Outside QGPL that needs *ALLOBJ or *SPLCTL.',
      remedy: 'Create it in QGPL, or ask an administrator.',
    });
  };
}
