// The standard security handler at revision 6, which is AES-256 (ISO 32000-2, 7.6.4).
import { createCipheriv, createHash, randomBytes } from 'node:crypto';
import type { PdfEncryption, PdfPermission } from './settings.js';

const NOTHING = Buffer.alloc(0);
const ZERO_IV = Buffer.alloc(16);
const LONGEST_PASSWORD = 127;

/** Counted from 1. Bit 10, extraction for a screen reader, is never withheld. */
const PERMISSION_BITS: Record<PdfPermission, number[]> = {
  print: [3, 12],
  change: [4, 11],
  copy: [5],
  annotate: [6, 9],
};

function unpadded(cipher: string, key: Buffer, iv: Buffer | null, data: Buffer): Buffer {
  const aes = createCipheriv(cipher, key, iv).setAutoPadding(false);
  return Buffer.concat([aes.update(data), aes.final()]);
}

/** Algorithm 2.B. */
function hardenedHash(password: Buffer, salt: Buffer, userEntry: Buffer): Buffer {
  let key = createHash('sha256').update(password).update(salt).update(userEntry).digest();
  for (let round = 1; ; round++) {
    const piece = Buffer.concat([password, key, userEntry]);
    const repeated = Buffer.alloc(piece.length * 64, piece);
    const mixed = unpadded('aes-128-cbc', key.subarray(0, 16), key.subarray(16, 32), repeated);
    const choice = mixed.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
    key = createHash(`sha${256 + 128 * choice}`)
      .update(mixed)
      .digest();
    if (round >= 64 && (mixed.at(-1) ?? 0) <= round - 32) return key.subarray(0, 32);
  }
}

function flagsOf(allow: readonly PdfPermission[] | undefined): number {
  let flags = ~0b11;
  for (const [permission, bits] of Object.entries(PERMISSION_BITS)) {
    if (!allow || allow.includes(permission as PdfPermission)) continue;
    for (const bit of bits) flags &= ~(1 << (bit - 1));
  }
  return flags;
}

/** Encrypts the strings and streams of one document. */
export class Cipher {
  private readonly key = randomBytes(32);

  constructor(private readonly settings: PdfEncryption) {}

  encrypt(data: Uint8Array): Buffer {
    const iv = randomBytes(16);
    const aes = createCipheriv('aes-256-cbc', this.key, iv);
    return Buffer.concat([iv, aes.update(data), aes.final()]);
  }

  /** What proves a password, and the document's key wrapped in that password. */
  private entriesFor(text: string, userEntry: Buffer): [proof: Buffer, wrappedKey: Buffer] {
    const password = Buffer.from(text.normalize('NFKC')).subarray(0, LONGEST_PASSWORD);
    const [proofSalt, keySalt] = [randomBytes(8), randomBytes(8)];
    return [
      Buffer.concat([hardenedHash(password, proofSalt, userEntry), proofSalt, keySalt]),
      unpadded('aes-256-cbc', hardenedHash(password, keySalt, userEntry), ZERO_IV, this.key),
    ];
  }

  dictionary(): string {
    const { userPassword = '', ownerPassword, allow } = this.settings;
    const [U, UE] = this.entriesFor(userPassword, NOTHING);
    // An empty owner password would open the document to anyone.
    const [O, OE] = this.entriesFor(ownerPassword || randomBytes(32).toString('hex'), U);
    const flags = flagsOf(allow);
    const permissions = Buffer.concat([Buffer.alloc(8, 0xff), Buffer.from('Tadb'), randomBytes(4)]);
    permissions.writeInt32LE(flags);
    const Perms = unpadded('aes-256-ecb', this.key, null, permissions);
    const entries = Object.entries({ U, UE, O, OE, Perms }).map(
      ([name, value]) => `/${name}<${value.toString('hex')}>`,
    );
    const filters = '/CF<</StdCF<</CFM/AESV3/AuthEvent/DocOpen/Length 32>>>>/StmF/StdCF/StrF/StdCF';
    return `<</Filter/Standard/V 5/R 6/Length 256${filters}/P ${flags}${entries.join('')}>>`;
  }
}
