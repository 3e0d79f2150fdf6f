import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Print files made by other programs. They are no part of the project, so tests that use them may be skipped. */
export const CORPUS = process.env.GREENBAR_CORPUS ?? join(ROOT, '../shared/corpus');
export const hasCorpus = existsSync(CORPUS);
export const NO_CORPUS = `there is no corpus at ${CORPUS}`;

/** A folder that goes when the test ends, after everything that was set up later. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** The files in a folder under ifs/, in the order of their names. */
export function streamFiles(directory, folder = '/printed') {
  const path = join(directory, 'ifs', folder);
  const names = existsSync(path) ? readdirSync(path).sort() : [];
  return names.map((name) => ({ name, path: join(path, name), bytes: readFileSync(join(path, name)) }));
}

/** Each page's text, as a PDF reader that is not ours extracts it. */
export async function pdfText(bytes) {
  const { extractText } = await import('unpdf');
  return (await extractText(new Uint8Array(bytes))).text;
}

export async function collect(sequence) {
  const items = [];
  for await (const item of sequence) items.push(item);
  return items;
}
