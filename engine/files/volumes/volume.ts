import type { Bytes } from '../../core/atomic-file.js';
import { isDiskFull, reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { RangedFile } from '../../core/zip-reader.js';

export interface FolderAddress {
  kind: 'folder';
  name: string;
  path: string;
}

export interface SftpAddress {
  kind: 'sftp';
  name: string;
  host: string;
  port: number;
  path: string;
  user: string;
  password?: string;
  keyFile?: string;
  /** The fingerprint of the server's key. */
  hostKey?: string;
}

export interface S3Address {
  kind: 's3';
  name: string;
  /** The bucket's URL, without a closing slash. */
  bucketUrl: string;
  prefix: string;
  region: string;
  accessKey: string;
  secretKey: string;
}

/** All that is needed to open a volume. It is plain data, and so can be given to a worker. */
export type VolumeAddress = FolderAddress | SftpAddress | S3Address;

/** Somewhere that files are kept. Paths are below its root, as `checkedPath` gives them. */
export interface Volume {
  /** Writes a file whole or not at all, and makes its folders. It does not replace one. */
  write(path: string, bytes: Bytes): Promise<void>;
  /** Nothing if there is no such file. A volume that cannot be reached throws. */
  open(path: string): Promise<RangedFile | undefined>;
  /** Replaces whatever has the new name. */
  rename(from: string, to: string): Promise<void>;
  /** A file that is not there is no fault. */
  remove(path: string): Promise<void>;
  /** The paths of all whole files. */
  list(): AsyncIterable<string>;
  close(): void;
}

/** Files get their names only when whole. One like this is being written, or was left by a crash. */
export const isPartial = (name: string): boolean => name.startsWith('.greenbar-');

/** A partial file that has not grown for this long has been abandoned. */
export const ABANDONED_AFTER = 24 * 3_600_000;

export function checkedPath(path: string): string {
  const parts = path.split('/').filter(Boolean);
  const isBad = (part: string): boolean => /^\.\.?$|[\x00-\x1f\\]/.test(part) || isPartial(part);
  if (parts.length > 0 && !parts.some(isBad)) return parts.join('/');
  throw new Failure('GBR3301', `Path ${path} cannot be used on a volume.`, {
    cause: 'It is empty, or holds "..", a backslash, a control character or a name that starts with .greenbar-.',
    remedy: "Give a path such as 'payroll/2026.zip'.",
  });
}

export function existsAlready(volume: string, path: string): Failure {
  return new Failure('GBR3302', `${path} already exists on ${volume}.`, {
    cause: 'A save set is replaced only when that is asked for.',
    remedy: 'Choose another name, or ask for it to be replaced.',
  });
}

export function volumeFault(volume: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (isDiskFull(error)) {
    return new Failure('GBR3303', `Volume ${volume} is full.`, {
      cause: 'There was no room for the whole save set, so none of it was kept. The originals are untouched.',
      remedy: 'Free space on it, or use another volume.',
    });
  }
  return new Failure('GBR3304', `Volume ${volume} cannot be used: ${reasonOf(error).replace(/\.$/, '')}.`, {
    cause: 'It is not mounted, cannot be reached, or refused the request. The originals are untouched.',
    remedy: `Put that right and try again. DSPVOL ${volume} shows where it is, and CHKVOL ${volume} tries it.`,
  });
}

const COPIED_AT_A_TIME = 4 * 1024 * 1024;

export async function* wholeOf(file: RangedFile): AsyncGenerator<Buffer> {
  for (let offset = 0; offset < file.size; offset += COPIED_AT_A_TIME) {
    yield await file.read(offset, Math.min(COPIED_AT_A_TIME, file.size - offset));
  }
}

export async function exists(volume: Volume, path: string): Promise<boolean> {
  const file = await volume.open(path);
  await file?.close();
  return file !== undefined;
}
