import { expect, test } from 'vitest';
import { Spool } from '#engine/spool/spool.js';
import { openSite, pagesOfText } from '../../support/site.js';

const HOUR = 3_600_000;
const statuses = async (gb, queue) =>
  (await gb.rows(`WRKOUTQ ${queue}`)).map(({ file, status }) => `${file} ${status}`);

test('MAXPAGES defers by the smaller limit of the hour, and only while there is a writer', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('HLDOUTQ PRT01');
  await gb.cl('CHGOUTQ PRT01 MAXPAGES((4 0800 1600) (2 1200 1300))');
  for (const pages of [5, 3, 2]) await gb.submit(pagesOfText(pages), { outq: 'PRT01', name: `P${pages}` });
  expect(await statuses(gb, 'PRT01')).toEqual(['P3 RDY', 'P2 RDY', 'P5 DFR']);
  gb.clock.advance(2 * HOUR);
  expect(await statuses(gb, 'PRT01')).toEqual(['P2 RDY', 'P5 DFR', 'P3 DFR']);
  await gb.cl('ENDWTR PRT01');
  await expect.poll(() => statuses(gb, 'PRT01')).toEqual(['P5 RDY', 'P3 RDY', 'P2 RDY']);
  await gb.cl('STRPRTWTR PRT01');
  await gb.cl('RLSOUTQ PRT01');
  await expect.poll(() => statuses(gb, 'PRT01')).toEqual(['P5 DFR', 'P3 DFR']);
  gb.clock.advance(HOUR);
  await expect.poll(() => statuses(gb, 'PRT01')).toEqual(['P5 DFR']);
  const later = await gb.reopen();
  later.clock.advance(3 * HOUR);
  await expect.poll(() => statuses(later, 'PRT01')).toEqual([]);
});

test('a *JOBEND file is CLO until its job ends, even if that is by a crash', async () => {
  const gb = await openSite();
  await gb.cl('CHGPRTF QSYSPRT OUTQ(QPRINT) SCHEDULE(*JOBEND)');
  const [first, second] = [gb.as('QSECOFR'), gb.as('QSECOFR')];
  for (const job of [first, second]) await job.cl('WRKOUTQ OUTPUT(*PRINT)');
  expect(await statuses(gb, 'QPRINT')).toEqual(['QSYSPRT CLO', 'QSYSPRT CLO']);
  first.session.end();
  expect(await statuses(gb, 'QPRINT')).toEqual(['QSYSPRT RDY', 'QSYSPRT CLO']);
  expect(await statuses(await gb.reopen(), 'QPRINT')).toEqual(['QSYSPRT RDY', 'QSYSPRT RDY']);
});

test("DLTEXPSPLF deletes a file after its last day, by the system's date", async () => {
  const gb = await openSite();
  await gb.cl('CRTUSRPRF ANN');
  for (const name of ['DAYS', 'DATE', 'NEVER']) await gb.submit('X\n', { name });
  await gb.cl('CHGSPLFA DAYS EXPDATE(*DAYS) DAYS(1)');
  await gb.cl("CHGSPLFA DATE EXPDATE('06/20/26')");
  expect((await gb.refusal('CHGSPLFA NEVER EXPDATE(*DAYS)')).id).toBe('GBR2301');
  expect((await gb.refusal('CHGSPLFA NEVER EXPDATE(023026)')).id).toBe('CPD0084');
  await gb.cl('CHGJOB DATE(2030-01-01)');
  const after = async (hours, who = gb) => {
    gb.clock.advance(hours * HOUR);
    await who.cl('DLTEXPSPLF');
    return (await gb.rows('WRKSPLF')).map(({ file }) => file);
  };
  expect(await after(37)).toEqual(['DAYS', 'DATE', 'NEVER']);
  expect(await after(1, gb.as('ANN'))).toEqual(['DAYS', 'DATE', 'NEVER']);
  expect(await after(0)).toEqual(['DATE', 'NEVER']);
  expect(await after(24 * 400)).toEqual(['NEVER']);
});

test('a data queue hears each time that a file becomes ready, and a script can wait for that', async () => {
  const gb = await openSite({ serve: true });
  await gb.submit('EARLIER\n');
  expect((await gb.refusal('CHGOUTQ QPRINT DTAQ(NEWS)')).id).toBe('CPF9801');
  await gb.cl('CRTDTAQ NEWS MAXLEN(128)');
  await gb.cl('CHGOUTQ QPRINT DTAQ(NEWS)');
  const waiting = gb.as('QSECOFR').rows('RCVDTAQ NEWS WAIT(*MAX)');
  const { id } = await gb.submit('X\n', { name: 'NEW', hold: true });
  await gb.cl('RLSSPLF NEW');
  expect(await waiting).toMatchObject([{ id, file: 'NEW', outq: 'QPRINT', function: '*SPOOL' }]);
  for (const change of ['COPIES(2)', 'OUTQ(QPRINT2)', 'OUTQ(QPRINT)']) await gb.cl(`CHGSPLFA NEW ${change}`);
  const later = await gb.reopen();
  await later.cl('CRTUSRPRF ANN');
  expect((await later.as('ANN').refusal('RCVDTAQ NEWS')).id).toBe('CPF9802');
  expect(await later.rows('RCVDTAQ NEWS RMV(*NO)')).toMatchObject([{ id }]);
  expect(await later.rows('RCVDTAQ NEWS')).toMatchObject([{ id }]);
  const timedOut = later.refusal('RCVDTAQ NEWS WAIT(5)');
  await new Promise(setImmediate);
  later.clock.advance(5000);
  expect((await timedOut).id).toBe('GBR2430');
  expect((await later.refusal('DLTDTAQ NEWS')).id).toBe('GBR2340');
});

test('an owner who asks is told when a file has printed', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('CRTUSRPRF ANN');
  const ann = gb.as('ANN');
  const print = async (flags) => {
    await ann.submit('X\n', { outq: 'PRT01', ...flags });
    await expect.poll(() => ann.rows('WRKSPLF')).toEqual([]);
  };
  await print({ name: 'QUIET' });
  await print({ name: 'ASKED', notify: true });
  await ann.cl('CHGPRF USROPT(*PRTMSG)');
  await print({ name: 'ALWAYS' });
  const texts = (await ann.rows('DSPMSG')).map(({ text }) => text);
  expect(texts).toEqual([
    'File ALWAYS number 3 has printed, from PRT01.',
    'File ASKED number 2 has printed, from PRT01.',
  ]);
});

test('CRTDATE and JOBSYSNAME name a file as on IBM i', async () => {
  const gb = await openSite();
  const first = await gb.submit('X\n', { name: 'SAME' });
  gb.clock.advance(24 * HOUR);
  const second = await gb.submit('X\n', { name: 'SAME' });
  const idOf = async (more) => (await gb.rows(`WRKSPLFA SAME ${more}`))[0].id;
  expect(await idOf('CRTDATE(061526) JOBSYSNAME(*CURRENT)')).toBe(first.id);
  expect(await idOf('CRTDATE(061626 100000) JOBSYSNAME(GREENBAR)')).toBe(second.id);
  expect(await idOf('CRTDATE(*LAST)')).toBe(second.id);
  for (const more of ['CRTDATE(061626 110000)', 'SPLNBR(1) JOBSYSNAME(OTHER)']) {
    expect((await gb.refusal(`DLTSPLF SAME ${more}`)).id).toBe('CPF3303');
  }
  await gb.cl('CLROUTQ QPRINT');
  await gb.cl('UNDLTSPLF SAME CRTDATE(061526)');
  expect(await gb.rows('WRKSPLF')).toMatchObject([{ id: first.id }]);
});

test('RCLSPLSTG frees space and old jobs, and keeps a job that has files', async () => {
  const gb = await openSite();
  await gb.cl('CHGOUTQ QPRINT RPRBIN(*NO)');
  const noise = Array.from({ length: 30_000 }, (_, line) => `${Math.sin(line)}\n`).join('');
  await gb.cl(`DLTSPLF ID(${(await gb.submit(noise)).id})`);
  for (const source of ['DSPJOB', 'DSPJOB OUTPUT(*PRINT)']) {
    const job = gb.as('QSECOFR');
    await job.cl(source);
    job.session.end();
  }
  const before = gb.site.db.value('PRAGMA page_count');
  expect((await gb.cl('RCLSPLSTG')).messages[0].text).toMatch(/^\d{3} KB .* 0 old jobs/);
  expect(gb.site.db.value('PRAGMA page_count')).toBeLessThan(before);
  gb.clock.advance(31 * 24 * HOUR);
  expect((await gb.cl('RCLSPLSTG')).messages[0].text).toMatch(/ 1 old job removed/);
  expect(await gb.rows('WRKSPLF')).toHaveLength(1);
});

test('of two operators who act on one file, one succeeds and the other is told what happened', async () => {
  const gb = await openSite();
  for (const name of ['BOB', 'EVE']) await gb.cl(`CRTUSRPRF ${name} USRCLS(*SYSOPR)`);
  const { id } = await gb.submit();
  for (const [command, told] of [
    ['HLDSPLF', /BOB held it/],
    ['RLSSPLF', /BOB released it/],
    ['DLTSPLF', /deleted.*BOB/],
  ]) {
    const source = `${command} ID(${id})`;
    const [, refusal] = await Promise.all([gb.as('BOB').cl(source), gb.as('EVE').refusal(source)]);
    expect(`${refusal.text} ${refusal.cause}`).toMatch(told);
  }
});

test('a queue that holds files or has a writer is not deleted, and a refused command changes nothing', async () => {
  const gb = await openSite();
  const { id } = await gb.submit(pagesOfText(2));
  expect((await gb.refusal('DLTOUTQ QPRINT')).text).toMatch(/holds 1 file/);
  expect((await gb.refusal('DLTOUTQ PRT01')).text).toMatch(/writer PRT01/);
  const before = await gb.rows('WRKOUTQ QPRINT');
  for (const more of ['OUTQ(NOSUCH)', 'PAGERANGE(3 4)', 'EXPDATE(*NONE) DAYS(3)']) {
    await gb.refusal(`CHGSPLFA ID(${id}) COPIES(3) PRTSEQ(*NEXT) ${more}`);
  }
  expect(await gb.rows('WRKOUTQ QPRINT')).toEqual(before);
  gb.site.use(Spool).apply(id, 'start', 'WRITER');
  await gb.refusal(`CHGSPLFA ID(${id}) COPIES(3) PRTSEQ(*NEXT)`);
  expect(await gb.rows('WRKOUTQ QPRINT')).toMatchObject([{ copies: 1, priority: 5 }]);
});
