// Saves a site with encryption and restores it, at full size and at an eighth of it. SIZE is in megabytes.
// Half of the data is a spooled file and half is a stream file. It fails unless both come back.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { reportBytes } from '../support/report.mjs';
import { measureProgram, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const MEGABYTE = 2 ** 20;
const report = Buffer.concat([...reportBytes(500)]);

function* reportOf(size) {
  for (let written = 0; written < size; written += report.length) yield report;
}

async function hashOf(path) {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

async function saveAndRestore(megabytes) {
  const folder = scratchFolder();
  const [old, fresh, tape] = ['old', 'fresh', 'tape'].map((name) => join(folder, name));
  const cl = (data, source) => measureProgram(['--data', data, 'cl', source]);
  mkdirSync(tape);
  for (const data of [old, fresh]) cl(data, `CRTVOL TAPE URI('${tape}') SETPWD(benchmark)`);
  const file = join(old, 'ifs/report.txt');
  await pipeline(reportOf((megabytes * MEGABYTE) / 2), createWriteStream(file));
  measureProgram(['--data', old, 'submit', file, '--from', 'text']);

  const save = cl(old, "SAVSITE TAPE LABEL('site.zip')");
  const restore = cl(fresh, "RSTSITE TAPE LABEL('site.zip')");
  const listed = (data) => measureProgram(['--data', data, 'cl', 'WRKSPLF *ALL', '--json']).stdout;
  assert.equal(listed(fresh), listed(old));
  assert.equal(await hashOf(join(fresh, 'ifs/report.txt')), await hashOf(file));
  rmSync(folder, { recursive: true });
  return { save, restore };
}

const megabytes = pagesWanted(2048);
const eighth = await saveAndRestore(megabytes / 8);
const whole = await saveAndRestore(megabytes);
const peer = 'an eighth of the data';
for (const [step, noun] of Object.entries({ save: 'an encrypted save', restore: 'a restore' })) {
  const [measured, against] = [whole[step], eighth[step]];
  const atMost = step === 'save' ? 1.25 : undefined;
  printRatio(`Peak memory of ${noun} of ${megabytes} MB`, measured.megabytes, against.megabytes, 'MB', {
    peer,
    atMost,
  });
  printRatio(`Time of ${noun} of ${megabytes} MB`, measured.seconds, against.seconds, 's', { peer });
}
