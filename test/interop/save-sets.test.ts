import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pdfText, temporaryFolder } from '../support/files.js';
import { opensshServer } from '../support/openssh-server.js';
import { run } from '../support/program.js';
import { everythingIn, filesBelow, folderVolume, restoreAll, saveAll } from '../support/save-sets.js';
import { openSite, pagesOfText } from '../support/site.js';

test("sets go to OpenSSH's SFTP server and come back whole, and a cut connection leaves none", async () => {
  const [server, old, fresh] = [await opensshServer(), await openSite(), await openSite()];
  const location = { volume: 'VAULT', path: 'june/payroll/a.zip' };
  await old.submit(pagesOfText(3), { name: 'PAY', user: 'ALICE' });
  await old.submit(randomBytes(3_000_000), { name: 'RAW', from: 'raw' });
  await old.cl(`CRTVOL VAULT ${server.attributes}`);
  expect((await old.refusal('CHKVOL VAULT')).remedy).toContain(`HOSTKEY('${server.fingerprint}')`);
  await old.cl(`CHGVOL VAULT HOSTKEY('${server.fingerprint}')`);
  await old.cl('CHKVOL VAULT');
  await saveAll(old, location);
  await saveAll(old, location, { replace: true });
  expect(filesBelow(server.folder)).toEqual(['greenbar-volume.txt', location.path]);

  server.cutAfter = 1_000_000;
  await expect(saveAll(old, { ...location, path: 'cut.zip' })).rejects.toThrow(/VAULT cannot be used/);
  await fresh.cl(`CRTVOL VAULT ${server.attributes} HOSTKEY('${server.fingerprint}')`);
  await fresh.cl('RBLDCAT VAULT');
  expect(await fresh.rows('WRKSAVSET')).toMatchObject([{ ...location, files: 2 }]);
  await restoreAll(fresh, location);
  expect(await everythingIn(fresh)).toEqual(await everythingIn(old));
});

test.each([undefined, 'Correct hörse'])('7-Zip tests and unpacks a set whose password is %s', async (password) => {
  const opened = await openSite();
  const [folder, out] = [await folderVolume(opened), temporaryFolder()];
  await opened.submit(pagesOfText(3), { name: 'PAY', user: 'ALICE' });
  await saveAll(opened, { volume: 'TAPE', path: 'a.zip' }, { password, hasPdfCopies: true });
  const sevenZip = (...args) =>
    run('7z', [...args, `-p${password ?? ''}`, join(folder, 'a.zip')], { env: { LC_ALL: 'C.UTF-8' } });

  expect((await sevenZip('t')).stdout).toContain('Everything is Ok');
  expect((await sevenZip('l', '-slt')).stdout.includes('AES-256')).toBe(password !== undefined);
  expect((await sevenZip('x', `-o${out}`)).status).toBe(0);
  const [item] = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8')).items;
  expect(item.file).toMatchObject({ name: 'PAY', owner: 'ALICE' });
  expect(readFileSync(join(out, item.data.entry), 'utf8')).toBe(pagesOfText(3));
  expect(await pdfText(readFileSync(join(out, item.pdf.entry)))).toHaveLength(3);
});
