import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../core/atomic-file.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { fingerprintOf } from '../../security/public-keys.js';
import { Secrets } from '../../security/secrets.js';

const SENDING_KEY = 'remote.sendingKey';

const sshUtilities = async () => (await import('ssh2')).default.utils;

async function newKey(): Promise<string> {
  const { generateKeyPairSync, parseKey } = await sshUtilities();
  for (;;) {
    const key = generateKeyPairSync('ed25519').private;
    // ssh2 drops a leading zero byte, so about one in 256 of the keys that it makes cannot be read back.
    if (!(parseKey(key) instanceof Error)) return key;
  }
}

export async function publicHalfOf(privateKey: string): Promise<{ line: string; fingerprint: string }> {
  const parsed = (await sshUtilities()).parseKey(privateKey);
  if (parsed instanceof Error) throw parsed;
  const bytes = parsed.getPublicSSH();
  return { line: `${parsed.type} ${bytes.toString('base64')}`, fingerprint: fingerprintOf(bytes) };
}

/** The private key by which the site's SSH server is known. It is made on first use. */
export async function hostKey(directory: string): Promise<string> {
  const path = join(directory, 'ssh_host_ed25519_key');
  if (!existsSync(path)) await writeWhole(path, [Buffer.from(await newKey())], { replace: false, mode: 0o600 });
  const key = readFileSync(path, 'utf8');
  if (!((await sshUtilities()).parseKey(key) instanceof Error)) return key;
  throw new Failure('GBR1110', `The SSH host key ${path} is damaged.`, {
    cause: 'It is not an OpenSSH private key without a passphrase.',
    remedy: 'Restore it, or delete it to have a new one made. Clients will then warn that the key has changed.',
  });
}

/** The private key with which remote writers sign on at other sites. It is made on first use, and stored sealed. */
export async function sendingKey(site: Site): Promise<string> {
  const [settings, secrets] = [site.use(Settings), site.use(Secrets)];
  if (settings.get(SENDING_KEY) === undefined) {
    const sealed = await secrets.seal(await newKey());
    // Another writer may have made one in the meantime.
    settings.set(SENDING_KEY, settings.get(SENDING_KEY) ?? sealed);
  }
  return secrets.open(settings.get<string>(SENDING_KEY) ?? '');
}
