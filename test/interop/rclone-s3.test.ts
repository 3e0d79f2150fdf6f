// The S3 server of the other tests does not check signatures. This one does.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/files.js';
import { everythingIn, filesBelow, restoreAll, saveAll } from '../support/save-sets.js';
import { openSite } from '../support/site.js';

/** rclone 1.65 or later. */
const RCLONE = process.env.GREENBAR_RCLONE;

async function rcloneServer() {
  const folder = temporaryFolder();
  const bucket = join(folder, 'reports');
  mkdirSync(bucket);
  const flags = ['--addr', '127.0.0.1:0', '--auth-key', 'KEYID,s3cr/et+', '--config', '/dev/null'];
  const child = spawn(RCLONE, ['serve', 's3', folder, ...flags], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  const endpoint = () => /http:\/\/127\.0\.0\.1:\d+/.exec(said)?.[0];
  await expect.poll(endpoint).toBeDefined();
  return { bucket, attributes: `URI('s3://reports/site 1') ENDPOINT('${endpoint()}') USER('KEYID')` };
}

test.skipIf(!RCLONE)('a set with an awkward name goes to rclone in parts, and a wrong key is refused', async () => {
  const [{ bucket, attributes }, old, fresh] = [await rcloneServer(), await openSite(), await openSite()];
  const location = { volume: 'CLOUD', path: "Zürich (a+b)/it's 100% & more=.zip" };
  await old.submit(randomBytes(9_000_000), { name: 'RAW', from: 'raw' });
  await old.cl(`CRTVOL CLOUD ${attributes} PASSWORD('s3cr/et+')`);
  await old.cl('CHKVOL CLOUD');
  await saveAll(old, location);
  expect(filesBelow(bucket)).toContain(`site 1/${location.path}`);

  await fresh.cl(`CRTVOL CLOUD ${attributes} PASSWORD('wrong')`);
  expect((await fresh.refusal('RBLDCAT CLOUD')).text).toContain('403');
  await fresh.cl("CHGVOL CLOUD PASSWORD('s3cr/et+')");
  await fresh.cl('RBLDCAT CLOUD');
  expect(await fresh.rows('WRKSAVSET')).toMatchObject([location]);
  await restoreAll(fresh, location);
  expect(await everythingIn(fresh)).toEqual(await everythingIn(old));
});
