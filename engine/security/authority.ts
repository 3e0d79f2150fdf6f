import type { Wrapper } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';

/** The profile of the local terminal. */
export const SECURITY_OFFICER = 'QSECOFR';
/** Owns what a site has from the start. */
export const SYSTEM_OWNER = 'QSYS';
/** The ready-made group of the help desk. */
export const HELP_DESK = 'QHLPDSK';
/** Its authority is that of everyone who sends a file over the network without signing on. @compat IBM i's LPD profile. */
export const NETWORK_SENDER = 'QTMPLPD';

export const SPECIAL_AUTHORITIES = [
  '*ALLOBJ',
  '*SECADM',
  '*JOBCTL',
  '*SPLCTL',
  '*SAVSYS',
  '*IOSYSCFG',
  '*AUDIT',
] as const;
export type SpecialAuthority = (typeof SPECIAL_AUTHORITIES)[number];

export const USER_CLASSES = {
  '*USER': [],
  '*SYSOPR': ['*JOBCTL', '*SAVSYS'],
  '*PGMR': [],
  '*SECADM': ['*SECADM'],
  '*SECOFR': SPECIAL_AUTHORITIES,
} as const satisfies Record<string, readonly SpecialAuthority[]>;

/** The attributes of a profile that decide its authority. */
export interface Standing {
  USRCLS: keyof typeof USER_CLASSES;
  SPCAUT: '*USRCLS' | SpecialAuthority[];
  GRPPRF: string;
  SUPGRPPRF: string[];
  LMTCPB: string;
}

export function authoritiesOf({ USRCLS, SPCAUT }: Standing): readonly SpecialAuthority[] {
  return SPCAUT === '*USRCLS' ? USER_CLASSES[USRCLS] : SPCAUT;
}

export function groupsOf({ GRPPRF, SUPGRPPRF }: Standing): string[] {
  return [...new Set([GRPPRF, ...SUPGRPPRF])].filter((group) => group !== '*NONE');
}

/** Whose authority applies. A session is one, and background work makes one for the user on whose behalf it runs. */
export interface Actor {
  site: Site;
  user: string;
}

export interface Identity {
  user: string;
  groups: string[];
  /** The user's own and those of the groups. */
  special: SpecialAuthority[];
  /** Which of the user and the groups have *ALLOBJ. */
  withAllObjects: string[];
  isLimited: boolean;
}

/** The profiles are read each time, so a change applies at once to those who are signed on. */
export function identityOf({ site, user }: Actor): Identity {
  const definitions = site.use(Definitions);
  const profiles = definitions.kindOf('*USRPRF');
  const standingOf = (name: string): Standing | undefined =>
    profiles && (definitions.find(profiles, name)?.attributes as Standing | undefined);
  const own = standingOf(user);
  const groups = own ? groupsOf(own) : [];
  const identity: Identity = { user, groups, special: [], withAllObjects: [], isLimited: own?.LMTCPB === '*YES' };
  for (const name of [user, ...groups]) {
    const standing = name === user ? own : standingOf(name);
    const held = standing ? authoritiesOf(standing) : [];
    identity.special.push(...held);
    if (held.includes('*ALLOBJ')) identity.withAllObjects.push(name);
  }
  return identity;
}

/** What a group owns, its members own. */
export function actsAs({ user, groups }: Identity, owner: string): boolean {
  return owner === user || groups.includes(owner);
}

/** Whether the user, or one of the user's groups, has any of these. */
export function hasSpecial(actor: Actor, ...wanted: readonly string[]): boolean {
  return identityOf(actor).special.some((held) => wanted.includes(held));
}

export function requireSpecial(session: Actor, action: string, ...wanted: readonly string[]): void {
  if (hasSpecial(session, ...wanted)) return;
  throw new Failure('CPF2218', `Not authorized to ${action}.`, {
    cause: `That needs the special authority ${wanted.join(' or ')}, which ${session.user} does not have.`,
    remedy: 'Ask a security administrator to do it, or to give you the authority with CHGUSRPRF SPCAUT.',
  });
}

/** The `authorize` of a definition that anyone may look at, and that needs a special authority to alter. */
export function alteredOnlyWith(
  noun: string,
  ...wanted: SpecialAuthority[]
): (action: string, session: Session) => void {
  return (action, session) => {
    if (action !== 'display') requireSpecial(session, `${action} ${noun}`, ...wanted);
  };
}

/** Stands around every command, and enforces its `needs`. */
export const checkAuthority: Wrapper = ({ command, context }, proceed) => {
  if (command.needs) requireSpecial(context.session, `run ${command.name}`, ...command.needs);
  return proceed();
};
