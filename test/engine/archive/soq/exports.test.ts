import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { decode } from '#engine/core/ccsid/ccsid.js';
import { pdfText } from '../../../support/files.js';
import { openHelpDesk } from '../../../support/help-desk.js';
import { filesBelow, folderVolume } from '../../../support/save-sets.js';
import { pagesOfText } from '../../../support/site.js';

const contentsOf = (folder) =>
  Object.fromEntries(filesBelow(folder).map((path) => [basename(path), readFileSync(join(folder, path))]));

test('microfiche is FCFC records, with a service order and a sample, for files that have a master', async () => {
  const desk = await openHelpDesk();
  const { cl, rows, refusal, alice } = desk;
  const folder = await folderVolume(desk);
  await cl("CRTFICHE GL LABEL(LEDGER.2026) COPIES(2) SAMPLE(*YES) TEXT('General ledger')");
  expect(await refusal('CRTFICHE GL2 USRDTA(GL)')).toMatchObject({ id: 'GBR3730' });
  await alice.submit(`A\n\nB\n\n\nC\f${pagesOfText(6)}`, { outq: 'PAYROLL', name: 'EXACT', usrdta: 'GL' });
  await alice.submit('5 €', { outq: 'PAYROLL', name: 'LOSSY', usrdta: 'GL' });
  await alice.submit('X', { outq: 'PAYROLL', name: 'NOMASTER' });
  expect(await refusal('SAVOUTQ TYPE(*MF)')).toMatchObject({ id: 'GBR3750' });
  expect((await refusal('SAVOUTQ PAYROLL TAPE TYPE(*MF) DLTSPLF(*YES)')).text).toContain('no microfiche master');

  const written = contentsOf(folder);
  const records = decode(written['0001-LEDGER.2026.fcfc'], 37).match(/.{133}/g);
  expect(records.slice(0, 4).map((record) => record.trimEnd())).toEqual(['1A', '0B', '-C', '1PAGE 1 LINE 1']);
  expect(String(written['service-order.txt'])).toMatch(/0001 +LEDGER.2026 +7 +1 +2 +General ledger/);
  const checksum = createHash('sha256').update(written['0001-LEDGER.2026.fcfc']).digest('hex');
  expect(String(written['index.csv'])).toContain(`,37,133,${checksum}\r\n`);
  expect(await rows('WRKSPLF *ALL')).toMatchObject([
    { file: 'LOSSY' },
    { file: 'NOMASTER' },
    { file: 'EXACT', userData: 'SAMPLE', pages: 5, outq: 'PAYROLL', status: 'HLD' },
    { file: 'LOSSY', userData: 'SAMPLE' },
    { title: 'Service Order Information' },
  ]);
  expect(await rows('WRKSOQRUN *MF')).toMatchObject([{ done: 2, failed: 1 }]);
});

test('COLD storage gets text or PDF and an index, of files that the user may read', async () => {
  const desk = await openHelpDesk();
  const { cl, refusal, alice, helen, directory } = desk;
  await alice.submit('Größe\fTwo', { outq: 'QPRINT', name: 'RPT' });
  await alice.submit('SALARY', { outq: 'PAYROLL', name: 'PAYSLIP' });
  expect((await helen.refusal("SAVOUTQ TYPE(*CS) TODIR('/cold')")).text).toMatch(/^1 file passed on to \/cold\/cold-/);
  const text = contentsOf(join(directory, 'ifs/cold'));
  expect(Object.keys(text)).toEqual(['0001-RPT.txt', 'index.csv']);
  expect(String(text['0001-RPT.txt'])).toBe('Größe\r\n\fTwo\r\n');
  await cl('CHGSYSVAL QSOQCOLD *PDF');
  await alice.cl("SAVSPLF PAYSLIP TYPE(*CS) TODIR('/pdf')");
  expect(String(await pdfText(contentsOf(join(directory, 'ifs/pdf'))['0001-PAYSLIP.pdf']))).toContain('SALARY');
  expect(await alice.refusal("SAVOUTQ TYPE(*CS) TODIR('/a/../..')")).toMatchObject({ id: 'CPFA0A2' });
  await folderVolume(desk, 'SEALED', "SETPWD('x')");
  expect(await refusal('SAVOUTQ *ALL SEALED TYPE(*CS)')).toMatchObject({ id: 'GBR3751' });
  expect(await alice.refusal('SAVOUTQ *ALL SEALED')).toMatchObject({ id: 'GBR3307' });
});
