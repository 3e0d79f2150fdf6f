import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from 'pdf-lib';
import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { Spool } from '#engine/spool/spool.js';
import { collect } from '../../support/files.js';
import { fixed } from '../../support/reading.js';
import { openSite, pagesOfText } from '../../support/site.js';

const REPORT = 'HEAD\rHEAD\nCafé\n\nTOTAL DUE\r_________\n\n\n\n\nFOOT\n\f\f\nLAST\n';

async function siteWith(data) {
  const opened = await openSite();
  await opened.submit(data);
  const contentOf = (path) => readFileSync(join(opened.directory, 'ifs', path));
  const copy = async (parameters) => {
    await opened.cl(`CPYSPLF ID(1) TOSTMF('/copy') STMFOPT(*REPLACE) ${parameters}`);
    return contentOf('copy');
  };
  return { ...opened, copy, contentOf };
}

test('each kind of control character', async () => {
  const { copy } = await siteWith(REPORT);
  const linesOf = async (parameters) => (await copy(parameters)).toString().split('\n').join('|');
  expect(await linesOf('')).toBe('HEAD|Café||TOTAL DUE|||||FOOT|\f\f|LAST|');
  expect(await linesOf('CTLCHAR(*FCFC)')).toBe('1HEAD|+HEAD| Café|0TOTAL DUE|+_________|-|0FOOT|1|1| LAST|');
  expect(await linesOf('CTLCHAR(*FCFC) CHLVAL((3 9)) PAGERANGE(1 1)')).toMatch(/_\|3FOOT\|$/);
  expect(await linesOf('CTLCHAR(*PRTCTL)')).toBe(
    '001 HEAD|   0HEAD|   1Café|   2TOTAL DUE|   0_________|009 FOOT|001 |001 |   1LAST|',
  );
});

test.each([
  'CTLCHAR(*FCFC)',
  'CTLCHAR(*FCFC) CCSID(37) RCDLEN(133)',
  'CTLCHAR(*FCFC) CCSID(1200) ENDLINFMT(*CRLF)',
  'CTLCHAR(*PRTCTL)',
  'CTLCHAR(*PRTCTL) CCSID(500) RCDLEN(136)',
])('a copy with %s gives the same pages when it is submitted with no flags', async (parameters) => {
  const { site, copy, submit } = await siteWith(REPORT);
  await submit(await copy(parameters));
  const [first, again] = [1, 2].map((id) => collect(storedPages(site.db, site.use(Spool).require(id).span)));
  expect(await again).toEqual(await first);
});

test('a page range, which must be in the file', async () => {
  const { copy, refusal } = await siteWith(pagesOfText(5));
  expect((await copy('PAGERANGE(2 3)')).toString()).toBe('PAGE 2 LINE 1\n\fPAGE 3 LINE 1\n');
  expect(await refusal("CPYSPLF ID(1) TOSTMF('/a') PAGERANGE(6)")).toMatchObject({ id: 'GBR0620' });
});

test('characters that the target CCSID lacks are counted', async () => {
  const { cl, contentOf } = await siteWith('12 € für 日本\n');
  const { messages } = await cl("CPYSPLF ID(1) TOSTMF('/a') CCSID(1141)");
  expect(messages[0].text).toMatch(/^2 characters not in CCSID 1141 .* "日" on page 1/);
  expect(contentOf('a').subarray(0, 8)).toEqual(encode('12 € für', 1141));
});

test('a line that does not fit its record stops the copy', async () => {
  const { directory, copy, refusal } = await siteWith('ABCDE\n');
  expect((await copy('RCDLEN(8) CTLCHAR(*FCFC)')).toString()).toBe(fixed(['1ABCDE'], 8));
  expect(await refusal("CPYSPLF ID(1) TOSTMF('/a') RCDLEN(4)")).toMatchObject({ id: 'GBR2104' });
  expect(existsSync(join(directory, 'ifs/a'))).toBe(false);
});

test('a database file is a member under /QSYS.LIB, which can be added to', async () => {
  const { cl, contentOf } = await siteWith('A\n');
  await cl('CPYSPLF QSYSPRT QGPL/SPOOL ID(1) CTLCHAR(*FCFC)');
  await Promise.all([1, 2].map(() => cl('CPYSPLF ID(1) TOFILE(SPOOL) CTLCHAR(*FCFC) MBROPT(*ADD)')));
  expect(contentOf('QSYS.LIB/QGPL.LIB/SPOOL.FILE/SPOOL.MBR').toString()).toBe('1A\n1A\n1A\n');
});

test('parameters that would have no effect are refused', async () => {
  const { refusal } = await siteWith('A\n');
  for (const parameters of ['WSCST(*PDF) CTLCHAR(*FCFC)', 'CHLVAL((2 9))', 'TOFILE(SPOOL)', 'MBROPT(*ADD)']) {
    expect(await refusal(`CPYSPLF ID(1) TOSTMF('/a') ${parameters}`)).toMatchObject({ id: 'GBR2105' });
  }
  expect(await refusal('CPYSPLF ID(1)')).toMatchObject({ id: 'CPD0071' });
});

test('printer data comes out byte for byte', async () => {
  const pcl = Buffer.from('\x1bE\x1b*b2W\xff\x00\f', 'latin1');
  expect(await (await siteWith(pcl)).copy('WSCST(*ASIS)')).toEqual(pcl);
  const document = await PDFDocument.create();
  document.addPage().drawText('Payslip', { x: 50, y: 700 });
  const pdf = Buffer.from(await document.save());
  const { copy } = await siteWith(pdf);
  expect(await copy('WSCST(*PDF)')).toEqual(pdf);
  expect((await copy('')).toString()).toBe('Payslip\n');
});
