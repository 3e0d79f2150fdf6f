import { createHash } from 'node:crypto';
import type { ValueType } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';

const KEY_LINE = /^(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp(?:256|384|521)) +([A-Za-z0-9+/]{40,}=*)(?: +[^\x00-\x1f]*)?$/;

/** The key in a line of an OpenSSH .pub file, in its wire form. */
export function keyBytes(line: string): Buffer | undefined {
  const [, algorithm = '', encoded = ''] = KEY_LINE.exec(line.trim()) ?? [];
  const bytes = Buffer.from(encoded, 'base64');
  return algorithm && bytes.toString('latin1', 4, 4 + algorithm.length) === algorithm ? bytes : undefined;
}

export const publicKey: ValueType<string> = type.scalar({
  hint: 'Key',
  length: 4000,
  isText: true,
  expected: "the line from an OpenSSH .pub file, in apostrophes, such as 'ssh-ed25519 AAAA...'",
  read: ({ text }) => (keyBytes(text) ? text.trim() : undefined),
});

/** As OpenSSH shows it. */
export function fingerprintOf(publicKey: Buffer): string {
  return `SHA256:${createHash('sha256').update(publicKey).digest('base64').replace(/=+$/, '')}`;
}
