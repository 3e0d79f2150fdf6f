import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expireRecalls } from '#engine/archive/media/sweeper.js';
import { DAY, siteWithBrms } from '../../../support/brms.js';
import { folderVolume } from '../../../support/save-sets.js';
import { pagesOfText } from '../../../support/site.js';

const ids = (rows) => rows.map(({ id }) => id);
const BIG = pagesOfText(5, 40);
const held = { outq: 'PAY', user: 'ALICE', hold: true };

test('files leave their queues by age, size and use, and come back when they are read', async () => {
  const { olga, submit, cl, rows, as, clock } = await siteWithBrms();
  await cl('CRTOUTQ BOARD OPRCTL(*NO)');
  for (const data of [BIG, BIG, BIG, 'SMALL\n']) await submit(data, held);
  await submit(BIG, { ...held, hold: false });
  await submit(BIG, { ...held, outq: 'BOARD' });
  const view = (id) => as('ALICE').rows(`DSPSPLF ID(${id})`);
  for (const _day of [1, 2, 3]) {
    await clock.advance(DAY);
    await view(2);
  }
  await clock.advance(20 * DAY);
  await view(3);
  await submit(BIG, held);
  await clock.advance(DAY);

  await olga.cl('CRTARCPCY OLD FROM(*OUTQ) TOVOL(TAPE) STATUS(*HLD) AGE(10) INACTIVE(5) MINSIZE(1 *KB)');
  expect(ids(await olga.rows('STRARCBRM OLD'))).toEqual([1, 2]);
  await olga.cl('CHGARCPCY OLD LOWSTG(100)');
  expect(await olga.rows('STRARCBRM OLD')).toEqual([]);
  await olga.cl('CHGARCPCY OLD LOWSTG(0) DAYSUSED(3)');
  const { messages } = await olga.cl('STRARCBRM OLD *ARCHIVE');
  expect(messages.map(({ text }) => text).join(' ')).toMatch(/1 file not archived: OLGA is not .* and 1 deleted/);
  expect(ids(await rows('WRKSPLF *ALL'))).toEqual([2, 3, 4, 5, 6, 7]);
  expect(await olga.rows('WRKSPLFBRM')).toMatchObject([{ id: 1, saveType: '*ARC' }]);
  expect((await olga.refusal('DSPSPLF ID(1)')).id).toBe('CPF3492');
  expect(await view(1)).toEqual(await view(2));

  // An archive is the only copy, so an operator cannot have it expire, or widen what another user archives.
  await cl('CRTARCPCY THEIRS FROM(*OUTQ) TOVOL(TAPE)');
  for (const command of ['CHGARCPCY THEIRS AGE(1)', 'CHGARCPCY OLD RETAIN(ND 1)', 'CHGMEDBRM 1 *NOW']) {
    expect((await olga.refusal(command)).id).toBe('CPF2218');
  }
  expect((await olga.refusal('RMVMEDBRM 1')).id).toBe('GBR3914');
});

test("a recalled file is kept as in the manual's example: 15 days, or 10 from its last use", async () => {
  const { olga, submit, cl, clock, site } = await siteWithBrms();
  for (const _file of [1, 2]) await submit(BIG, held);
  await olga.cl('SETRTVBRM RETAIN(1) EXTEND(10)');
  await olga.cl('CRTARCPCY ALL FROM(*OUTQ) TOVOL(TAPE) STATUS(*HLD) RTVRET(15)');
  await olga.cl('STRARCBRM ALL *ARCHIVE');
  const uses = { 0: [1, 2], 3: [1], 9: [2] };
  const droppedOn = {};
  for (let day = 0; day <= 20; day++) {
    for (const id of uses[day] ?? []) await cl(`DSPSPLF ID(${id})`);
    await expireRecalls(site);
    for (const id of [1, 2])
      if (!site.db.get('SELECT 1 FROM recalled_files WHERE file_id = ?', id)) droppedOn[id] ??= day;
    await clock.advance(DAY);
  }
  expect(droppedOn).toEqual({ 1: 15, 2: 19 });
});

test('archives move down the tiers and expire, but a legal hold wins at every step', async () => {
  const opened = await siteWithBrms();
  const { olga, submit, cl, rows, clock, media } = opened;
  const cold = await folderVolume(opened, 'COLD');
  for (const id of [1, 2]) {
    await submit(`FILE ${id}\n`);
    await cl(`PUTOLE ID(${id}) ONLINE(ND 60)`);
    await cl(`DLTSPLF ID(${id})`);
  }
  await cl("HLDOLE ID(2) REASON('Audit')");
  await cl('CRTARCPCY WARM FROM(*ONLINE) TOVOL(TAPE) RETAIN(ND 10)');
  await olga.cl('CRTARCPCY COLD FROM(TAPE) TOVOL(COLD) INACTIVE(30)');
  await olga.cl('STRARCBRM WARM *ARCHIVE');
  expect(ids(await rows('DSPOLE'))).toEqual([2]);
  expect(await media()).toMatchObject([{ volume: 'TAPE', expires: '2026-08-14' }]);

  await clock.advance(20 * DAY);
  await cl('DSPSPLF ID(1)');
  await clock.advance(20 * DAY);
  expect(await olga.rows('STRARCBRM COLD')).toEqual([]);
  await clock.advance(30 * DAY);
  expect(ids(await olga.rows('STRARCBRM COLD'))).toEqual([1]);
  await cl("HLDARCE ID(1) REASON('Court')");
  await olga.cl('STRARCBRM COLD *ARCHIVE');
  await olga.cl('STRMNTBRM');
  expect(await media()).toMatchObject([{ volume: 'TAPE', keptBecause: 'a file in it is under legal hold' }]);

  await cl('RLSARCE ID(1)');
  await olga.cl('STRARCBRM COLD *ARCHIVE');
  const [{ path }] = await media();
  expect([opened.tape, cold].map((folder) => existsSync(join(folder, path)))).toEqual([false, true]);
  await expireRecalls(opened.site);
  expect(await rows('DSPSPLF ID(1)')).toMatchObject([{ text: 'FILE 1' }]);
  await olga.cl('STRMNTBRM');
  expect(await media()).toEqual([]);
});
