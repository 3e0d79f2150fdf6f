import { randomBytes } from 'node:crypto';
import { link, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface WriteOptions {
  replace: boolean;
  mode?: number;
  /** Where the file is built, on the same file system. By default, beside its final place. */
  scratch?: string;
  /** Runs when the bytes are safe and the name has not yet appeared. */
  beforeNaming?: () => void;
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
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
    // Unlike a rename, a link refuses to replace a file that appeared in the meantime.
    await (options.replace ? rename(partial, path) : link(partial, path));
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
  await syncFolder(dirname(path));
  return size;
}
