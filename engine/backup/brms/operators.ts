import type { Session } from '../../cl/session.js';
import { requireSpecial, type SpecialAuthority } from '../../security/authority.js';

/** Who may work with BRMS. It lets nobody read a file, or put back a profile or an authority. */
export const BACKUP_OPERATOR: readonly SpecialAuthority[] = ['*SAVSYS', '*ALLOBJ'];

/** The `authorize` of a definition that only backup operators may see or alter. */
export function forBackupOperators(plural: string): (action: string, session: Session) => void {
  return (action, session) => requireSpecial(session, `${action} ${plural}`, ...BACKUP_OPERATOR);
}
