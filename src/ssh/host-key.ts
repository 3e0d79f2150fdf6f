import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { writeWhole } from '../../engine/core/atomic-file.js';
import { Failure } from '../../engine/core/messages.js';

const isUsable = (key: string): boolean => !(ssh2.utils.parseKey(key) instanceof Error);

/** The site's private host key, which is made on first use. */
export async function hostKey(directory: string): Promise<string> {
  const path = join(directory, 'ssh_host_ed25519_key');
  if (!existsSync(path)) {
    let key = '';
    // ssh2 drops a leading zero byte, so about one in 256 of the keys that it makes cannot be read back.
    while (!key || !isUsable(key)) key = ssh2.utils.generateKeyPairSync('ed25519').private;
    await writeWhole(path, [Buffer.from(key)], { replace: false, mode: 0o600 });
  }
  const key = readFileSync(path, 'utf8');
  if (isUsable(key)) return key;
  throw new Failure('GBR1110', `The SSH host key ${path} is damaged.`, {
    cause: 'It is not an OpenSSH private key without a passphrase.',
    remedy: 'Restore it, or delete it to have a new one made. Clients will then warn that the key has changed.',
  });
}
