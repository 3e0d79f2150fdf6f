import { constants } from 'node:fs';
import { lstat, mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type Bytes, syncFolder, writeWhole } from '../../core/atomic-file.js';
import { codeOf } from '../../core/explain.js';
import type { RangedFile } from '../../core/zip-reader.js';
import { ABANDONED_AFTER, type FolderAddress, isPartial, type Volume } from './volume.js';

export async function rangedFile(hostPath: string): Promise<RangedFile> {
  const file = await open(hostPath, constants.O_RDONLY | constants.O_NOFOLLOW);
  return {
    size: (await file.stat()).size,
    async read(offset, length) {
      const bytes = Buffer.allocUnsafe(length);
      for (let filled = 0; filled < length; ) {
        const { bytesRead } = await file.read(bytes, filled, length - filled, offset + filled);
        if (bytesRead === 0) throw new Error('the file became shorter while it was read');
        filled += bytesRead;
      }
      return bytes;
    },
    close: () => file.close(),
  };
}

/** A folder of this machine, which is also how tape with LTFS, optical discs and NFS appear. */
export class FolderVolume implements Volume {
  private constructor(private readonly root: string) {}

  /** The folder is never made here: one that has gone is a volume that is not mounted. */
  static async open({ path }: FolderAddress): Promise<Volume> {
    await readdir(path);
    return new FolderVolume(path);
  }

  private async hostPath(path: string): Promise<string> {
    let host = this.root;
    for (const part of path.split('/')) {
      host = join(host, part);
      const found = await lstat(host).catch(() => undefined);
      if (found?.isSymbolicLink()) throw new Error(`${path} leads through a symbolic link`);
    }
    return host;
  }

  private async makeFolders(folder: string): Promise<void> {
    if (folder === this.root || (await lstat(folder).catch(() => undefined))) return;
    await this.makeFolders(dirname(folder));
    await mkdir(folder, { mode: 0o700, recursive: true });
    await syncFolder(dirname(folder));
  }

  private async removeAbandoned(folder: string): Promise<void> {
    for (const name of (await readdir(folder)).filter(isPartial)) {
      const found = await lstat(join(folder, name)).catch(() => undefined);
      if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER) await rm(join(folder, name), { force: true });
    }
  }

  async write(path: string, bytes: Bytes): Promise<void> {
    const host = await this.hostPath(path);
    await this.makeFolders(dirname(host));
    await this.removeAbandoned(dirname(host));
    await writeWhole(host, bytes, { replace: false, mode: 0o600 });
  }

  async open(path: string): Promise<RangedFile | undefined> {
    try {
      return await rangedFile(await this.hostPath(path));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  async rename(from: string, to: string): Promise<void> {
    const target = await this.hostPath(to);
    await rename(await this.hostPath(from), target);
    await syncFolder(dirname(target));
  }

  async remove(path: string): Promise<void> {
    await rm(await this.hostPath(path), { force: true });
  }

  async *list(below = ''): AsyncGenerator<string> {
    for (const entry of await readdir(join(this.root, below), { withFileTypes: true })) {
      const path = join(below, entry.name);
      if (entry.isDirectory() && path !== 'lost+found') yield* this.list(path);
      else if (entry.isFile() && !isPartial(entry.name)) yield path;
    }
  }

  close(): void {}
}
