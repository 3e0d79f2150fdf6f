import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { Session } from '../../../engine/cl/session.js';
import type { Entry } from '../../../engine/files/file-access.js';
import { StreamFiles } from '../../../engine/files/stream-files.js';

export interface WriteMode {
  keepsContent: boolean;
  appends: boolean;
  mustBeNew: boolean;
}

/** A file that a client has open. What it writes takes the file's place only when it closes it. */
export class OpenFile {
  /** After a write that failed, the content has a hole. */
  private isSpoilt = false;

  private constructor(
    private readonly session: Session,
    readonly entry: Entry,
    private readonly handle: FileHandle,
    readonly mode?: WriteMode,
  ) {}

  static async toRead(session: Session, entry: Entry): Promise<OpenFile> {
    const host = session.site.use(StreamFiles).hostPath(entry.path);
    return new OpenFile(session, entry, await open(host, constants.O_RDONLY | constants.O_NOFOLLOW));
  }

  static async toWrite(session: Session, entry: Entry, mode: WriteMode): Promise<OpenFile> {
    const files = session.site.use(StreamFiles);
    const handle = await files.scratchFile();
    try {
      if (mode.keepsContent) for await (const piece of files.read(entry.path)) await handle.writeFile(piece);
    } catch (error) {
      await handle.close();
      throw error;
    }
    return new OpenFile(session, entry, handle, mode);
  }

  async size(): Promise<number> {
    return (await this.handle.stat()).size;
  }

  async read(offset: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.handle.read(Buffer.allocUnsafe(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  }

  async write(offset: number, data: Buffer): Promise<void> {
    try {
      if (!this.mode) throw new Error('The file is open for reading.');
      const size = await this.size();
      const start = this.mode.appends ? size : offset;
      this.session.site.db.reserve.requireRoom(Math.max(0, start + data.length - size));
      const { bytesWritten } = await this.handle.write(data, 0, data.length, start);
      if (bytesWritten < data.length) throw new Error('The disk is full.');
    } catch (error) {
      this.isSpoilt = true;
      throw error;
    }
  }

  async truncate(size: number): Promise<void> {
    this.session.site.db.reserve.requireRoom(Math.max(0, size - (await this.size())));
    await this.handle.truncate(size);
  }

  async close(): Promise<void> {
    try {
      if (!this.mode) return;
      if (this.isSpoilt) throw new Error('A write failed, so the file was not stored.');
      const files = this.session.site.use(StreamFiles);
      const { path, owner, publicAuthority } = this.entry;
      // Someone else may have made a file of that name since it was opened.
      files.authorize(this.session, path, 'write');
      const replace = !this.mode.mustBeNew && files.exists(path);
      const bytes = this.handle.createReadStream({ start: 0, autoClose: false });
      await files.write(path, bytes, { owner, publicAuthority, replace }).finally(() => bytes.destroy());
    } finally {
      await this.abandon();
    }
  }

  abandon(): Promise<void> {
    return this.handle.close();
  }
}
