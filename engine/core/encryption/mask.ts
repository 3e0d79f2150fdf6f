import { createCipheriv, randomBytes } from 'node:crypto';

const BLOCK = 16;

/**
 * Keeps a temporary file unreadable, with AES-256-CTR. The bytes keep their number and their places, so any part
 * can be read alone. It does not detect a change, and no place may be written twice under one secret.
 */
export class Mask {
  /** Left to itself it makes a secret that only this process knows, so the file is noise once that has ended. */
  constructor(readonly secret: Uint8Array = randomBytes(32)) {}

  /** Masks, or unmasks, the bytes that lie at `position` in the file. */
  apply(bytes: Uint8Array, position: number): Buffer {
    const counter = Buffer.alloc(BLOCK);
    counter.writeBigUInt64BE(BigInt(Math.floor(position / BLOCK)), 8);
    const cipher = createCipheriv('aes-256-ctr', this.secret, counter);
    cipher.update(Buffer.alloc(position % BLOCK));
    return cipher.update(bytes);
  }
}
