import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { invoice, pdfPages, siteWithMail } from '../../support/mail.js';
import { reportBytes } from '../../support/report.mjs';
import { pagesOfText } from '../../support/site.js';

test('a report goes inline, as text, PDF, CSV, TSV and Excel', async () => {
  const site = await siteWithMail();
  const { id } = await site.submit(Buffer.concat([...reportBytes(2)]), { name: 'REGISTER' });
  for (const type of ['*INLUNF', '*ATHUNF', '*PDF', '*CSV', '*TSV', '*XLS']) {
    await site.cl(`EMLSPLE ID(${id}) TO(a@example.com) PARTTYPE(${type})`);
  }
  const [inline, ...others] = await site.server.received(6);
  expect(inline.text).toMatch('INVOICE REGISTER');
  const [text, pdf, csv, tsv, excel] = others.map(({ attachments }) => attachments[0].content);
  expect(others.map(({ attachments }) => attachments[0].filename)).toEqual(
    ['txt', 'pdf', 'csv', 'tsv', 'xlsx'].map((type) => `REGISTER.${type}`),
  );
  expect(text.toString().split('\f')).toHaveLength(2);
  expect(await pdfPages(pdf)).toHaveLength(2);
  expect(csv.toString()).toMatch(/,0500001,/);
  expect(tsv.toString()).toMatch(/\t0500102\t/);
  expect((await new ExcelJS.Workbook().xlsx.load(excel)).worksheets[0].rowCount).toBe(103);
});

test("a spec's substitutions, note and names apply, to a range of pages", async () => {
  const site = await siteWithMail();
  await site.cl('ADDEMLADR ALICE EMAIL(alice@example.com)');
  const { id, job } = await site.submit(pagesOfText(5), { name: 'PAYROLL', user: 'ALICE', usrdta: 'JUNE' });
  await site.cl(`CRTEMLSPEC PAY TO(*SPLUSER) BCC(audit@example.com) PARTTYPE(*ATHUNF) ATTNAME(*JOBNAME) TRUNCATE(4) ATTTYPE(prn)
    SUBJECT('*SPLFILE *USRDTA *JOBNUM *SPLNUM *OUTQ *FORMTYP {LDPM,M/D}') NOTE('Dear &USER,' 'from {AT,1,1,6}')`);
  await site.cl(`EMLSPLE FILE(PAYROLL) JOB(${job}) SPLNBR(1) ID(${id}) PAGERANGE(2 3) EMLSPEC(PAY)`);
  await site.cl(`EMLSPLE SPLFILE(PAYROLL) SPLJOB(${job}) SPECNAME(PAY) PARTTYPE(*INLUNF) SEPNOTE(*NO) PAGERANGE(5)`);
  const [mail, inline] = await site.server.received(2);
  expect(mail).toMatchObject({
    envelope: ['alice@example.com', 'audit@example.com'],
    subject: `PAYROLL JUNE J${job.slice(0, 6)} F1 QPRINT *STD 5/31`,
    text: 'Dear ALICE,\nfrom PAGE 2\n',
    attachments: [{ filename: 'QPRT.prn' }],
  });
  expect(mail.attachments[0].content.toString()).toBe('PAGE 2 LINE 1\n\fPAGE 3 LINE 1\n');
  expect(inline.text).toBe('Dear ALICE,\nfrom PAGE 5\n\nPAGE 5 LINE 1\n');
  expect((await site.rows(`DSPSPLTRL ID(${id})`)).map(({ action }) => action)).toContain('mailed');
});

test('attachments are encrypted', async () => {
  const site = await siteWithMail();
  const { id } = await site.submit('PIN 4711  SALARY\n');
  await site.cl(`EMLSPLE ID(${id}) TO(a@example.com) PASSWORD('x{AFTER,PIN}')`);
  await site.cl(`EMLSPLE ID(${id}) TO(a@example.com) PASSWORD(Secret) PARTTYPE(*ATHUNF)`);
  const [pdf, zip] = (await site.server.received(2)).map(({ attachments }) => attachments[0]);
  await expect(pdfPages(pdf.content)).rejects.toThrow(/password/i);
  expect((await pdfPages(pdf.content, 'x4711'))[0]).toMatch('SALARY');
  const [entry] = await new ZipReader(new Uint8ArrayReader(new Uint8Array(zip.content)), {
    useWebWorkers: false,
  }).getEntries();
  expect([zip.filename, entry.filename, entry.encrypted]).toEqual(['QSYSPRT.zip', 'QSYSPRT.txt', true]);
  expect(Buffer.from(await entry.getData(new Uint8ArrayWriter(), { password: 'Secret' })).toString()).toMatch('SALARY');
  expect((await site.refusal(`EMLSPLE ID(${id}) TO(a@example.com) PASSWORD('x{AFTER,NONE}')`)).text).toMatch(
    'password is missing',
  );
  expect((await site.refusal(`EMLSPLE ID(${id}) TO(a@example.com) PASSWORD(x) PARTTYPE(*INLUNF)`)).id).toBe('GBR3160');
});

test('report text adds no recipient, and no one mails what they may not read', async () => {
  const site = await siteWithMail();
  await site.cl("CRTEMLSPEC S TO('{AFTER,E-MAIL:}')");
  await site.cl('ADDEMLADR BOB EMAIL(bob@example.com)');
  const refused = async (report) =>
    (await site.refusal(`EMLSPLE ID(${(await site.submit(report)).id}) EMLSPEC(S)`)).text;
  for (const address of [
    'a@example.com,b@example.com',
    'a@example.com b@example.com',
    '<a@example.com>',
    'BOB',
    'a%b.com@example.com',
  ]) {
    expect(await refused(invoice(1, address))).toBe('The e-mail address on its pages is not valid.');
  }
  expect(await refused(`${invoice(1, 'a@example.com')}\f${invoice(2, 'b@example.com')}`)).toMatch(
    'different e-mail addresses',
  );
  await site.cl('CRTUSRPRF BOB');
  expect((await site.as('BOB').refusal('EMLSPLE ID(1) TO(BOB)')).id).toBe('CPF3492');
  expect(await site.rows('WRKSNTML')).toEqual([]);
});

test('a rules group shapes the table, and a file in the reprint bin can be mailed', async () => {
  const site = await siteWithMail();
  const { id } = await site.submit('noise\n01 BOLT\n02 NUT\n');
  for (const source of [
    'CRTRULGRP G',
    'ADDRECRUL G ITEM 1 2 *NUMERIC',
    "ADDDTARUL G 'Part' 4 10",
    `DLTSPLF ID(${id})`,
  ]) {
    await site.cl(source);
  }
  await site.cl(`EMLSPLE ID(${id}) TO(a@example.com) PARTTYPE(*CSV) RULGRP(G)`);
  const [{ attachments }] = await site.server.received(1);
  expect(attachments[0].content.toString().trim().split(/\r?\n/)).toEqual(['Part', 'BOLT', 'NUT']);
});
