// A whole site is restored by building it beside the old one. One rename commits it, and the next open moves it in.
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const BEING_BUILT = 'restoring';
const COMMITTED = 'restored';
const MOVING_IN = 'restored.moving';
/** Keeps the site that the last restore replaced. */
export const REPLACED = 'replaced';
/** No database of the old site may stay, be it a journal or an index of its files. */
const DATABASE_FILE = /\.db(-wal|-shm|-journal)?$/;

export function syncToDisk(path: string): void {
  const file = openSync(path, 'r');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

function rename(directory: string, from: string, to: string): void {
  renameSync(join(directory, from), join(directory, to));
  syncToDisk(directory);
}

/** Returns the empty folder in which to build the new site. It fails while another is being built. */
export function beginReplacement(directory: string): string {
  const folder = join(directory, BEING_BUILT);
  mkdirSync(folder, { mode: 0o700 });
  return folder;
}

export function abandonReplacement(directory: string): void {
  rmSync(join(directory, BEING_BUILT), { recursive: true, force: true });
}

/** All that was built must be on disk already. */
export function commitReplacement(directory: string): void {
  rename(directory, BEING_BUILT, COMMITTED);
  rmSync(join(directory, REPLACED), { recursive: true, force: true });
}

/** Call it before the database is opened. After a crash at any step, calling it again finishes the work. */
export function finishReplacement(directory: string): void {
  abandonReplacement(directory);
  if (existsSync(join(directory, COMMITTED))) {
    const arriving = readdirSync(join(directory, COMMITTED));
    mkdirSync(join(directory, REPLACED), { recursive: true, mode: 0o700 });
    for (const name of readdirSync(directory)) {
      if (!arriving.includes(name) && !DATABASE_FILE.test(name)) continue;
      rmSync(join(directory, REPLACED, name), { recursive: true, force: true });
      rename(directory, name, join(REPLACED, name));
    }
    rename(directory, COMMITTED, MOVING_IN);
  }
  if (!existsSync(join(directory, MOVING_IN))) return;
  for (const name of readdirSync(join(directory, MOVING_IN))) rename(directory, join(MOVING_IN, name), name);
  rmSync(join(directory, MOVING_IN), { recursive: true });
}
