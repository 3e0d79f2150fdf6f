import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportPath } from '#engine/backup/brms/recovery/publish.js';
import { readNote } from '#engine/backup/brms/volume-notes.js';
import { follow } from '../support/brms.js';
import { temporaryFolder } from '../support/files.js';
import { s3Server } from '../support/s3-server.js';
import { openSite } from '../support/site.js';

test('a site is recovered, and a standby takes over, from unencrypted saves in an S3 store', {
  timeout: 180_000,
}, async () => {
  const [store, lost, second] = [await s3Server(), await openSite(), await openSite()];
  for (const { cl } of [lost, second]) await cl(`CRTVOL S3 ${store.attributes}`);
  await lost.cl('CRTMEDPCY USUAL VOL(S3)');
  await lost.cl('CRTCTLGBRM NIGHTLY MEDPCY(USUAL)');
  for (const text of ['ONE\n', 'TWO\n']) {
    await lost.submit(text);
    await lost.cl('STRBKUBRM NIGHTLY');
  }
  await lost.cl('STRSTBYCPY S3');
  await second.cl('STRSTBY S3');
  const files = await lost.rows('WRKSPLF *ALL');
  const report = join(temporaryFolder(), 'report.txt');
  writeFileSync(report, await readNote(lost.site, 'S3', reportPath(lost.site)));
  expect(readFileSync(report, 'utf8')).not.toContain("PASSWORD('S3RVER')");
  await lost.close();
  rmSync(lost.directory, { recursive: true });

  const recovery = await follow(report, { S3_PASSWORD: 'S3RVER' });
  expect(recovery.status, recovery.stderr).toBe(0);
  const recovered = await lost.reopen();
  expect(await recovered.rows('WRKSPLF *ALL')).toEqual(files);
  await recovered.cl('STRBKUBRM NIGHTLY');

  await second.cl('STRTKOVR');
  expect(await (await second.reopen()).rows('WRKSPLF *ALL')).toEqual(files);
});
