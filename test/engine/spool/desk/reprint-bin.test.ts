import { randomBytes } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { DAY, openHelpDesk } from '../../../support/help-desk.js';
import { pagesOfText } from '../../../support/site.js';

const contents = (site) => site.db.value('SELECT count(*) FROM contents');

async function deletedFile(user, outq = 'QPRINT', data = pagesOfText(5)) {
  const file = await user.submit(data, { outq });
  await user.cl(`DLTSPLF ID(${file.id})`);
  return file;
}

test('a reprint has the pages that were asked for, and shares their bytes', async () => {
  const { site, alice, helen } = await openHelpDesk();
  const { id } = await deletedFile(alice);
  await helen.cl(`RPRSPLF ID(${id}) OUTQ(QPRINT2) PAGERANGE(2 3) COPIES(2)`);
  const [reprint] = await alice.rows('WRKSPLF');
  expect(reprint).toMatchObject({ user: 'ALICE', outq: 'QPRINT2', pages: 2, copies: 2, status: 'RDY' });
  await alice.cl(`RPRSPLF ID(${reprint.id}) PAGERANGE(2 9)`);
  const textOf = async (fileId) => (await alice.rows(`DSPSPLF ID(${fileId})`)).map(({ text }) => text);
  expect(await textOf(reprint.id)).toEqual(['PAGE 2 LINE 1', 'PAGE 3 LINE 1']);
  expect(await textOf(reprint.id + 1)).toEqual(['PAGE 3 LINE 1']);
  expect(contents(site)).toBe(1);
  expect(await helen.refusal(`RPRSPLF ID(${id}) PAGERANGE(6 7)`)).toMatchObject({ id: 'GBR0620' });
});

test('a delete is undone once, and gives back the same file', async () => {
  const { alice, helen } = await openHelpDesk();
  const { id, file } = await alice.submit(pagesOfText(2), { outq: 'QPRINT', hold: true, usrdta: 'TAG' });
  const before = await alice.rows('WRKSPLF');
  await helen.cl(`DLTSPLF ID(${id})`);
  expect(await alice.refusal(`HLDSPLF ID(${id})`)).toMatchObject({
    id: 'CPF3344',
    text: expect.stringContaining('deleted by HELEN'),
    remedy: `UNDLTSPLF ID(${id}) brings it back.`,
  });
  await alice.cl(`UNDLTSPLF ${file}`);
  expect(await alice.rows('WRKSPLF')).toEqual(before);
  expect(await alice.rows('WRKRPRBIN')).toEqual([]);
  expect(await helen.refusal(`UNDLTSPLF ID(${id})`)).toMatchObject({ id: 'GBR2525' });
  await alice.cl(`DLTSPLF ID(${id})`);
  expect(await alice.rows('WRKRPRBIN')).toMatchObject([{ id, status: 'FIN', outcome: 'deleted' }]);
});

test('files stay for seven days, through a restart, and then their space is freed', async () => {
  const first = await openHelpDesk();
  const { id } = await deletedFile(first.alice);
  first.clock.advance(7 * DAY - 1);
  const { site, clock, rows, refusal } = await first.reopen({ serve: true });
  expect(await rows('WRKRPRBIN')).toHaveLength(1);
  clock.advance(1);
  expect(await refusal(`RPRSPLF ID(${id})`)).toMatchObject({ id: 'CPF3344' });
  clock.advance(10 * 60_000);
  await expect.poll(() => contents(site)).toBe(0);
  expect((await rows(`DSPSPLTRL ID(${id})`)).at(-1)).toMatchObject({ action: 'discarded' });
});

test.each(['CHGOUTQ QPRINT RPRBIN(*NO)', 'CHGSYSVAL QRPRDAYS 0'])('after %s nothing is kept', async (source) => {
  const { site, cl, alice } = await openHelpDesk();
  await cl(source);
  const { id } = await deletedFile(alice);
  expect(contents(site)).toBe(0);
  expect(await alice.refusal(`UNDLTSPLF ID(${id})`)).toMatchObject({ id: 'CPF3344' });
});

test('the oldest files go when the bin is over its size', async () => {
  const { cl, alice, clock } = await openHelpDesk({ serve: true });
  await cl('CHGSYSVAL QRPRSIZE 1');
  const data = () => randomBytes(200_000).toString('hex').replace(/.{80}/g, '$&\n');
  const ids = [];
  for (let count = 0; count < 3; count++) ids.push((await deletedFile(alice, 'QPRINT', data())).id);
  clock.advance(5000);
  await expect.poll(async () => (await alice.rows('WRKRPRBIN')).map(({ id }) => id)).toEqual([ids[2], ids[1]]);
});

test('on a nearly full disk the bin empties, and a delete frees its space', async () => {
  const { site, alice, clock } = await openHelpDesk({ serve: true });
  await deletedFile(alice);
  const { id } = await alice.submit('X', { outq: 'QPRINT' });
  vi.spyOn(site.db.reserve, 'space').mockReturnValue({ free: 20e6, total: 10e9 });
  await alice.cl(`DLTSPLF ID(${id})`);
  expect(contents(site)).toBe(1);
  clock.advance(5000);
  await expect.poll(() => contents(site)).toBe(0);
});

test.each([
  ['loosened', ['CHGOUTQ PAYROLL DSPDTA(*YES)']],
  ['deleted', ['DLTOUTQ PAYROLL']],
  ['deleted and made again', ['DLTOUTQ PAYROLL', 'CRTOUTQ PAYROLL DSPDTA(*YES)']],
])('a file in the bin stays restricted when its queue is %s', async (_, sources) => {
  const { cl, alice, helen, bob } = await openHelpDesk();
  const { id } = await deletedFile(alice, 'PAYROLL', 'SALARY 5000\n');
  for (const source of sources) await cl(source);
  for (const command of [
    'DSPSPLF',
    'RPRSPLF',
    'RPRSPLF OUTQ(QPRINT)',
    'RPRSPLF OUTQ(PAYROLL)',
    'UNDLTSPLF',
    'UNDLTSPLF OUTQ(QPRINT)',
  ])
    expect((await helen.refusal(`${command} ID(${id})`)).id, command).toMatch(/CPF3492|GBR2521|CPF3357/);
  expect(await helen.rows('FNDSPLF SALARY')).toEqual([]);
  expect(await bob.rows('WRKRPRBIN')).toEqual([]);
  expect(await alice.rows('FNDSPLF SALARY')).toHaveLength(1);
  await alice.cl(`UNDLTSPLF ID(${id}) OUTQ(QPRINT)`);
});

test('restricting a queue covers what it has put in the bin, even once it is deleted', async () => {
  const { cl, alice, helen } = await openHelpDesk();
  const { id } = await deletedFile(alice, 'QPRINT2');
  for (const source of ['CHGOUTQ QPRINT2 DSPDTA(*OWNER)', 'DLTOUTQ QPRINT2']) {
    await cl(source);
    expect(await helen.refusal(`DSPSPLF ID(${id})`)).toMatchObject({ id: 'CPF3492' });
  }
});

test('CLRRPRBIN takes only the files that the user controls', async () => {
  const { site, alice, bob, rows } = await openHelpDesk();
  await deletedFile(alice);
  await deletedFile(bob);
  await bob.cl('CLRRPRBIN');
  expect(await rows('WRKRPRBIN')).toMatchObject([{ user: 'ALICE' }]);
  expect(contents(site)).toBe(1);
});

test('a finished file shows as FIN under its job, to those who could see it', async () => {
  const { cl, alice, helen } = await openHelpDesk();
  await cl('CRTOUTQ BOARD OPRCTL(*NO)');
  const { job } = await deletedFile(alice);
  await deletedFile(alice, 'BOARD');
  await alice.submit('X', { outq: 'QPRINT' });
  const { rows, view } = await alice.cl(`WRKJOB ${job} OPTION(*SPLF)`);
  expect(rows).toMatchObject([{ status: 'FIN', pages: 5 }, { status: 'FIN', outq: 'BOARD' }, { status: 'RDY' }]);
  for (const column of Object.keys(view.type.columns))
    expect(view.read({ sort: { column, descending: true }, limit: 9 })).toHaveLength(3);
  expect(await helen.rows(`WRKJOB ${job} OPTION(*SPLF)`)).toMatchObject([{ id: 1 }, { id: 3 }]);
});
