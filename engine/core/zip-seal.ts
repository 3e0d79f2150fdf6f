// A ZIP file's own checksums cover its members, but not the headers, descriptors and directory around them, on which
// other ZIP programs rely. The seal is the archive's comment, and holds the SHA-256 of every byte before it.
import { createHash } from 'node:crypto';
import type { Bytes } from './atomic-file.js';
import type { RangedFile } from './zip-reader.js';

const LABEL = 'greenbar-sha256 ';
const COMMENT_LENGTH = LABEL.length + 64;
/** An archive ends with the length of its comment, in two bytes, and then the comment. */
const LENGTH_FIELD = Buffer.of(COMMENT_LENGTH, 0);
const SEAL_LENGTH = LENGTH_FIELD.length + COMMENT_LENGTH;
const END_SIGNATURE = 'PK\x05\x06';
const LENGTH_FIELD_OFFSET = 20;
const LONGEST_END_RECORD = LENGTH_FIELD_OFFSET + LENGTH_FIELD.length + 0xffff;
const PIECE_SIZE = 4 * 1024 * 1024;
const LARGEST_GAP = 128 * 1024;

const sealOf = (digest: string): Buffer => Buffer.concat([LENGTH_FIELD, Buffer.from(LABEL + digest)]);

/** Seals an archive that has no comment. */
export async function* sealed(archive: Bytes): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  let held = Buffer.alloc(0);
  for await (const piece of archive) {
    const bytes = Buffer.concat([held, piece]);
    const passed = bytes.subarray(0, -LENGTH_FIELD.length);
    held = Buffer.from(bytes.subarray(passed.length));
    hash.update(passed);
    yield passed;
  }
  yield sealOf(hash.digest('hex'));
}

/** A file that hashes what is read from it in order, so that checking its seal does not fetch all of it again. */
export class SealedFile implements RangedFile {
  readonly size: number;
  private readonly hash = createHash('sha256');
  private readonly sealStart: number;
  private hashed = 0;

  constructor(private readonly file: RangedFile) {
    this.size = file.size;
    this.sealStart = file.size - SEAL_LENGTH;
  }

  async read(offset: number, length: number): Promise<Buffer> {
    // A reader passes over what lies between two members.
    const gap = offset - this.hashed;
    const start = gap > 0 && gap <= LARGEST_GAP ? this.hashed : offset;
    const bytes = await this.file.read(start, offset + length - start);
    const end = Math.min(start + bytes.length, this.sealStart);
    if (start <= this.hashed && this.hashed < end) {
      this.hash.update(bytes.subarray(this.hashed - start, end - start));
      this.hashed = end;
    }
    return bytes.subarray(offset - start);
  }

  /** False also for an archive that has no seal, as one that another program has packed anew. */
  async isSealBroken(): Promise<boolean> {
    const tailSize = Math.min(this.size, LONGEST_END_RECORD);
    const tail = await this.file.read(this.size - tailSize, tailSize);
    const start = tail.lastIndexOf(END_SIGNATURE);
    if (start < 0) return true;
    const comment = tail.subarray(start + LENGTH_FIELD_OFFSET);
    // Either sign of a seal will do, since the damage may be in the other.
    if (!comment.includes(LABEL) && comment[0] !== COMMENT_LENGTH && comment.length >= LENGTH_FIELD.length)
      return false;
    while (this.hashed < this.sealStart) {
      const bytes = await this.read(this.hashed, Math.min(PIECE_SIZE, this.sealStart - this.hashed));
      if (bytes.length === 0) return true;
    }
    return !comment.equals(sealOf(this.hash.digest('hex')));
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
