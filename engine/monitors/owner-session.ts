import { Definitions } from '../cl/definitions/definitions.js';
import { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { userProfiles } from '../security/profiles.js';
import type { Monitor } from './definitions.js';

/** The session in which a monitor acts. End it afterwards. */
export function ownerSession(site: Site, { name, owner }: Monitor): Session {
  if (site.use(Definitions).find(userProfiles, owner)) return new Session(site, { user: owner, via: 'system' });
  throw new Failure('GBR3233', `Monitor ${name} cannot act: its owner ${owner} has no profile.`, {
    cause: "A monitor acts with its owner's authority.",
    remedy: 'Copy the monitor with CPYSOMON, which makes you its owner.',
  });
}
