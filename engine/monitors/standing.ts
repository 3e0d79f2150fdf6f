import type { Session } from '../cl/session.js';
import { identityOf, requireSpecial } from '../security/authority.js';

/** Monitors and bundles act as their owners, so whoever else alters one must have all the authority that its owner has. */
export function requireStandingOf(owner: string, session: Session, noun: string): void {
  if (owner === session.user) return;
  for (const authority of ['*ALLOBJ', '*SPLCTL', ...identityOf({ site: session.site, user: owner }).special]) {
    requireSpecial(session, `use a ${noun} that acts as ${owner}`, authority);
  }
}
