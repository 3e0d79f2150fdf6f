import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf } from './explain.js';

export type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface WriteOptions {
  replace: boolean;
  mode?: number;
  /** Where the file is built, on the same file system. By default, beside its final place. */
  scratch?: string;
  /** Runs when the bytes are safe and the name has not yet appeared. */
  beforeNaming?: () => void;
}

export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Unlike a rename, a link refuses to replace a file that appeared in the meantime. LTFS, FAT and SMB have no links. */
async function nameIfFree(partial: string, path: string): Promise<void> {
  try {
    await link(partial, path);
  } catch (error) {
    const lacksLinks = ['EPERM', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '');
    if (!lacksLinks) throw error;
    if (existsSync(path)) throw Object.assign(new Error(`${path} exists`), { code: 'EEXIST' });
    await rename(partial, path);
  }
}

/** Writes a file whole or not at all, durably, and returns its size. Without `replace` it fails with EEXIST. */
export async function writeWhole(path: string, bytes: Bytes, options: WriteOptions): Promise<number> {
  const partial = join(options.scratch ?? dirname(path), `.greenbar-${randomBytes(8).toString('hex')}.partial`);
  let size = 0;
  const file = await open(partial, 'wx', options.mode ?? 0o666);
  try {
    for await (const chunk of bytes) {
      await file.writeFile(chunk);
      size += chunk.length;
    }
    await file.sync();
    options.beforeNaming?.();
    await (options.replace ? rename(partial, path) : nameIfFree(partial, path));
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
  await syncFolder(dirname(path));
  return size;
}
