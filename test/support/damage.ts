import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Flips one bit in the middle of a stored chunk of a spooled file. */
export function damageChunk({ db }, fileId, offset = 0) {
  const where = `offset = ? AND content_id =
    (SELECT content_id FROM readings JOIN spooled_files AS files ON reading_id = readings.id WHERE files.id = ?)`;
  const data = db.value(`SELECT data FROM chunks WHERE ${where}`, offset, fileId);
  data[data.length >> 1] ^= 1;
  db.run(`UPDATE chunks SET data = ? WHERE ${where}`, data, offset, fileId);
}

/** The files, anywhere in a directory, that hold any of those strings or buffers. */
export function filesHolding(directory, needles) {
  // Closing a descriptor of a database drops this process's locks on it, which only another process would notice.
  const files = readdirSync(directory, { recursive: true }).filter((name) => statSync(join(directory, name)).isFile());
  return files.filter((name) => {
    const bytes = readFileSync(join(directory, name));
    return needles.some((needle) => bytes.includes(needle));
  });
}
