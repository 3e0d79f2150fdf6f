import type { Wrapper } from '../../cl/commands.js';
import { keysOf } from '../../core/encryption/keyring.js';
import { warning } from '../../core/messages.js';
import { Catalog } from '../sets/catalog.js';
import { describeLocation } from '../sets/location.js';

/** The site's key never goes into a set, so at an encrypted site a set without a password is a readable copy. */
export const warnOfReadableSets: Wrapper = async ({ context: { site, session, say } }, proceed) => {
  if (!keysOf(site.db).current()) return proceed();
  const [newest] = site.use(Catalog).sets('TRUE ORDER BY id DESC LIMIT 1');
  const started = site.clock.now();
  const result = await proceed();
  const isNewAndReadable = 'id > ? AND created_at >= ? AND created_by = ? AND NOT is_encrypted';
  for (const set of site.use(Catalog).sets(isNewAndReadable, newest?.id ?? 0, started, session.user)) {
    say(
      warning('GBR3340', `Save set ${describeLocation(set)} is not encrypted, though this site is.`, {
        remedy: 'Save to a volume that has a SETPWD, or give the command a password.',
      }),
    );
  }
  return result;
};
