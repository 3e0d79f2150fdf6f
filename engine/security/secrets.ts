import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../core/atomic-file.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';

const CIPHER = 'aes-256-gcm';
const KEY_FILE = 'secrets.key';
const SPECIAL_VALUE = /^\*[A-Z]+$/;
/** Is stored for a secret that is needed, and has not been given. */
export const NOT_GIVEN = 'not given';

/** Finds sealed secrets in JSON. */
export const SEALED_SECRET = /aes-256-gcm(?:\$[A-Za-z0-9+/=]*){3}/g;

/** Returns nothing unless that key sealed it. */
export function openWithKey(key: Buffer, sealed: string): string | undefined {
  const [, nonce = '', tag = '', encrypted = ''] = sealed.split('$');
  try {
    const decipher = createDecipheriv(CIPHER, key, Buffer.from(nonce, 'base64'), { authTagLength: 16 });
    decipher.setAuthTag(Buffer.from(tag, 'base64'));
    return Buffer.concat([decipher.update(encrypted, 'base64'), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/** Encrypts the passwords that Greenbar must be able to give to others. The key is kept outside the database. */
export class Secrets {
  /** Given in place of a secret, it is sealed as NOT_GIVEN. It is random, since a profile's password is hashed as it is. */
  readonly standIn = randomBytes(16).toString('hex');
  private readonly path: string;
  private making: Promise<unknown> | undefined;

  constructor(site: Site) {
    this.path = join(site.directory, KEY_FILE);
  }

  async seal(secret: string): Promise<string> {
    if (secret === this.standIn) return NOT_GIVEN;
    if (!existsSync(this.path)) {
      this.making ??= writeWhole(this.path, [randomBytes(32)], { replace: false, mode: 0o600 });
      await this.making.finally(() => {
        this.making = undefined;
      });
    }
    const nonce = randomBytes(12);
    const cipher = createCipheriv(CIPHER, readFileSync(this.path), nonce);
    const encrypted = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final()]);
    return [CIPHER, ...[nonce, cipher.getAuthTag(), encrypted].map((part) => part.toString('base64'))].join('$');
  }

  /** A special value, such as *NONE, is never sealed, and comes back as it is. */
  open(sealed: string): string {
    if (SPECIAL_VALUE.test(sealed)) return sealed;
    if (sealed === NOT_GIVEN) {
      throw new Failure('GBR4074', 'A password is needed, and has not been given on this site.', {
        cause: 'The set-up was loaded from a script, which holds no secrets.',
        remedy: 'Enter it with the change command. Loading the script again lists what is still needed.',
      });
    }
    const secret = existsSync(this.path) ? openWithKey(readFileSync(this.path), sealed) : undefined;
    if (secret !== undefined) return secret;
    throw new Failure('GBR0410', 'A stored password cannot be decrypted.', {
      cause: `The file ${KEY_FILE} in the data directory is missing, or is not the one that encrypted it.`,
      remedy: 'Restore that file, or enter the password again.',
    });
  }
}

/** The `seal` of a secret attribute whose one special value is *NONE. */
export async function sealSecret(value: string, site: Site): Promise<string> {
  return value === '*NONE' ? value : site.use(Secrets).seal(value);
}
