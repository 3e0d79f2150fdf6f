import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { signOn } from '../../support/operator.ts';
import { programOn } from '../../support/program.ts';
import { openSite } from '../../support/site.ts';

const program = (script) => `ADDEXITPGM LINK PATH('/bin/sh') ARGS('-c' '${script.replaceAll("'", "''")}')`;
const isAlive = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

async function withLink(script, more = '') {
  const gb = await openSite({ serve: true });
  await gb.cl(program(script));
  await gb.cl(`CRTCCRMTH BANK EXITPGM(LINK) ${more}`);
  await gb.cl('STRCCRMTH BANK');
  const row = async () => (await gb.rows('WRKCCRMTH'))[0];
  const log = async () => (await gb.rows(`DSPJOBLOG JOB(${(await row()).job})`)).map(({ text }) => text).join('\n');
  return { ...gb, row, log };
}

test('a program that fails is started again after longer and longer waits, with one message', async () => {
  const gb = await withLink('cat; echo no carrier >&2; exit 3', "PARM('line 2') MAXDLY(3)");
  for (const [index, seconds] of [1, 2, 3, 3].entries()) {
    await expect.poll(async () => (await gb.log()).match(/again in \d/g)?.length).toBe(index + 1);
    expect(await gb.row()).toMatchObject({ status: 'RETRY', restarts: index, lastEnd: 'ended with status 3' });
    expect(await gb.log()).toMatch(new RegExp(`again in ${seconds} seconds?\\.$`));
    if (index < 3) gb.clock.advance(seconds * 1000);
  }
  expect(await gb.log()).toMatch('{"remoteHost":"BANK","parameter":"line 2"');
  expect(await gb.rows('DSPMSG QSYSOPR')).toHaveLength(1);
  expect((await gb.rows('DSPHEALTH'))[0].text).toBe('1 remote host down');
  const operator = await signOn(gb);
  await operator.enter('WRKCCRMTH').sees(/BANK +RETRY/);
  await (await operator.option(8, 'BANK')).type('{Enter}').sees('no carrier');

  await gb.cl('CHGCCRMTH BANK RESTART(*NO)');
  gb.clock.advance(3000);
  await expect.poll(async () => (await gb.row()).status).toBe('FAILED');
});

test('WAITEND waits for a program that will not end until it has been killed, children too', async () => {
  const gb = await withLink("trap '' TERM; sleep 600 & echo child $!; wait");
  await expect.poll(gb.log).toMatch(/child \d+/);
  const child = /child (\d+)/.exec(await gb.log())[1];
  for (const [source, id] of [
    ['STRCCRMTH BANK', 'GBR4060'],
    ['DLTCCRMTH BANK', 'GBR4064'],
    ['RMVEXITPGM LINK', 'GBR3103'],
  ])
    expect((await gb.refusal(source)).id).toBe(id);
  await gb.cl('CRTUSRPRF BOB');
  await gb.cl('CRTUSRPRF OPER USRCLS(*SYSOPR)');
  expect((await gb.as('BOB').refusal('ENDCCRMTH BANK')).id).toBe('CPF2218');
  expect((await gb.as('OPER').refusal('CHGCCRMTH BANK PARM(X)')).id).toBe('CPF2218');

  let hasEnded = false;
  const ending = gb
    .as('OPER')
    .cl('ENDCCRMTH BANK WAITEND(*YES)')
    .then(() => {
      hasEnded = true;
    });
  await expect.poll(async () => (await gb.row()).status).toBe('ENDING');
  expect([hasEnded, isAlive(child)]).toEqual([false, true]);
  gb.clock.advance(30_000);
  await ending;
  await expect.poll(() => isAlive(child)).toBe(false);
  expect(await gb.log()).toMatch('was ended by SIGKILL');
  await gb.cl('ENDCCRMTH BANK WAITEND(*YES)');
});

test('a flood of output is cut, a started host comes back after a restart, and ENDJOB ends it', async () => {
  const gb = await withLink('seq 5000; exec sleep 600');
  await expect.poll(gb.log).toMatch(/\n1000\nThe program wrote over 1,000 lines/);
  const again = await gb.reopen();
  const [{ status, job }] = await again.rows('WRKCCRMTH');
  expect(status).toBe('ACTIVE');
  await again.cl(`ENDJOB ${job}`);
  await expect.poll(async () => (await again.rows('WRKCCRMTH'))[0].status).toBe('ENDED');
});

test('a program that outlives a killed server is ended when the directory is next opened', async () => {
  const site = programOn();
  const server = await site.serve();
  await site.greenbar(['run', '-'], {
    input: `${program('exec sleep 60')}\nCRTCCRMTH BANK EXITPGM(LINK)\nSTRCCRMTH BANK`,
  });
  const pid = readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, 'utf8').trim();
  await server.stop('SIGKILL');
  expect(isAlive(pid)).toBe(true);
  await site.cl('ENDCCRMTH BANK WAITEND(*YES)');
  expect(isAlive(pid)).toBe(false);
});
