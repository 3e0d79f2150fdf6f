import { expect, test } from 'vitest';
import { pdfText, ROOT } from '../support/files.js';
import { mailServerFor } from '../support/mail.js';
import { example, INVOICES, siteForExamples } from '../support/manual.js';
import { programOn, run as runProgram } from '../support/program.js';

/** The examples name files by id. The report is the one with that id, and the others are one line on QPRINT2. */
async function siteWithReport(id = 1, flags = {}) {
  const site = await siteForExamples();
  for (let other = 1; other < id; other++) await site.submit('OTHER\n', { outq: 'QPRINT2' });
  await site.submit(INVOICES.replace('BOLTS ', '900212'), { name: 'INVOICES', ...flags });
  return site;
}

const namesOf = (rows) => rows.map(({ name }) => name);

test('the library example prints a bill and mails it', async () => {
  const program = programOn();
  const server = await mailServerFor(program);
  await program.cl(server.setUp);
  await program.serve();
  const options = { input: example('library', 'import'), cwd: ROOT, env: { GREENBAR_DATA: program.directory } };
  const { status, stdout, stderr } = await runProgram(process.execPath, ['--input-type=module'], options);
  expect(status, stderr).toBe(0);
  expect(stdout).toBe('received printed\n');
  const [{ attachments }] = await server.received(1);
  expect(await pdfText(attachments[0].content)).toEqual(['INVOICE 4711']);
});

test('the examples that set a site up', async () => {
  const { run, rows, cl } = await siteForExamples();
  await run('cl', 'MONMSG');
  expect(namesOf(await rows('WRKOUTQD'))).toEqual(expect.arrayContaining(['FALLBACK', 'PAYROLL']));
  await cl('DLTOUTQ PAYROLL');
  await run('authority', 'CRTUSRPRF HELEN');
  expect(await rows('DSPOUTQD PAYROLL')).toMatchObject([{ DSPDTA: '*OWNER' }]);
  await run('jobs', 'FIRSTMON');
  await run('queues', 'ADDJOBSCDE');
  expect(await rows('WRKJOBSCDE')).toHaveLength(4);
  await run('jobs', 'ADDRPYLE');
  expect(await rows('WRKRPYLE')).toHaveLength(2);
  await run('help-desk', 'CRTHDGSPC');
  expect(namesOf(await rows('WRKHDGSPC'))).toContain('DESK');
  await cl('CRTLIB PAYLIB');
  await cl('CRTUSRPRF ALICE');
  await run('configuration', 'APYCFG');
  expect(await rows('DSPOUTQD PAYLIB/PAY')).toMatchObject([{ owner: 'ALICE' }]);
});

test('the examples that find, reprint, move and put online', async () => {
  const { run, rows, cl, submit } = await siteWithReport(17);
  await cl('CRTOUTQ PRT02');
  await cl('HLDOUTQ PRT01');
  await submit('STUCK\n', { name: 'STUCK', outq: 'PRT01' });
  await run('help-desk', 'MOVOUTQ');
  expect(await rows('WRKOUTQ PRT02')).toMatchObject([{ file: 'STUCK' }]);
  expect(await run('online', 'PUTOLE')).toMatchObject([[{ id: 17, page: 1 }]]);
  await cl('CRTOUTQ JOBLOGS');
  expect((await run('archive', 'ARCOUTQ')).at(-1)).toMatchObject([{ id: 17, where: 'online' }]);
  expect(await rows('WRKOUTQ PRT02')).toMatchObject([{ file: 'STUCK' }, { file: 'INVOICES', pages: 4 }]);
});

test('the examples that copy and convert', async () => {
  const { run, cl, submit, names, bytes } = await siteWithReport(12);
  await submit('PAY\n', { name: 'PAYROLL' });
  await run('formats', 'CPYSPLF');
  expect(names('/out')).toEqual(['a.fba', 'a.pdf', 'a.prn', 'a.txt']);
  expect(
    bytes('/out/a.txt')
      .toString()
      .match(/PAGE \d/g),
  ).toEqual(['PAGE 3', 'PAGE 4']);
  await run('excel', 'DSPSPLTBL');
  expect(names('/out')).toContain('Sales 2026-05.xlsx');
  await cl('CRTPDFSPC INVOICE');
  await run('printers', 'INVPDF');
  await cl('CHGSPLFA ID(12) OUTQ(INVPDF)');
  await expect.poll(() => names('/invoices/2026-06')).toEqual(['QSECOFR-000003.pdf']);
});

test('the examples that mail and bundle', async () => {
  const site = await siteWithReport(42);
  const server = await mailServerFor(site);
  await site.cl(server.setUp);
  await site.cl('ADDEMLADR QSECOFR EMAIL(owner@example.com)');
  await site.run('mail', 'CRTEMLSPEC');
  expect((await server.received(2)).map(({ subject }) => subject)).toContain('INVOICES to 31 May');
  await site.cl('CRTOUTQ NIGHTQ');
  await site.run('monitors', 'CRTBDL');
  await site.cl('CHGSPLFA ID(42) OUTQ(NIGHTQ)');
  await site.cl('STRSOMON NIGHT');
  await expect.poll(() => site.rows('WRKBDLE MORNING')).toMatchObject([{ name: 'INVOICES' }]);
});

test('the examples that save and check', async () => {
  const { run, rows } = await siteWithReport();
  expect((await run('backup', 'TYPE(*INCR)')).at(-1)).toHaveLength(2);
  expect((await run('check', 'READSETS')).flat()).toEqual([]);
  expect(await rows('WRKOUTQ QPRINT')).toHaveLength(1);
});

test('the examples that set BRMS up and use it', async () => {
  const { run, cl, rows } = await siteWithReport();
  await run('brms', 'CRTMEDPCY');
  await cl('STRBKUBRM NIGHTLY');
  await run('brms', 'SAVLIBBRM');
  expect((await rows('WRKMEDBRM')).map(({ controlGroup }) => controlGroup).sort()).toEqual(['*NONE', 'NIGHTLY']);
});

test('an example that names a host is not run', async () => {
  const { run } = await siteForExamples();
  await expect(run('printers', 'socket://')).rejects.toThrow('reaches outside');
});
