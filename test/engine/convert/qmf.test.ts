import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { ManualClock } from '#engine/core/clock.js';
import { streamFiles } from '../../support/files.js';
import { mainframe } from '../../support/ftp-server.js';
import { openSite } from '../../support/site.js';
import { converted, csvRows, sheetsOf, valuesOf } from '../../support/tables.js';

const TEXT = `OPENED DATE: {FDPM,'M/D/YYYY'} TO {LDPM,'M/D/YYYY'}
REPORT CREATED: {TODY,'M/D/YYYY - H:NNTT'}

     EMP  EMP   CAS                           CAS           SUM               CAS
     DEP  TECH  COMP           CAS            OPEN         DAYS  CAS        TOTAL
      NO  ID    NAME           CASE           DT           OPEN  STATUS
--------  ----  -------------  ------------   ----------  -----  ------  --------
20077110  PKAY  R&D LTD        000000041007   10/01/2007    407  O       18250.75
20077110  PKAY  NORTH <UK>     000000009912   07/18/2003   1943  R           0.00
                                                                         ========
                                                                         18250.75

11/07/2008  15:21:09                                                       PAGE 1
`;
const escaped = TEXT.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const HTML = `<HTML>\n<HEAD>\n<TITLE>\nReport\n</TITLE>\n</HEAD>\n<BODY>\n<PRE>\n${escaped}</PRE>\n</BODY>\n</HTML>\n`;
const HEADINGS = [
  'EMP DEP NO',
  'EMP TECH ID',
  'CAS COMP NAME',
  'CAS CASE',
  'CAS OPEN DT',
  'SUM DAYS OPEN',
  'CAS STATUS',
  'CAS TOTAL',
];

async function qmfSite(dataSets = {}, options = {}) {
  const site = await openSite({ clock: new ManualClock(new Date(2008, 10, 7, 15, 21).getTime()) });
  const host = await mainframe(dataSets, options);
  await site.cl(`CRTFTPHOST MVS ADDRESS('127.0.0.1') PORT(${host.port}) USER(PRODJB) PASSWORD(sesame)`);
  const put = (name, bytes) => {
    mkdirSync(join(site.directory, 'ifs/in'), { recursive: true });
    writeFileSync(join(site.directory, 'ifs/in', name), bytes);
  };
  const made = () => streamFiles(site.directory, '/out');
  const log = () => streamFiles(site.directory, '/home/QSECOFR')[0].bytes.toString();
  return { ...site, host, put, made, log };
}

test('a report is fetched, formatted and named as the manual shows', async () => {
  const { cl, host, made, log } = await qmfSite({ "'PRODJB.PRODRPT.REPORT'": HTML });
  await cl("QMF2EXCEL PRODRPT 'Monthly Production Report ({FDCM,''M-D-YYYY''}).xls' TOFLR('/out') HOST(MVS)");
  expect(made().map(({ name }) => name)).toEqual(['Monthly Production Report (11-1-2008).xlsx']);
  const [detail, totals, other] = await sheetsOf(made()[0].bytes);
  expect(valuesOf(detail).slice(0, 2)).toEqual([
    HEADINGS,
    ['20077110', 'PKAY', 'R&D LTD', '000000041007', new Date('2007-10-01'), 407, 'O', 18250.75],
  ]);
  expect(detail.getCell('H2')).toMatchObject({ numFmt: '"$"#,##0.00', font: { name: 'Arial', size: 9 } });
  expect(detail.getCell('A1')).toMatchObject({ fill: { pattern: 'solid' }, alignment: { wrapText: true } });
  expect(totals.rowCount).toBe(2);
  expect(valuesOf(other).map((row) => row[3])).toEqual(
    expect.arrayContaining(['OPENED DATE: 10/1/2008 TO 10/31/2008', 'REPORT CREATED: 11/7/2008 - 3:21PM']),
  );
  expect(host.heard).toContain('TYPE A');
  expect(log()).toMatch(/^2008-11-07 15:21:00 - Signing on to MVS\n[\s\S]*Complete\n$/);
  expect(log()).not.toContain('sesame');
});

test('a text report in a stream file, with no formatting, replaces a workbook only when told to', async () => {
  const { cl, refusal, put, made } = await qmfSite();
  put('cases.txt', TEXT);
  const command = "QMF2EXCEL '/in/cases.txt' TOFLR('/out') AUTOFMT(*NO)";
  await cl(command);
  expect((await refusal(command)).id).toBe('CPFA0A0');
  await cl(`${command} STMFOPT(*REPLACE)`);
  const [sheet] = await sheetsOf(made()[0].bytes);
  expect([made()[0].name, sheet.getCell('H2').value, sheet.getCell('H2').numFmt, sheet.autoFilter]).toEqual([
    'cases.xlsx',
    18250.75,
    undefined,
    undefined,
  ]);
});

const BATCH = [
  ['Mainframe File', 'Excel File', 'Auto Formatting'],
  ['PRODRPT', 'C:\\Documents and Settings\\JB\\Monthly Report.xls', ''],
  ['GONE', 'gone', true],
  ['CUT', 'cut', true],
  ['PRO810', '/out/Report ({FDPM,M-D-YYYY}).xls', false],
];

async function batchWorkbook() {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('List').addRows(BATCH);
  return Buffer.from(await book.xlsx.writeBuffer());
}

test.each([
  ['a workbook', batchWorkbook],
  ['CSV as a German Excel saves it', () => `\ufeff${BATCH.map((row) => row.join(';')).join('\r\n')}\r\n;;\r\n`],
])('a batch in %s goes on past failures, which leave no file', async (_, list) => {
  const sets = Object.fromEntries(['PRODRPT', 'CUT', 'PRO810'].map((name) => [`'PRODJB.${name}.REPORT'`, HTML]));
  const { refusal, put, made, log } = await qmfSite(sets, { broken: ["'PRODJB.CUT.REPORT'"] });
  put('batch', await list());
  expect((await refusal("QMF2EXCEL BATCH('/in/batch') TOFLR('/out') HOST(MVS)")).text).toBe(
    '2 of 4 reports not converted.',
  );
  expect(made().map(({ name }) => name)).toEqual(['Monthly Report.xlsx', 'Report (10-1-2008).xlsx']);
  const fonts = await Promise.all(made().map(async ({ bytes }) => (await sheetsOf(bytes))[0].getCell('A2').font.name));
  expect(fonts).toEqual(['Arial', 'Calibri']);
  expect(log()).toMatch(/GONE: Cannot fetch .* 550 [\s\S]*CUT: Cannot fetch .* 451 /);
});

test('a wrong password is tried once, and a stored one is its owner’s alone', async () => {
  const { cl, refusal, as, put, host } = await qmfSite();
  put('batch', 'Mainframe File,Excel File,Auto Formatting\nA,,\nB,,\n');
  expect((await refusal("QMF2EXCEL BATCH('/in/batch') HOST(MVS) PASSWORD(wrong)")).id).toBe('GBR3031');
  await cl('CRTUSRPRF BOB');
  expect((await as('BOB').refusal('QMF2EXCEL A HOST(MVS)')).id).toBe('GBR3030');
  expect((await as('BOB').refusal("CRTFTPHOST MINE ADDRESS('127.0.0.1')")).id).toBe('CPF2218');
  expect((await as('BOB').refusal("QMF2EXCEL '/in/batch'")).id).toBe('CPFA09C');
  expect(host.heard.filter((line) => line.startsWith('PASS'))).toEqual(['PASS wrong']);
});

test.each([
  ['Mainframe File,Excel File\nA,a\n', 'no column Auto Formatting'],
  ['Mainframe File,Excel File,Auto Formatting\nA,a,maybe\n', 'row 2 has maybe'],
  ['PK\x03\x04 and no more', 'damaged'],
])('a bad batch list is refused: %j', async (list, words) => {
  const { refusal, put } = await qmfSite();
  put('batch', list);
  expect((await refusal("QMF2EXCEL BATCH('/in/batch')")).text).toContain(words);
});

test('HTML is read as its text, also in EBCDIC', async () => {
  expect((await converted(HTML, 'txt')).text).toBe(TEXT);
  expect((await converted(encode(HTML, 37), 'txt')).text).toBe(TEXT);
  expect((await converted('a <b>bold</b> word', 'txt', {}, { format: 'html' })).text).toBe('a bold word\n');
});

test('an HTML table keeps its cells, over more than a page', async () => {
  const row = (n) =>
    `<tr><td>${String(n).padStart(4, '0')}<td>Caf&eacute;  <i>no.</i>\n${n}<td>${n % 2 ? '' : `${n}.50-`}`;
  const body = Array.from({ length: 100 }, (_, n) => row(n + 1)).join('');
  const rows = await csvRows(
    `<html><script>x = 1</script><h1>Sales</h1><table><tr><th>Shop<th>Shop<br>name<th>Sum${body}</table>`,
  );
  expect(rows).toHaveLength(101);
  expect([rows[0], rows[1], rows[100]]).toEqual([
    ['Shop', 'Shop name', 'Sum'],
    ['0001', 'Café no. 1', ''],
    ['0100', 'Café no. 100', '-100.50'],
  ]);
});
