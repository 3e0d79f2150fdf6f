import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listenForSsh } from '#src/ssh/server.js';
import { sftpClient, USES_OF_A_FILE } from '../support/sftp-client.js';
import { openSite } from '../support/site.js';
import { listening } from '../support/ways-in.js';

const PASSWORD = 'Correct horse 7';

async function sftpSite() {
  const opened = await openSite();
  const listener = await listening(listenForSsh, opened.site);
  const signOn = async (username) => {
    await opened.cl(`CRTUSRPRF ${username} PASSWORD('${PASSWORD}')`);
    return sftpClient(listener.port, username, PASSWORD);
  };
  return { ...opened, listener, signOn };
}

test('an upload is private until its owner changes its mode', async () => {
  const { signOn, rows } = await sftpSite();
  const [alice, bob] = [await signOn('ALICE'), await signOn('BOB')];
  await alice('writeFile', '/slip.txt', 'PAY', { mode: 0o666 });
  await alice('appendFile', 'x/../slip.txt', 'SLIP');
  expect(await rows("WRKLNK '/slip.txt'")).toMatchObject([{ owner: 'ALICE', publicAuthority: '*EXCLUDE', size: 7 }]);
  expect(await bob('readdir', '/')).toEqual([]);
  for (const [method, ...more] of USES_OF_A_FILE)
    await expect(bob(method, '/slip.txt', ...more)).rejects.toMatchObject({ code: 3 });
  await alice('chmod', '/slip.txt', 0o644);
  expect((await bob('readFile', '/slip.txt')).toString()).toBe('PAYSLIP');
  expect((await bob('readdir', '/'))[0].longname).toMatch(/^-rw-r--r-- 1 ALICE /);
  await expect(bob('readFile', '../greenbar.db')).rejects.toMatchObject({ code: 2 });
  await expect(bob('symlink', '/slip.txt', '/link')).rejects.toMatchObject({ code: 8 });
});

test('an upload that is never closed leaves nothing', async () => {
  const { signOn, directory, listener, close } = await sftpSite();
  const alice = await signOn('ALICE');
  await alice('write', await alice('open', '/half.txt', 'w'), Buffer.from('HALF'), 0, 4, 0);
  await listener.close();
  await close();
  expect(existsSync(join(directory, 'ifs/half.txt'))).toBe(false);
});

test('the allow-list of SSH applies', async () => {
  const { cl, signOn } = await sftpSite();
  await cl("CHGLSN SSH ALLOW('127.0.0.2')");
  await expect(signOn('ALICE')).rejects.toThrow();
});
