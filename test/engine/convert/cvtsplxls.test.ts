import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { streamFiles, temporaryFolder } from '../../support/files.js';
import { greenbar } from '../../support/program.js';
import { reportBytes } from '../../support/report.mjs';
import { openSite } from '../../support/site.js';
import { LAYOUTS, layout, sheetsOf } from '../../support/tables.js';

const AMBIGUOUS = 'ITEM   DUE         QTY\nA1     01/02/26      5\nA2     03/04/26     12\n';

test('a long report is converted on a thread, to a workbook in the home folder', async () => {
  const { cl, submit, directory } = await openSite();
  const { id } = await submit(Buffer.concat([...reportBytes(20)]), { name: 'INVOICES' });
  const { messages } = await cl(`CVTSPLXLS ID(${id})`);
  const [file] = streamFiles(directory, '/home/QSECOFR');
  expect(file.name).toMatch(/^INVOICES-\d{6}-1\.xlsx$/);
  expect(messages.map(({ text }) => text)).toEqual([`1,020 rows written to /home/QSECOFR/${file.name}.`]);
  expect((await sheetsOf(file.bytes))[0].rowCount).toBe(1021);
});

test("the job's date and date format apply, and a file is replaced only when asked", async () => {
  const { cl, submit, refusal, directory } = await openSite();
  const { id } = await submit(AMBIGUOUS);
  const convert = `CVTSPLXLS ID(${id}) TOSTMF('/out/{LDPM,''YYYY-MM-DD''}.csv')`;
  const written = () =>
    streamFiles(directory, '/out').map(({ name, bytes }) => [name, bytes.toString().split('\n')[1]]);
  await cl("CHGJOB DATE('2024-03-10')");
  expect((await cl(convert)).messages[0].text).toContain("month/day/year, the job's date format");
  await cl('CHGJOB DATFMT(*DMY)');
  expect((await refusal(convert)).id).toBe('CPFA0A0');
  expect(written()).toEqual([['2024-02-29.csv', 'A1,2026-01-02,5']]);
  await cl(`${convert} STMFOPT(*REPLACE)`);
  expect(written()).toEqual([['2024-02-29.csv', 'A1,2026-02-01,5']]);
  expect((await refusal(`CVTSPLXLS ID(${id}) TOSTMF('/out/a.xls')`)).id).toBe('GBR3002');
});

test("another user's file is neither converted nor shown", async () => {
  const { cl, as, submit } = await openSite();
  await cl('CRTUSRPRF BOB');
  const { id } = await submit(AMBIGUOUS, { user: 'ALICE' });
  const { id: refused } = await as('BOB').refusal(`DSPSPLF ID(${id})`);
  for (const command of ['CVTSPLXLS', 'DSPSPLTBL', 'EDTRULGRP RULGRP(MINE)']) {
    expect((await as('BOB').refusal(`${command} ID(${id})`)).id).toBe(refused);
  }
});

test('DSPSPLTBL lists the lines that are in no table', async () => {
  const { rows, submit } = await openSite();
  const { id } = await submit(`${layout('no-underlines')}\nChecked by the wages office\n`);
  expect(await rows(`DSPSPLTBL ID(${id}) PART(*OTHER)`)).toContainEqual({
    Page: '1',
    Line: '9',
    Kind: 'Not taken',
    Text: 'Checked by the wages office',
  });
});

test('greenbar convert needs no set-up', async () => {
  const out = join(temporaryFolder(), 'out.tsv');
  await greenbar(['convert', join(LAYOUTS, 'german.txt'), out]);
  expect(readFileSync(out, 'utf8')).toContain('2026-01-09\t2026-02-08\tGutschrift Rückgabe\t15\t-99.00\n');
  const { stdout } = await greenbar(['convert', '-', '-', '--to', 'csv', '--date-format', 'dmy'], { input: AMBIGUOUS });
  expect(String(stdout)).toContain('A1,2026-02-01,5');
});
