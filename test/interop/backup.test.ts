import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { siteWithTape } from '../engine/backup/support.js';
import { temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';

test('7-Zip opens an encrypted backup, and a PKZIP archive that was added to', async () => {
  const { all, submit, write, ifs, tape } = await siteWithTape();
  const { id } = await submit('NET PAY 1,234.56\n', { name: 'PAYSLIP' });
  await write('/ann-payslip.txt', 'exported');
  const key = "PASSWORD('Correct horse')";
  await all(
    `SAVSITE TAPE LABEL('site.zip') ${key}`,
    `PKZIP '/x.zip' '-SAVLIB QGPL A' ${key}`,
    `PKZIP '/x.zip' '/ann*' ${key}`,
  );

  for (const archive of [join(tape, 'site.zip'), ifs('x.zip')]) {
    const out = temporaryFolder();
    const sevenZip = (password, ...args) => run('7z', [...args, `-p${password}`, archive]);
    const listing = (await sevenZip('none', 'l', '-slt')).stdout;
    expect(listing).toContain('AES-256');
    expect(listing).not.toMatch(/Encrypted = -|payslip/i);
    expect((await sevenZip('wrong', 't')).status).not.toBe(0);
    expect((await sevenZip('Correct horse', 'x', `-o${out}`)).status).toBe(0);
    expect(readFileSync(join(out, `spooled-files/${id}.txt`), 'utf8')).toBe('NET PAY 1,234.56\n');
    const { items } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    const exported = items.find(({ name }) => name === '/ann-payslip.txt');
    expect(readFileSync(join(out, exported.data.entry), 'utf8')).toBe('exported');
  }
}, 60_000);
