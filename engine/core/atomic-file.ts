import { randomBytes } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { type FileHandle, link, open, rename, rm } from 'node:fs/promises';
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

/** What a disk writes in a few milliseconds. */
const BYTES_PER_SYNC = 2 * 1024 * 1024;
const disksWithDatabases = new Set<number>();

/**
 * Long files on this folder's disk are synced as they grow, because a commit, and every screen with it, would wait
 * behind one sync of the whole. Other disks are spared that: tape and NFS pay dearly for each sync.
 */
export function keepDiskResponsive(folder: string): void {
  disksWithDatabases.add(statSync(folder).dev);
}

async function writeSynced(file: FileHandle, bytes: Bytes): Promise<number> {
  let size = 0;
  let nextSync = BYTES_PER_SYNC;
  for await (const chunk of bytes) {
    await file.writeFile(chunk);
    size += chunk.length;
    if (size < nextSync) continue;
    if (disksWithDatabases.has((await file.stat()).dev)) await file.datasync();
    nextSync = size + BYTES_PER_SYNC;
  }
  await file.sync();
  return size;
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
  let size: number;
  const file = await open(partial, 'wx', options.mode ?? 0o666);
  try {
    size = await writeSynced(file, bytes);
    options.beforeNaming?.();
    await (options.replace ? rename(partial, path) : nameIfFree(partial, path));
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
  await syncFolder(dirname(path));
  return size;
}
