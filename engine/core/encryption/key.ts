import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  type KeyObject,
  randomFillSync,
} from 'node:crypto';

const CIPHER = 'aes-256-gcm';
export const SECRET_LENGTH = 32;

/** Sealed bytes are this mark, the key's id, a nonce, the cipher text and a tag. No zlib stream starts with it. */
const MARK = 0x01;
const NONCE_START = 9;
const NONCE_LENGTH = 12;
const TEXT_START = NONCE_START + NONCE_LENGTH;
const TAG_LENGTH = 16;

const randomPool = Buffer.alloc(256 * NONCE_LENGTH);
let poolUsed = randomPool.length;

/** Asking the system for each nonce would cost as much as encrypting a small file. */
function nextNonce(): Buffer {
  if (poolUsed === randomPool.length) {
    randomFillSync(randomPool);
    poolUsed = 0;
  }
  poolUsed += NONCE_LENGTH;
  return randomPool.subarray(poolUsed - NONCE_LENGTH, poolUsed);
}

/** The id of the key that sealed some bytes, or nothing if they are not sealed. */
export function keyIdOf(stored: Buffer): string | undefined {
  return stored[0] === MARK ? stored.toString('hex', 1, NONCE_START) : undefined;
}

/** One secret. Each use of it has a key of its own, derived from it. */
export class Key {
  /** It tells keys apart and reveals nothing of them. */
  readonly id: string;
  private readonly header: Buffer;
  private readonly sealing: KeyObject;
  private readonly hashing: KeyObject;

  constructor(readonly secret: Uint8Array) {
    this.header = Buffer.concat([Buffer.of(MARK), this.derive('id')], NONCE_START);
    this.id = this.header.toString('hex', 1);
    this.sealing = createSecretKey(this.derive('seal'));
    this.hashing = createSecretKey(this.derive('hash'));
  }

  private derive(purpose: string): Buffer {
    return createHmac('sha256', this.secret).update(`greenbar ${purpose}`).digest();
  }

  /** The result opens only with the same `place`, so that it cannot be passed off as other data. */
  seal(bytes: Uint8Array, place: string): Buffer {
    const nonce = nextNonce();
    const cipher = createCipheriv(CIPHER, this.sealing, nonce).setAAD(Buffer.from(place));
    return Buffer.concat([this.header, nonce, cipher.update(bytes), cipher.final(), cipher.getAuthTag()]);
  }

  /** Returns nothing if the bytes were changed, or were sealed for another place. */
  open(sealed: Buffer, place: string): Buffer | undefined {
    if (sealed.length < TEXT_START + TAG_LENGTH) return undefined;
    const decipher = createDecipheriv(CIPHER, this.sealing, sealed.subarray(NONCE_START, TEXT_START));
    decipher.setAAD(Buffer.from(place)).setAuthTag(sealed.subarray(-TAG_LENGTH));
    const bytes = decipher.update(sealed.subarray(TEXT_START, -TAG_LENGTH));
    try {
      decipher.final();
      return bytes;
    } catch {
      return undefined;
    }
  }

  /** Sixteen hexadecimal digits that stand for a word in an index. Without the key no guess can be tried. */
  hash(word: string): string {
    return createHmac('sha256', this.hashing).update(word).digest('hex').slice(0, 16);
  }
}
