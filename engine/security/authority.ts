import type { Wrapper } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';

/** The profile of the local terminal. */
export const SECURITY_OFFICER = 'QSECOFR';
/** Owns what a site has from the start. */
export const SYSTEM_OWNER = 'QSYS';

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

/** The attributes of a profile that decide its special authorities. */
export interface Standing {
  USRCLS: keyof typeof USER_CLASSES;
  SPCAUT: '*USRCLS' | SpecialAuthority[];
}

export function authoritiesOf({ USRCLS, SPCAUT }: Standing): readonly SpecialAuthority[] {
  return SPCAUT === '*USRCLS' ? USER_CLASSES[USRCLS] : SPCAUT;
}

/** Whether the user has any of these. The profile is read each time, so a change applies to those signed on. */
export function hasSpecial({ site, user }: Session, ...wanted: readonly string[]): boolean {
  const definitions = site.use(Definitions);
  const profiles = definitions.kindOf('*USRPRF');
  const profile = profiles && definitions.find(profiles, user);
  if (!profile) return false;
  return authoritiesOf(profile.attributes as unknown as Standing).some((held) => wanted.includes(held));
}

export function requireSpecial(session: Session, action: string, ...wanted: readonly string[]): void {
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
