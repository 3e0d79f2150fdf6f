import { createDecipheriv } from 'node:crypto';
import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Bytes } from '../../core/atomic-file.js';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Database } from '../../core/store/database.js';
import { storedBytes } from '../../spool/content/chunks.js';

/** For a temporary file that has a key of its own, which is why one starting value serves them all. */
export const SCRATCH_CIPHER = 'aes-256-ctr';
export const SCRATCH_IV = Buffer.alloc(16);

/** An object's data: some text, stored content, or a file of this machine, which may be encrypted with `key`. */
export type Source = { text: string } | { contentId: number } | { hostPath: string; key?: string };

async function* hostFile(hostPath: string, key: string | undefined, name: string): AsyncGenerator<Buffer> {
  const decipher = key === undefined ? key : createDecipheriv(SCRATCH_CIPHER, Buffer.from(key, 'hex'), SCRATCH_IV);
  try {
    const file = await open(hostPath, constants.O_RDONLY | constants.O_NOFOLLOW);
    for await (const piece of file.createReadStream()) yield decipher?.update(piece) ?? piece;
  } catch (error) {
    throw new Failure('GBR3313', `${name} could not be saved: ${reasonOf(error)}.`, {
      cause: 'It could not be read, so no save set was made.',
      remedy: 'Put that right or leave it out, and save again.',
    });
  }
}

/** `name` is how a message names the object. */
export function bytesOfSource(db: Database, source: Source, name: string): Bytes {
  if ('text' in source) return [Buffer.from(source.text)];
  return 'contentId' in source
    ? storedBytes(db, source.contentId).from(0)
    : hostFile(source.hostPath, source.key, name);
}
