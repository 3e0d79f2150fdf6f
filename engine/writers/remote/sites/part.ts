import { type FileHandle, open } from 'node:fs/promises';
import type { Key } from '../../../core/encryption/key.js';
import { Mask } from '../../../core/encryption/mask.js';

const PIECE = 1024 * 1024;
const PLACE = 'part of a transfer';

/**
 * What has arrived of one transfer. It is not synced: the transfer's checksum finds out any damage.
 * Under a key it is masked, and starts with the mask's secret, sealed.
 */
export class Part {
  size = 0;
  private start = 0;
  private mask: Mask | undefined;

  private constructor(
    private readonly file: FileHandle,
    private readonly key: Key | undefined,
  ) {}

  static async open(path: string, key: Key | undefined): Promise<Part> {
    const part = new Part(await open(path, 'a+', 0o600), key);
    try {
      await part.resume();
      return part;
    } catch (error) {
      await part.close();
      throw error;
    }
  }

  private async resume(): Promise<void> {
    const { file, key } = this;
    if (key) {
      this.start = key.seal(new Mask().secret, PLACE).length;
      const { buffer } = await file.read(Buffer.alloc(this.start), 0, this.start, 0);
      const secret = key.open(buffer, PLACE);
      if (!secret) return this.clear();
      this.mask = new Mask(secret);
    }
    this.size = (await file.stat()).size - this.start;
  }

  async clear(): Promise<void> {
    await this.file.truncate(0);
    this.size = 0;
    if (!this.key) return;
    this.mask = new Mask();
    await this.file.appendFile(this.key.seal(this.mask.secret, PLACE));
  }

  async append(block: Buffer): Promise<void> {
    await this.file.appendFile(this.mask?.apply(block, this.size) ?? block);
    this.size += block.length;
  }

  async *pieces(): AsyncGenerator<Buffer> {
    for (let position = 0; ; ) {
      const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(PIECE), 0, PIECE, this.start + position);
      if (bytesRead === 0) return;
      const piece = buffer.subarray(0, bytesRead);
      yield this.mask?.apply(piece, position) ?? piece;
      position += bytesRead;
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
