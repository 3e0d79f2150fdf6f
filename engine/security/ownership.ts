import type { Defined, Definition } from '../cl/definitions/definition.js';
import { Definitions, describe } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import type { Shape } from '../cl/types/value-type.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { requireSpecial } from './authority.js';

/** The `authorize` of a definition that anyone may create and look at, and that only its owner may alter. */
export function alteredByOwner(noun: string): (action: string, session: Session, object: { owner: string }) => void {
  return (action, session, { owner }) => {
    if (action !== 'display' && owner !== session.user) requireSpecial(session, `alter ${owner}'s ${noun}`, '*ALLOBJ');
  };
}

function names(shape: Shape, value: unknown, type: string, name: string): boolean {
  if (shape.kind === 'scalar') return shape.names === type && value === name;
  if (typeof value !== 'object' || value === null || shape.kind === 'qualified') return false;
  const shapeAt = (index: number): Shape | undefined =>
    shape.kind === 'list' ? shape.item : shape.parts[index]?.shape;
  return Object.values(value).some((part, index) => {
    const inner = shapeAt(index);
    return inner !== undefined && names(inner, part, type, name);
  });
}

export function inUse(user: string, name: string): Failure {
  return new Failure('GBR3103', `${name} not deleted. ${user} uses it.`, {
    cause: 'Otherwise whoever next took the name would decide where reports go.',
    remedy: 'Change or delete what uses it first.',
  });
}

/** For `deleting`: refuses while an attribute of any other definition names the object. */
export function refuseWhileNamed(site: Site, type: string, { name }: Pick<Defined, 'name'>): void {
  const definitions = site.use(Definitions);
  const usesIt = (kind: Definition, { attributes }: Defined): boolean =>
    Object.entries(kind.attributes).some(([keyword, declared]) =>
      names(declared.type.shape, attributes[keyword], type, name),
    );
  for (const kind of definitions.allKinds()) {
    const user = definitions.list(kind).find((object) => usesIt(kind, object));
    if (user) throw inUse(describe(kind, user), name);
  }
}
