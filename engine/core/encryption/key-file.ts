import { readFileSync } from 'node:fs';
import { writeWhole } from '../atomic-file.js';
import { reasonOf } from '../explain.js';
import { Failure } from '../messages.js';
import { Key, SECRET_LENGTH } from './key.js';

export const DEFAULT_KEY_FILE = 'content.key';

const HEADING = '# Greenbar content keys, oldest first. Encrypted files cannot be read without them.';
const KEY_LINE = new RegExp(`^[0-9a-f]{${2 * SECRET_LENGTH}}$`, 'i');

const REMEDY = 'Put the right key file back, or say where it is in GREENBAR_KEY_FILE.';

export function wrongKey(path: string, id: string): Failure {
  return new Failure('GBR3502', `The key file ${path} does not hold this site's key, ${id}.`, {
    cause: 'It belongs to another site, is older than the last change of key, or is damaged. Nothing was changed.',
    remedy: REMEDY,
  });
}

export function readKeyFile(path: string): Key[] {
  try {
    const lines = readFileSync(path, 'utf8').split('\n');
    const secrets = lines.map((line) => line.trim()).filter((line) => KEY_LINE.test(line));
    return secrets.map((secret) => new Key(Buffer.from(secret, 'hex')));
  } catch (error) {
    throw new Failure('GBR3501', `The key file ${path} cannot be read: ${reasonOf(error)}.`, {
      cause: 'The spooled files of this site are encrypted. Nothing was changed.',
      remedy: REMEDY,
    });
  }
}

export async function writeKeyFile(path: string, keys: readonly Key[]): Promise<void> {
  const secrets = new Set(keys.map(({ secret }) => Buffer.from(secret).toString('hex')));
  try {
    await writeWhole(path, [Buffer.from([HEADING, ...secrets, ''].join('\n'))], { replace: true, mode: 0o600 });
  } catch (error) {
    throw new Failure('GBR3503', `The key file ${path} cannot be written: ${reasonOf(error)}.`, {
      cause: 'A key is used only once it is safely on disk. Nothing was changed.',
      remedy: 'Put that right, or give another KEYFILE.',
    });
  }
}
