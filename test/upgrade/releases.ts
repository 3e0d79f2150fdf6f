import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ROOT, temporaryFolder } from '../support/files.js';
import { filesBelow } from '../support/save-sets.js';

export const RELEASES = join(ROOT, 'test/upgrade/releases');
export const SURFACE = join(ROOT, 'test/upgrade/surface.txt');
export const SET_PASSWORD = 'Open-sesame-1';

function write(path, bytes) {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(path, bytes, { mode: 0o600 });
}

/** Each file is compressed, since a small database is mostly empty pages. */
export function pack(folder, names, target) {
  for (const name of names) write(join(target, `${name}.gz`), gzipSync(readFileSync(join(folder, name))));
}

/** A copy that a test may change. */
export function unpacked(source) {
  const folder = temporaryFolder();
  for (const name of filesBelow(source)) {
    write(join(folder, name.replace(/\.gz$/, '')), gunzipSync(readFileSync(join(source, name))));
  }
  return folder;
}
