import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { standingsOf } from '#engine/backup/brms/expiry.js';
import { DAY, follow, reportOn, siteWithBrms } from '../../../support/brms.js';
import { folderVolume } from '../../../support/save-sets.js';
import { openSite } from '../../../support/site.js';

const summary = (rows) => rows.map(({ type, status }) => `${type} ${status}`);

test('no save expires while a live one builds on it, and all others expire on time', () => {
  const save = fc.record({ back: fc.nat(3), until: fc.nat(10) });
  const property = fc.property(fc.array(save, { maxLength: 12 }), (saves) => {
    const media = saves.map(({ back, until }, index) => ({
      id: index + 1,
      series: 'A',
      baseId: back > 0 && back <= index ? index + 1 - back : undefined,
      retention: { kind: 'until', time: until },
    }));
    const standings = standingsOf(media, 7);
    const isLive = ({ id }) => standings.get(id).kind !== 'expired';
    for (const medium of media) {
      const isNeeded = media.some((other) => other.baseId === medium.id && isLive(other));
      expect(isLive(medium)).toBe(medium.retention.time >= 7 || isNeeded);
    }
  });
  fc.assert(property, { seed: 9 });
});

test('a full save outlives its policy for as long as an incremental needs it', async () => {
  const opened = await siteWithBrms({ policy: 'RETAIN(ND 1)' });
  const { olga, backUp, media, clock, refusal, tape } = opened;
  await olga.cl('CRTMEDPCY LONGER VOL(TAPE) RETAIN(ND 5)');
  await olga.cl('CHGCTLGBRM NIGHTLY INCMEDPCY(LONGER)');
  expect((await backUp()).messages[0].text).toMatch(/full one: there is none to build on/);
  await clock.advance(DAY);
  await backUp();
  await clock.advance(2 * DAY);
  await backUp('*FULL');
  const [first] = await media();
  expect(summary(await media())).toEqual(['*FULL KEPT', '*INCR ACTIVE', '*FULL ACTIVE']);
  expect((await olga.refusal('RMVMEDBRM 1')).text).toMatch(/a later incremental save needs it/);
  expect((await refusal('DLTSAVSET 1')).id).toBe('GBR3911');
  expect((await olga.refusal('RMVMEDBRM 2')).text).toMatch(/has not expired/);

  await clock.advance(30 * DAY);
  expect(summary(await media())).toEqual(['*FULL EXPIRED', '*INCR EXPIRED', '*FULL KEPT']);
  await olga.cl('STRMNTBRM');
  expect(await media()).toMatchObject([{ set: 3, keptBecause: "it is its control group's latest save" }]);
  expect(existsSync(join(tape, first.path))).toBe(false);
  expect((await olga.rows('DSPHEALTH')).map(({ text }) => text)).toContain('no backup NIGHTLY for 30 days');
});

test('the schedule runs a group by its weekly activity, and versions are counted by type', async () => {
  const options = { policy: 'RETAIN(*VERSIONS) VERSIONS(1)', group: 'WKLYACT(-FII-F-)', serve: true };
  const { olga, media, clock, rows } = await siteWithBrms(options);
  await olga.cl('ADDJOBSCDE NIGHTLY CMD(STRBKUBRM NIGHTLY) FRQ(*DAILY) SCDTIME(2300)');
  expect(new Date((await olga.rows('WRKCTLGBRM'))[0].nextRunAt).getHours()).toBe(23);
  expect((await olga.refusal('DLTCTLGBRM NIGHTLY')).id).toBe('GBR3904');
  expect((await olga.refusal('DLTMEDPCY USUAL')).id).toBe('GBR3103');
  const ended = async () => (await olga.rows('DSPMSG')).filter(({ id }) => id === 'CPF1241').length;
  const kept = [];
  for (let night = 1; night <= 5; night++) {
    await clock.advance(night === 1 ? 13 * 3_600_000 : DAY);
    await expect.poll(ended, { timeout: 30_000 }).toBe(night);
    kept.push((await media()).map(({ set, base }) => (base ? `${set}<${base}` : set)).join(' '));
  }
  expect(kept).toEqual(['1', '1 2<1', '1 3<1', '1 3<1', '1 3<1 4']);
  expect((await rows('DSPHEALTH')).filter(({ level }) => level === 'alert')).toEqual([]);
});

test('a missing incremental is refused at the restore, left out of the report, and not built on', async () => {
  const { olga, backUp, media, submit, clock, tape } = await siteWithBrms();
  for (const activity of ['*FULL', '*INCR', '*INCR']) {
    await submit();
    await clock.advance(1000);
    await backUp(activity);
  }
  const [full, middle, last] = await media();
  rmSync(join(tape, middle.path));

  const fresh = await openSite();
  await fresh.cl(`CRTVOL TAPE URI('${tape}')`);
  expect((await fresh.refusal(`RSTSITE DEV(TAPE) LABEL('${last.path}')`)).text).toContain(`missing: ${middle.path}`);
  expect(await (await fresh.reopen()).rows('WRKSPLF *ALL')).toEqual([]);

  const report = (await olga.rows('STRRCYBRM')).map(({ text }) => text).join('\n');
  expect(report).toContain(`LABEL('${full.path}')`);
  expect(report).toMatch(/WARNING/);
  expect(report).not.toContain(last.path);
  expect((await backUp('*INCR')).messages[0]).toMatchObject({
    id: 'GBR3921',
    text: expect.stringContaining(middle.path),
  });
  expect((await media()).at(-1)).toMatchObject({ type: '*FULL', files: 3 });
});

test('a failed backup is an alert until one succeeds', async () => {
  const { olga, backUp, tape } = await siteWithBrms();
  expect((await olga.refusal('STRRCYBRM')).id).toBe('GBR3940');
  renameSync(tape, `${tape}.away`);
  expect((await olga.refusal('STRBKUBRM NIGHTLY')).id).toBe('GBR3304');
  renameSync(`${tape}.away`, tape);
  expect((await olga.rows('DSPHEALTH'))[0]).toMatchObject({ level: 'alert', text: 'backup NIGHTLY failed' });
  expect((await olga.rows('DSPMSG QSYSOPR'))[0].text).toMatch(/Backup NIGHTLY failed. Volume TAPE/);
  await backUp();
  expect(await olga.rows('WRKCTLGBRM')).toMatchObject([{ failure: null }]);
});

test('the report follows saves that have moved to other volumes', { timeout: 120_000 }, async () => {
  const opened = await siteWithBrms();
  const { olga, backUp, media, submit, clock, directory, close } = opened;
  const vault = await folderVolume(opened, 'VAULT');
  await olga.cl('CHGMEDPCY USUAL MOVES((VAULT 2))');
  await backUp('*FULL');
  await submit('KEPT\n');
  await clock.advance(3 * DAY);
  await backUp('*INCR');
  expect((await media()).map(({ volume }) => volume)).toEqual(['VAULT', 'TAPE']);
  expect(readFileSync(reportOn(vault))).toEqual(readFileSync(reportOn(opened.tape)));

  await close();
  rmSync(directory, { recursive: true });
  const recovery = await follow(reportOn(vault));
  expect(recovery.status, recovery.stderr).toBe(0);
  const recovered = await opened.reopen();
  expect(await recovered.rows('DSPSPLF ID(1)')).toMatchObject([{ text: 'KEPT' }]);
  await recovered.cl('STRMNTBRM');
  expect((await recovered.rows('WRKMEDBRM')).map(({ volume }) => volume)).toEqual(['TAPE', 'VAULT']);
});

test('a backup operator saves and restores, and neither reads nor gains authority', async () => {
  const { olga, backUp, submit, cl, as, rows } = await siteWithBrms();
  await cl('CRTOUTQ BOARD OPRCTL(*NO)');
  await submit('PAYSLIP\n', { outq: 'PAY', user: 'ALICE', name: 'SLIP' });
  await submit('MINUTES\n', { outq: 'BOARD', user: 'ALICE', name: 'MINUTES' });
  await as('ALICE').cl("CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/dismissal.txt')");
  await cl('CHGUSRPRF OLGA SPCAUT(*SAVSYS *JOBCTL *SPLCTL)');
  await backUp();
  await cl('CHGUSRPRF OLGA SPCAUT(*USRCLS)');
  await cl('DLTSPLF *SELECT SELECT(*ALL)');

  expect(await olga.rows('WRKSPLFBRM')).toMatchObject([{ file: 'SLIP', set: 1, saveType: '*FULL', volume: 'TAPE' }]);
  expect(await rows('WRKSPLFBRM OUTQ(BO*)')).toMatchObject([{ file: 'MINUTES' }]);
  expect(await olga.rows('WRKOBJBRM OBJTYPE(*STMF)')).toEqual([]);
  expect(await rows('WRKOBJBRM OBJTYPE(*STMF)')).toMatchObject([{ name: '/dismissal.txt', owner: 'ALICE' }]);
  for (const command of ['DSPSPLF ID(1)', 'RSTSPLFBRM 1 OUTQ(QPRINT)', 'RSTSPLFBRM 2']) {
    expect((await olga.refusal(command)).id, command).toBe('CPF3492');
  }
  for (const command of ['RSTOBJBRM OLGA QSYS *USRPRF', "CRTVOL MINE URI('sftp://127.0.0.1/x') USER(o)", 'STRTKOVR']) {
    expect((await olga.refusal(command)).text, command).toMatch(/authorized|administrator/);
  }
  await olga.cl('RSTSPLFBRM 1');
  expect(await as('ALICE').rows('WRKSPLF')).toMatchObject([{ id: 1, outq: 'PAY', status: 'HLD' }]);
  expect((await olga.refusal('DSPSPLF ID(1)')).id).toBe('CPF3492');

  await cl("CHGOUTQ BOARD TEXT('Changed')");
  await cl('RSTOBJBRM BOARD QGPL *OUTQ');
  expect(await rows('WRKOUTQD BOARD')).toMatchObject([{ TEXT: '' }]);
  await cl("RMVLNK '/dismissal.txt'");
  await cl("RSTBRM '/dismissal.txt'");
  expect(await as('ALICE').rows("WRKLNK '/dismissal.txt'")).toHaveLength(1);
  for (const command of [
    'WRKCTLGBRM',
    'STRBKUBRM NIGHTLY',
    'WRKMEDBRM',
    'WRKSPLFBRM',
    'STRRCYBRM',
    'DLTCTLGBRM NIGHTLY',
  ]) {
    expect((await as('ALICE').refusal(command)).id, command).toBe('CPF2218');
  }
});

test('a group may save some libraries and lists, and starts afresh when they change', async () => {
  const { olga, backUp, submit, cl, rows } = await siteWithBrms();
  await cl('CRTLIB SALES');
  await cl('CRTOUTQ SALES/ORDERS');
  await submit('ORDER\n', { outq: 'SALES/ORDERS' });
  await submit('OTHER\n');
  expect((await olga.refusal('CHGCTLGBRM NIGHTLY OMITLIB(SALES)')).id).toBe('GBR3903');
  await olga.cl('CHGCTLGBRM NIGHTLY ITEMS(SALES)');
  await backUp();
  expect((await rows('WRKOBJBRM')).map(({ name }) => name)).toEqual(['ORDERS', 'SALES']);
  expect((await olga.refusal('STRRCYBRM')).id).toBe('GBR3940');
  await olga.cl('CRTLBRM PRINTING OBJ((QGPL QPRINT *OUTQ))');
  await olga.cl('CHGCTLGBRM NIGHTLY LISTS(PRINTING)');
  expect((await backUp('*INCR')).messages[0].text).toMatch(/what is to be saved has changed/);
  expect((await rows('WRKSPLFBRM SET(2)')).map(({ id }) => id).sort()).toEqual([1, 2]);
});
