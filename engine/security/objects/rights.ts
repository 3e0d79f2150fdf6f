import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Identity } from '../authority.js';

const USE = ['*OBJOPR', '*READ', '*EXECUTE'] as const;
const CHANGE = [...USE, '*ADD', '*UPD', '*DLT'] as const;
export const RIGHTS = [...CHANGE, '*OBJMGT', '*OBJEXIST', '*OBJALTER', '*OBJREF'] as const;
export type Right = (typeof RIGHTS)[number];

/** @compat IBM i's names for the usual sets of rights. */
export const LEVELS = { '*USE': USE, '*CHANGE': CHANGE, '*ALL': RIGHTS, '*EXCLUDE': [] } as const;
export type Level = keyof typeof LEVELS;
export const LEVEL_NAMES = Object.keys(LEVELS) as Level[];

export const PUBLIC = '*PUBLIC';

/** A kind of definition that has this attribute can be given to GRTOBJAUT. */
export const AUT = param(type.choice(...LEVEL_NAMES), {
  prompt: 'Authority',
  help: 'The authority of everyone who has none of their own, or of their group, from GRTOBJAUT. *EXCLUDE keeps them out.',
  default: '*USE',
});

/** Who has which rights to one object. It is plain data, so that it can be kept after the object has gone. */
export interface Access {
  owner: string;
  public: Level;
  /** An entry without rights is an exclusion. */
  grants: { user: string; rights: Right[] }[];
}

export function expand(authorities: readonly (Level | Right)[]): Right[] {
  const named: readonly Right[] = authorities.flatMap((name) =>
    name in LEVELS ? LEVELS[name as Level] : (name as Right),
  );
  return RIGHTS.filter((right) => named.includes(right));
}

export function levelOf(rights: readonly Right[]): Level | undefined {
  return LEVEL_NAMES.find((level) => expand([level]).join() === expand(rights).join());
}

/** As AUT takes them. */
export function formatRights(rights: readonly Right[]): string {
  return levelOf(rights) ?? rights.join(' ');
}

/** @compat The first of these that has an entry decides: the user, the user's groups taken together, the public. */
export function rightsOf(identity: Identity, access: Access): readonly Right[] {
  for (const profiles of [[identity.user], identity.groups]) {
    if (profiles.some((name) => name === access.owner || identity.withAllObjects.includes(name))) return RIGHTS;
    const grants = access.grants.filter(({ user }) => profiles.includes(user));
    if (grants.length > 0) return expand(grants.flatMap(({ rights }) => rights));
  }
  return LEVELS[access.public];
}

export function hasRights(identity: Identity, access: Access, ...wanted: Right[]): boolean {
  const held = rightsOf(identity, access);
  return wanted.every((right) => held.includes(right));
}
