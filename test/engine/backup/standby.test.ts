import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY, siteWithBrms } from '../../support/brms.js';
import { streamFiles } from '../../support/files.js';
import { programOn } from '../../support/program.js';
import { openSite } from '../../support/site.js';

const MINUTE = 60_000;
const PASSWORD = "SETPWD('shared secret')";
const status = async ({ rows }) => (await rows('DSPSTBY'))[0];
const health = async ({ rows }) => (await rows('DSPHEALTH')).find(({ command }) => command === 'DSPSTBY');

async function linkedSites({ serve = false } = {}) {
  const primary = await siteWithBrms({ volume: PASSWORD, serve });
  await primary.submit('PAYSLIP\n', { outq: 'PAY', user: 'ALICE' });
  await primary.olga.cl('STRSTBYCPY TAPE INTERVAL(10)');
  const second = await openSite({ clock: primary.clock, serve });
  await second.cl('CHGSYSVAL QSYSNAME SECOND');
  await second.cl(`CRTVOL SHARED URI('${primary.tape}') ${PASSWORD}`);
  await second.cl('STRSTBY SHARED');
  return { primary, second, clock: primary.clock };
}

test('copies pass on their own, and both sites say how far behind the standby is', async () => {
  const { primary, second, clock } = await linkedSites({ serve: true });
  const afterMinutes = async (check) => {
    const step = async () => {
      await clock.advance(MINUTE);
      return check();
    };
    await expect.poll(step, { timeout: 30_000 }).toBe(true);
  };
  const first = (await status(second)).heldAsOf;
  expect(await health(second)).toMatchObject({ level: 'fine', text: 'this standby is 0 min behind' });
  await expect(second.submit()).rejects.toThrow(/is a standby/);
  await afterMinutes(async () => (await status(primary)).heldAsOf > first);
  expect(await status(primary)).toMatchObject({ role: '*PRIMARY', otherSite: 'SECOND', fault: null });

  await primary.close();
  await second.cl('SYNCSTBY');
  await clock.advance(Date.parse((await status(second)).heldAsOf) + 3 * DAY - clock.now());
  expect(await health(second)).toMatchObject({ level: 'alert', text: 'this standby is 3 days behind' });
});

test('a damaged or missing copy leaves the standby with the last good one', async () => {
  const { primary, second, clock } = await linkedSites();
  const { heldAsOf } = await status(second);
  await clock.advance(5 * MINUTE);
  await primary.olga.cl('SYNCSTBY');
  const path = join(primary.tape, (await primary.media()).at(-1).path);
  const whole = readFileSync(path);
  writeFileSync(path, whole.subarray(0, -100));
  expect((await second.refusal('SYNCSTBY')).text).toMatch(/damaged/);
  rmSync(path);
  expect((await second.refusal('SYNCSTBY')).id).toBe('GBR3314');
  expect(await status(second)).toMatchObject({ heldAsOf, behindSeconds: 300 });
  expect((await health(second)).level).toBe('alert');
  expect(await second.rows('DSPMSG QSYSOPR')).toHaveLength(1);
  writeFileSync(path, whole);
  await second.cl('SYNCSTBY');
  expect(await status(second)).toMatchObject({ behindSeconds: 0, fault: null });

  await second.cl('ENDSTBY');
  await second.cl("CHGVOL SHARED SETPWD('wrong')");
  expect((await second.refusal('STRSTBY SHARED')).text).toMatch(/password/);
  expect((await status(second)).role).toBe('*NONE');
  await second.submit();
  expect((await second.refusal('STRSTBY SHARED')).id).toBe('GBR3959');
  await second.cl(`CHGVOL SHARED ${PASSWORD}`);
  expect((await second.refusal('STRSTBYCPY SHARED')).id).toBe('GBR3952');
});

test('after a takeover the old primary is told, and stops sending', async () => {
  const { primary, second } = await linkedSites();
  await primary.submit('LATER\n');
  await primary.olga.cl('SYNCSTBY');
  await second.cl('STRTKOVR HOLD(*YES)');
  const taken = await second.reopen();
  expect(await taken.rows('WRKSPLF *ALL')).toEqual(await primary.rows('WRKSPLF *ALL'));
  expect((await taken.as('OLGA').refusal('DSPSPLF ID(1)')).id).toBe('CPF3492');
  expect((await taken.rows('WHYSPLF ID(2)'))[0].cause).toMatch(/queue QPRINT is held/);
  expect((await status(taken)).role).toBe('*NONE');
  expect(streamFiles(taken.directory, '/standby')).toEqual([]);

  expect((await primary.olga.refusal('SYNCSTBY')).text).toMatch(/SECOND took over/);
  expect(await health(primary)).toMatchObject({ level: 'alert', text: 'the standby has taken over' });
  await taken.cl('STRSTBYCPY TAPE');
  expect((await primary.olga.refusal('SYNCSTBY')).id).toBe('GBR3953');
  await taken.cl('SYNCSTBY');
});

test('a running standby prints nothing until one command makes it take over', { timeout: 120_000 }, async () => {
  const primary = await siteWithBrms({ volume: PASSWORD });
  await primary.submit('INVOICE\n', { outq: 'PRT01' });
  await primary.olga.cl('STRSTBYCPY TAPE');
  const second = await openSite();
  await second.cl(`CRTVOL SHARED URI('${primary.tape}') ${PASSWORD}`);
  await second.close();
  const program = programOn(second.directory);
  const server = await program.serve();
  await program.cl('STRSTBY SHARED');
  expect(await program.cl('WRKSPLF *ALL')).toEqual([]);
  expect(streamFiles(second.directory)).toEqual([]);

  await primary.close();
  renameSync(join(primary.tape, 'standby'), join(primary.tape, 'gone'));
  await program.cl('STRTKOVR');
  await expect.poll(() => streamFiles(second.directory).length, { timeout: 60_000 }).toBe(1);
  expect(server.stdout.match(/greenbar ready/g)).toHaveLength(2);
  expect(readdirSync(second.directory)).toContain('replaced');
  expect(await server.stop()).toBe(0);
});
