import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORPUS, hasCorpus, NO_CORPUS } from '../../support/files.js';
import { read } from '../../support/reading.js';

const contentOf = (name) => readFileSync(join(CORPUS, name));
const SPLITS = { exact: (page) => page.trimEnd(), words: (page) => page.trim().split(/\s+/) };

test('the line-printer files of the corpus read right, with their format given or detected', async ({ skip }) => {
  skip(!hasCorpus, NO_CORPUS);
  const entries = JSON.parse(contentOf('manifest.json').toString()).filter(({ from }) => from !== 'afp');
  expect(entries).not.toEqual([]);
  for (const { file, from, ccsid, recordLength, expected, compare } of entries) {
    const pages = contentOf(expected).toString().split('\f').map(SPLITS[compare]);
    for (const hints of [{ format: from, recordLength: recordLength ?? undefined }, {}]) {
      const { options, texts, warnings } = await read(contentOf(file), { ...hints, ccsid: ccsid ?? undefined }, 1000);
      expect(texts.map(SPLITS[compare]), file).toEqual(pages);
      expect([options.format, options.assumed, warnings], file).toEqual([from, undefined, []]);
    }
  }
});
