import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { hasSpecial } from './authority.js';

/** For whatever reaches outside the data directory, which no authority gained over the network may do. */
export function requireLocalAdministrator(session: Session, action: string): void {
  if (session.caller.via === 'local' && hasSpecial(session, '*ALLOBJ')) return;
  throw new Failure('GBR0411', `Only the local administrator may ${action}.`, {
    cause: 'It gives access to this machine beyond the data directory.',
    remedy: 'Run greenbar on the machine itself, as the user who owns the data directory.',
  });
}
