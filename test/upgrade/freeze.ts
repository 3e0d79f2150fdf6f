// `npm run freeze`, at a release: keeps what this version stores and offers, for every later version to be tested on.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../support/files.js';
import { filesBelow } from '../support/save-sets.js';
import { pack, RELEASES, SET_PASSWORD, SURFACE } from './releases.js';
import { answersTo, digestsOf, questionsFor, sampleSite } from './sample-site.js';
import { parseSurface, surfaceOf } from './surface.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const NOT_KEPT = /^(reserve|owner\.lock|ssh_host_.*|tmp\/.*|.*-shm)$/;

test(`keep the data and the save sets of ${version}`, async () => {
  const target = join(RELEASES, version);
  expect(existsSync(target), `${version} is kept already. Raise the version in package.json.`).toBe(false);
  vi.stubEnv('TZ', 'UTC');
  const sample = await sampleSite();
  const expected = { answers: await answersTo(sample, questionsFor(sample)), digests: await digestsOf(sample) };
  const keep = (opened, name) => {
    const names = filesBelow(opened.directory).filter((each) => !NOT_KEPT.test(each));
    pack(opened.directory, names, join(target, name));
  };

  await sample.cl(`SAVSITE TAPE LABEL('site.zip') PASSWORD('${SET_PASSWORD}')`);
  await sample.close();
  keep(sample, 'plain');
  pack(sample.tape, filesBelow(sample.tape), join(target, 'volume'));

  const encrypted = await sample.reopen();
  await encrypted.cl('CHGDSKENC *YES');
  await encrypted.close();
  keep(encrypted, 'encrypted');
  writeFileSync(join(target, 'expected.json.gz'), gzipSync(JSON.stringify(expected)));
});

test('add to the public surface, from which nothing is ever taken', async () => {
  const before = existsSync(SURFACE) ? readFileSync(SURFACE, 'utf8').split('\n') : [];
  const surface = parseSurface([...before, ...(await surfaceOf(await sampleSite()))]);
  expect(surface.size).toBeGreaterThan(0);
  const lines = [...surface].map(([subject, traits]) => [subject, ...traits].join(' '));
  writeFileSync(SURFACE, `${lines.sort().join('\n')}\n`);
});
