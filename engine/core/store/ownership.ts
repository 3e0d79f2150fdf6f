import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, reasonOf } from '../explain.js';
import { Failure } from '../messages.js';

export interface Ownership {
  release(): void;
}

export function unusableDirectory(directory: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure('GBR0012', `Cannot use the data directory ${directory}: ${reasonOf(error)}.`, {
    cause: 'Greenbar must be able to create and write files there.',
    remedy: 'Put that right, or name another directory with --data or GREENBAR_DATA.',
  });
}

/** Node's own recursive mkdir loops for ever where a folder cannot be made inside one that exists, as in /proc. */
function makePrivateFolder(path: string): void {
  if (existsSync(path)) return;
  makePrivateFolder(dirname(path));
  try {
    mkdirSync(path, { mode: 0o700 });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

/** A folder that was made for a new site may be open to others. One that holds anything else is not ours to close. */
function closeIfEmpty(directory: string): void {
  const isEmpty = readdirSync(directory).every((name) => name === 'lost+found');
  if (isEmpty && statSync(directory).uid === process.getuid?.()) chmodSync(directory, 0o700);
}

/**
 * Becomes the one owner of a data directory, creating it if need be, or returns nothing if it has an owner.
 * Node has no file locks, so this borrows SQLite's. The kernel drops the lock when its process dies.
 */
export function takeOwnership(directory: string): Ownership | undefined {
  let lock: Sqlite.Database | undefined;
  try {
    makePrivateFolder(directory);
    accessSync(directory, constants.W_OK);
    closeIfEmpty(directory);
    const path = join(directory, 'owner.lock');
    // Closing any descriptor of a file drops this process's locks on it, so an existing one is left alone.
    if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
    lock = new Sqlite(path, { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    return { release: () => lock?.close() };
  } catch (error) {
    lock?.close();
    if (codeOf(error) === 'SQLITE_BUSY') return undefined;
    throw unusableDirectory(directory, error);
  }
}
