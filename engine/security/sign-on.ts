import { Definitions } from '../cl/definitions/definitions.js';
import type { Site } from '../core/site.js';
import { verifyPassword } from './passwords.js';
import { NO_PASSWORD, userProfiles } from './profiles.js';
import { keyBytes } from './public-keys.js';

/** Decides who may come in over the network. */
export class SignOn {
  constructor(private readonly site: Site) {}

  private credentials(user: string): { password?: string; keys: string[] } {
    const attributes = this.site.use(Definitions).find(userProfiles, user)?.attributes;
    if (attributes?.STATUS !== '*ENABLED') return { keys: [] };
    return { password: attributes.PASSWORD === NO_PASSWORD ? undefined : attributes.PASSWORD, keys: attributes.SSHKEY };
  }

  acceptsPassword(user: string, password: string): Promise<boolean> {
    return verifyPassword(password, this.credentials(user).password);
  }

  /** Whether the key is one of the user's. The caller must still check that its holder signed with it. */
  knowsKey(user: string, key: Buffer): boolean {
    return this.credentials(user).keys.some((line) => keyBytes(line)?.equals(key));
  }

  isPossible(user: string): boolean {
    const { password, keys } = this.credentials(user);
    return password !== undefined || keys.length > 0;
  }

  /** False once a profile is disabled or deleted, which also ends what it has open. */
  isEnabled(user: string): boolean {
    return this.site.use(Definitions).find(userProfiles, user)?.attributes.STATUS === '*ENABLED';
  }
}
