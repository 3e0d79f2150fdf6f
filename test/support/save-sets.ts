import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchFiles } from '#engine/archive/sets/fetch-files.js';
import { restoreFile } from '#engine/archive/sets/restore-files.js';
import { SaveSets } from '#engine/archive/sets/save-sets.js';
import { originalBytes } from '#engine/convert/documents.js';
import { Spool } from '#engine/spool/spool.js';
import { collect, temporaryFolder } from './files.js';

/** Creates a folder volume, and gives its folder. */
export async function folderVolume({ cl }, name = 'TAPE', more = '') {
  const folder = temporaryFolder();
  await cl(`CRTVOL ${name} URI('${folder}') ${more}`);
  return folder;
}

export const allFiles = ({ site }) => site.use(Spool).select('TRUE ORDER BY id');

/** Saves every spooled file. */
export function saveAll(opened, location, options = {}) {
  const items = allFiles(opened).map((file) => ({ kind: 'spooledFile', file }));
  return opened.site.use(SaveSets).write({ location, purpose: 'test', by: 'QSECOFR', items, ...options });
}

/** Restores every spooled file of a set, and gives those that were not there already. */
export async function restoreAll({ site }, location, options = {}) {
  const set = site.use(SaveSets).open(location, options);
  const { header, items } = await set.contents();
  const files = items.filter(({ kind }) => kind === 'spooledFile');
  const { spans, release } = await fetchFiles(site, set, files);
  const how = { by: 'QSECOFR', from: set.name, siteId: header.siteId, ...options };
  try {
    return files.flatMap((item) => restoreFile(site, item, spans.get(item), how) ?? []);
  } finally {
    release();
  }
}

/** Every attribute and byte of every spooled file, less the ids that are a site's own. */
export function everythingIn(opened) {
  return Promise.all(
    allFiles(opened).map(async ({ id, jobId, ...file }) => ({
      ...file,
      span: { ...file.span, readingId: 0 },
      bytes: Buffer.concat(await collect(originalBytes(opened.site, file))).toString('base64'),
    })),
  );
}

export const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.path, entry.name).slice(folder.length + 1))
    .sort();

export function flipByte(path, offset) {
  const bytes = readFileSync(path);
  bytes[offset] ^= 0x10;
  writeFileSync(path, bytes);
}
