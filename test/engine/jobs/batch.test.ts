import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSite } from '../../support/site.js';

const jobNamed = async (gb, name) => (await gb.rows('WRKUSRJOB *ALL')).find((job) => job.name === name);
const reaches = (gb, name, state) => expect.poll(() => jobNamed(gb, name)).toMatchObject(state);
const logOf = async (gb, name) => (await gb.rows(`DSPJOBLOG ${name}`)).map(({ text }) => text);

test('a submitted job waits for an engine, runs once, logs, prints its list and reports', async () => {
  const idle = await openSite();
  const { messages } = await idle.cl('SBMJOB CMD(WRKOUTQ) JOB(LIST) OUTQ(QPRINT2) DATE(2027-01-31) OUTPTY(2)');
  expect(messages.map(({ id }) => id)).toEqual(['CPC1221', 'GBR2410']);
  expect(await idle.rows('WRKJOBQ')).toMatchObject([{ name: 'LIST', status: 'JOBQ' }]);
  const gb = await idle.reopen({ serve: true });
  await reaches(gb, 'LIST', { status: 'OUTQ', ending: 'normal' });
  const expected = {
    outq: 'QPRINT2',
    jobDate: '2027-01-31',
    priority: 2,
    createdAt: expect.stringMatching(/^2026-06/),
  };
  expect(await gb.rows('WRKJOB LIST OPTION(*SPLF)')).toMatchObject([expected]);
  expect(await logOf(gb, 'LIST')).toEqual([
    'WRKOUTQ',
    expect.stringMatching(/is on QPRINT2/),
    expect.stringMatching(/normally/),
  ]);
  expect(await gb.rows('DSPMSG')).toMatchObject([{ id: 'CPF1241' }]);
});

test("a job has its user's authority, and no one gains any by naming another user", async () => {
  const gb = await openSite({ serve: true });
  for (const profile of ['ANN', 'OPER USRCLS(*SYSOPR)', 'ADMIN SPCAUT(*ALLOBJ *JOBCTL)'])
    await gb.cl(`CRTUSRPRF ${profile}`);
  await gb.as('ANN').cl('SBMJOB CMD(CRTUSRPRF EVE) JOB(SNEAK)');
  await reaches(gb, 'SNEAK', { user: 'ANN', ending: 'failed' });
  expect((await logOf(gb, 'SNEAK')).filter((text) => text.startsWith('Not authorized'))).toHaveLength(1);
  await gb.cl('SBMJOB CMD(WRKOUTQ) JOB(PAY) USER(ANN) HOLD(*YES)');
  await gb.cl('ADDJOBSCDE NIGHT CMD(DLTEXPSPLF) FRQ(*DAILY) SCDTIME(0100)');
  const refused = [
    'SBMJOB CMD(WRKOUTQ) USER(ANN)',
    'CHGJOB PAY OUTQ(QPRINT)',
    'CHGJOBSCDE NIGHT CMD(WRKOUTQ)',
    'SBMJOBSCDE NIGHT',
  ];
  for (const user of ['OPER', 'ADMIN']) {
    for (const source of refused) expect((await gb.as(user).refusal(source)).text, source).toMatch(/^Not authorized/);
  }
  await gb.cl('CRTUSRPRF BOB');
  expect((await gb.as('BOB').refusal('DSPJOBLOG SNEAK')).text).toMatch(/^Not authorized/);
  expect(await gb.as('BOB').rows('WRKUSRJOB *ALL')).toEqual([]);
  expect((await gb.refusal('DLTUSRPRF ANN')).id).toBe('GBR2403');
});

test('a secret in a submitted or scheduled command is used, and is neither shown nor stored in clear', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('DSPJOB');
  await gb.cl("SBMJOB CMD(SBMJOB CMD(CRTUSRPRF ANN PASSWORD('Sesame-1')) JOB(INNER)) JOB(OUTER)");
  await gb.cl("ADDJOBSCDE LATER CMD('CHGUSRPRF ANN PASSWORD(''Sesame-2'')') SCDTIME(2300)");
  await reaches(gb, 'INNER', { ending: 'normal' });
  await gb
    .as('ANN')
    .cl("SBMJOB CMD(CHGPWD 'Sesame-1' 'Sesame-3' 'Sesame-3') JOB(OWN)")
    .catch(() => {});
  await gb.refusal("SBMJOB CMD(CRTUSRPRF BOB 'Sesame-4' 'x')");
  expect(await gb.rows('DSPUSRPRF ANN')).toMatchObject([{ PASSWORD: '*SET' }]);
  const shown = ['DSPJOBLOG', 'DSPJOBLOG OUTER', 'DSPJOBLOG INNER', 'WRKUSRJOB *ALL', 'WRKJOBSCDE', 'DSPJOBSCDE LATER'];
  for (const source of shown) expect(JSON.stringify(await gb.rows(source)), source).not.toContain('Sesame');
  await gb.close();
  for (const path of readdirSync(gb.directory).map((name) => join(gb.directory, name))) {
    if (statSync(path).isFile()) expect(readFileSync(path).includes('Sesame'), path).toBe(false);
  }
});

test('a mistake in the command is refused when it is submitted', async () => {
  const gb = await openSite();
  for (const more of ['CMD(WRKOUTX)', 'CMD(HLDOUTQ)', 'CMD(WRKOUTQ) SCDTIME(0900)', 'CMD(WRKOUTQ) MSGQ(NOSUCH)']) {
    await gb.refusal(`SBMJOB ${more}`);
  }
  expect(await gb.rows('WRKJOBQ')).toEqual([]);
});

test('jobs take turns, and can be held, released, timed and ended', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('CRTDTAQ WAIT');
  await gb.cl('SBMJOB CMD(RCVDTAQ WAIT *MAX) JOB(SLOW)');
  for (const job of ['HELD)', 'DROPPED)', 'NEXT)', 'NOON) SCDTIME(1200)'])
    await gb.cl(`SBMJOB CMD(DLTEXPSPLF) JOB(${job}`);
  await reaches(gb, 'SLOW', { status: 'ACTIVE' });
  expect(await gb.rows('WRKACTJOB')).toMatchObject([{ name: 'SLOW' }]);
  for (const source of ['HLDJOB HELD', 'ENDJOB DROPPED', 'ENDJOB SLOW']) await gb.cl(source);
  await reaches(gb, 'NEXT', { ending: 'normal' });
  await reaches(gb, 'SLOW', { ending: 'cancelled' });
  await reaches(gb, 'DROPPED', { ending: 'cancelled', startedAt: null });
  expect(await gb.rows('WRKJOBQ')).toMatchObject([{ name: 'NOON' }, { name: 'HELD', status: 'HELD' }]);
  expect((await gb.refusal('RLSJOB SLOW')).id).toBe('CPF1362');
  await gb.cl('RLSJOB HELD');
  await reaches(gb, 'HELD', { ending: 'normal' });
  gb.clock.advance(2 * 3_600_000);
  await reaches(gb, 'NOON', { ending: 'normal' });
});

test('a job that the engine cuts short is reported, and not run again', async () => {
  const first = await openSite({ serve: true });
  await first.cl('CRTDTAQ WAIT');
  await first.cl('SBMJOB CMD(RCVDTAQ WAIT *MAX) JOB(SLOW)');
  await reaches(first, 'SLOW', { status: 'ACTIVE' });
  const gb = await first.reopen();
  await reaches(gb, 'SLOW', { ending: 'interrupted' });
  expect(await gb.rows('DSPMSG')).toMatchObject([{ id: 'CPF1240' }]);
});

test('a held job waits before its next command, and RLSJOB releases only the files that were held with it', async () => {
  const gb = await openSite();
  const script = gb.as('QSECOFR');
  for (const source of ['DSPJOB OUTPUT(*PRINT)', 'DSPJOB OUTPUT(*PRINT)', 'HLDSPLF QSYSPRT SPLNBR(1)'])
    await script.cl(source);
  const [{ job }] = await script.rows('DSPJOB');
  await gb.cl(`HLDJOB ${job} SPLFILE(*YES)`);
  const next = script.cl('CRTOUTQ LATER');
  expect(await gb.rows('WRKSPLF')).toMatchObject([{ status: 'HLD' }, { status: 'HLD' }]);
  expect(await gb.rows('WRKOUTQ LATE*')).toEqual([]);
  await gb.cl(`RLSJOB ${job}`);
  await next;
  expect(await gb.rows('WRKSPLF')).toMatchObject([{ status: 'HLD' }, { status: 'RDY' }]);
  await gb.cl(`ENDJOB ${job} SPLFILE(*YES)`);
  expect(await gb.rows('WRKSPLF')).toEqual([]);
  expect((await script.refusal('WRKOUTQ')).id).toBe('GBR0003');
});

test("CHGJOB DATE is that job's alone", async () => {
  const gb = await openSite();
  const [own, other] = [gb.as('QSECOFR'), gb.as('QSECOFR')];
  await own.cl("CHGJOB DATE('02/29/00')");
  expect(await own.rows('DSPJOB')).toMatchObject([{ date: '2000-02-29' }]);
  expect(await other.rows('DSPJOB')).toMatchObject([{ date: '2026-06-15' }]);
  const { id } = await gb.submit('ITEM    QTY\nBOLT     12\nNUT      30\n');
  for (const job of [own, other]) await job.cl(`CVTSPLXLS ID(${id}) TOSTMF('/out/{TODY,''YYYYMMDD''}.csv')`);
  expect(readdirSync(join(gb.directory, 'ifs/out')).sort()).toEqual(['20000229.csv', '20260615.csv']);
  await own.cl('CHGJOB DATE(*SYSVAL)');
  expect(await own.rows('DSPJOB')).toMatchObject([{ date: '2026-06-15' }]);
});
