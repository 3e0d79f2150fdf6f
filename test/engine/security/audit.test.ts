import { expect, test } from 'vitest';
import { DAY, openHelpDesk } from '../../support/help-desk.js';

test('the log has commands, failures and refusals, latest first, and can be searched', async () => {
  const { rows, bob, alice, clock } = await openHelpDesk();
  await bob.cl('CRTOUTQ BOBS');
  await bob.cl('WRKOUTQ');
  await bob.refusal('CRTOUTQ BOBS');
  clock.advance(DAY);
  await bob.refusal('HLDOUTQ PAYROLL');
  await alice.cl('CRTOUTQ ALICES');
  expect(await rows('DSPAUDLOG USER(BOB)')).toMatchObject([
    { action: 'refused', detail: 'HLDOUTQ OUTQ(PAYROLL) (CPF2207)', origin: 'local' },
    { action: 'failed' },
    { action: 'ran', detail: 'CRTOUTQ OUTQ(BOBS)' },
  ]);
  expect(await rows("DSPAUDLOG 'alices'")).toMatchObject([{ user: 'ALICE' }]);
  expect(await rows('DSPAUDLOG ACTION(REFUSED)')).toHaveLength(1);
  expect(await rows("DSPAUDLOG FROMDATE('2026-06-16')")).toHaveLength(2);
  expect(await rows("DSPAUDLOG USER(BOB) TODATE('2026-06-15')")).toHaveLength(2);
});

test('the log holds no secret', async () => {
  const { cl, rows, bob } = await openHelpDesk();
  await cl("CHGUSRPRF BOB PASSWORD('hunter2')");
  await bob.refusal("CHGPWD CURPWD('hunter2x') NEWPWD('hunter2y') VFYPWD('hunter2y')");
  await bob.refusal("CRTDEVPRT P URI('ipp://me:hunter2@127.0.0.1/p')");
  const log = JSON.stringify(await rows('DSPAUDLOG'));
  expect(log).toContain('CHGPWD');
  expect(log).toContain('ipp://me@127.0.0.1/p');
  expect(log).not.toContain('hunter2');
});

test("a file's trail says who did what, after the file has gone too", async () => {
  const { alice, helen, bob } = await openHelpDesk();
  const { id } = await alice.submit('X', { outq: 'QPRINT' });
  await helen.cl(`DSPSPLF ID(${id})`);
  await bob.refusal(`DSPSPLF ID(${id})`);
  await helen.cl(`CHGSPLFA ID(${id}) OUTQ(QPRINT2) COPIES(2)`);
  await alice.cl(`HLDSPLF ID(${id})`);
  await helen.cl(`RPRSPLF ID(${id})`);
  await helen.cl(`DLTSPLF ID(${id})`);
  const trail = await alice.rows(`DSPSPLTRL ID(${id})`);
  expect(trail.map(({ user, action }) => `${user} ${action}`)).toEqual([
    ...['ALICE received', 'HELEN viewed', 'BOB denied', 'HELEN moved', 'HELEN changed'],
    ...['ALICE held', 'HELEN reprinted', 'HELEN deleted'],
  ]);
  expect(trail[3].detail).toBe('From QGPL/QPRINT to QGPL/QPRINT2');
  expect(await bob.refusal(`DSPSPLTRL ID(${id})`)).toMatchObject({ id: 'CPF3492' });
});

test('entries go after QAUDDAYS', async () => {
  const { clock, reopen, cl } = await openHelpDesk();
  clock.advance(89 * DAY);
  await cl('CRTOUTQ LATE');
  clock.advance(2 * DAY);
  expect(await (await reopen()).rows('DSPAUDLOG')).toMatchObject([{ detail: 'CRTOUTQ OUTQ(LATE)' }]);
});
