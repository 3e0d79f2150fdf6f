import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { Spool } from '#engine/spool/spool.js';
import { DAY, openHelpDesk } from '../../../support/help-desk.js';
import { signOn } from '../../../support/operator.js';
import { everythingIn, filesBelow, flipByte, folderVolume } from '../../../support/save-sets.js';
import { openSite, pagesOfText } from '../../../support/site.js';

async function withFiles() {
  const desk = await openHelpDesk();
  const folder = await folderVolume(desk, 'TAP01', 'AUT(*USE)');
  await desk.alice.submit(pagesOfText(3), { outq: 'QPRINT', name: 'ONE', usrdta: 'TAG', formtype: 'PINK' });
  await desk.bob.submit('Grüße', { outq: 'QPRINT', name: 'TWO', hold: true, save: true });
  await desk.cl('CHGSPLFA ID(1) COPIES(3) DUPLEX(*YES) OUTPTY(2)');
  const queued = async () => (await desk.rows('WRKSPLF *ALL')).map(({ file }) => file);
  return { ...desk, folder, queued };
}

/** Runs a command, and calls `act` when its progress first matches. */
function interrupting({ site, session }, source, moment, act) {
  const messages = [];
  let isDue = true;
  const progress = (text) => {
    if (!isDue || !moment.test(text)) return;
    isDue = false;
    act();
  };
  const context = { site, session, signal: site.stopping, say: (message) => messages.push(message), progress };
  return site
    .use(Commands)
    .run(source, context)
    .then(() => messages);
}

test('a save gives back every byte and attribute, here and at a new site, and no duplicate unless asked', async () => {
  const desk = await withFiles();
  const { cl, rows, queued, folder } = desk;
  const before = await everythingIn(desk);
  expect((await cl('SAVOUTQ QPRINT *TAPE DLTSPLF(*YES)')).messages).toMatchObject([
    { text: '2 files saved to I00001 on TAP01.' },
  ]);
  expect(await queued()).toEqual([]);
  expect(await rows('WRKSOQH')).toMatchObject([{ index: 'I00001', text: 'OUTQ: QGPL/QPRINT 2 Splfs processed' }]);
  expect(await rows('DSPSOQNDX I00001')).toMatchObject([{ file: 'ONE', pages: 3 }, { file: 'TWO' }]);

  await cl('RSTOUTQ I00001 OMITUSER(BOB)');
  expect(await rows('RSTOUTQ I00001')).toMatchObject([{ outcome: 'passed' }, { outcome: 'done' }]);
  expect(await everythingIn(desk)).toEqual(before);
  await cl('RSTOUTQ I00001 FILE(ONE) ALWDUP(*YES) TOOUTQ(QPRINT2) HOLD(*YES)');
  expect(await rows('WRKOUTQ QPRINT2')).toMatchObject([{ file: 'ONE', status: 'HLD' }]);

  const other = await openSite();
  await other.submit('ITS OWN', { outq: 'QPRINT2' });
  await other.cl('SAVOUTQ DLTSPLF(*YES)');
  await other.cl(`CRTVOL OLD URI('${folder}')`);
  await other.cl('RSTOUTQ I00001 OLD USEOLHF(*NO)');
  expect(await everythingIn(other)).toEqual(before);
  expect(await other.refusal('RSTOUTQ I00001')).toMatchObject({ id: 'GBR3760' });
  expect(await other.rows('RSTOUTQ I00001 *SAVF')).toMatchObject([{ outq: 'QGPL/QPRINT2', outcome: 'done' }]);
  await other.cl('SAVOUTQ DEV(OLD)');
  expect((await cl('SAVSPLF ID(1) DEV(TAP01)')).messages[0].text).toContain('I00003');
});

test('a save file holds one save, and a purged save can still be restored', async () => {
  const { cl, rows, refusal, alice, bob, clock, queued } = await withFiles();
  await cl("SAVOUTQ SAVF(MONTH) TEXT('June')");
  expect(await refusal('SAVOUTQ SAVF(MONTH)')).toMatchObject({ id: 'GBR3302' });
  await clock.advance(3 * DAY);
  await alice.cl('SAVSPLF ONE JOB(*CURRENT) DLTSPLF(*YES)');
  expect((await cl('SAVOUTQ FILE(NOSUCH)')).messages).toMatchObject([{ text: '0 files saved.' }]);
  expect((await bob.rows('WRKSOQH')).map(({ text }) => text)).toEqual(['June']);
  expect(await bob.refusal('PURGESOQOH RSTNDX(I00001)')).toMatchObject({ id: 'GBR3770' });
  expect(await refusal('PURGESOQOH')).toMatchObject({ id: 'CPD0071' });
  expect((await cl('PURGESOQOH AGE(3)')).messages[0].text).toBe('1 save and 2 reports purged from the history.');
  expect(await rows('WRKSOQH')).toMatchObject([{ user: 'ALICE' }]);
  expect(await refusal('RSTOUTQ I00001')).toMatchObject({ id: 'GBR3761' });
  expect(await refusal('RSTOUTQ I00009 SAVF(MONTH)')).toMatchObject({ cause: expect.stringContaining('holds I00001') });
  expect(await refusal('RSTOUTQ I00000')).toMatchObject({ id: 'CPD0084' });
  await alice.cl('RSTOUTQ I00001 SAVF(MONTH)');
  expect(await queued()).toEqual(['ONE', 'TWO']);
});

test('a restricted file is saved, listed and restored only as its queue allowed', async () => {
  const { cl, refusal, alice, bob, helen, queued } = await withFiles();
  await alice.submit('SALARY', { outq: 'PAYROLL', name: 'PAYSLIP' });
  expect(await helen.refusal('SAVSPLF ID(3)')).toMatchObject({ id: 'CPF3492' });
  expect((await helen.refusal('SAVOUTQ DEV(TAP01)')).text).toMatch(/^2 files saved to I00001 on TAP01; 1 not/);
  await cl('SAVOUTQ DEV(TAP01) DLTSPLF(*YES)');
  expect(await bob.rows('DSPSOQNDX I00002')).toMatchObject([{ file: 'TWO' }]);
  expect(await bob.rows('RSTOUTQ I00002 TOOUTQ(QPRINT2)')).toMatchObject([{ file: 'TWO' }]);
  expect((await helen.refusal('RSTOUTQ I00002 OUTQ(PAYROLL) TOOUTQ(QPRINT)')).text).toContain('Not authorized');
  await cl('DLTOUTQ PAYROLL');
  expect((await refusal('RSTOUTQ I00002 OUTQ(PAYROLL)')).text).toContain('QGPL/PAYROLL not found');
  await cl('CRTOUTQ PAYROLL DSPDTA(*YES)');
  expect((await refusal('RSTOUTQ I00002 OUTQ(PAYROLL)')).text).toContain('more open than it was');
  expect(await queued()).toEqual(['TWO']);
  await alice.cl('RSTOUTQ I00002 OUTQ(PAYROLL) TOOUTQ(PAYROLL)');
  expect(await queued()).toEqual(['TWO', 'PAYSLIP']);
});

test('nothing is deleted if the volume has gone or the set reads back wrong, nor a file that has changed', async () => {
  const desk = await withFiles();
  const { site, rows, refusal, folder, queued } = desk;
  const source = 'SAVOUTQ DEV(TAP01) DLTSPLF(*YES)';
  renameSync(folder, `${folder}.away`);
  expect(await refusal(source)).toMatchObject({ id: 'GBR3304' });
  renameSync(`${folder}.away`, folder);
  const spoil = () => flipByte(join(folder, 'soq/I00001.zip'), 90);
  await expect(interrupting(desk, source, /^Reading/, spoil)).rejects.toMatchObject({ escape: { id: 'GBR3310' } });
  expect(await queued()).toEqual(['ONE', 'TWO']);
  expect(filesBelow(folder)).toEqual(['greenbar-volume.txt']);
  expect(await rows('WRKSOQH')).toEqual([]);
  expect(await rows('WRKSOQRUN')).toMatchObject([{ state: 'stopped' }, { state: 'stopped' }]);

  const messages = await interrupting(desk, source, /^Reading/, () => site.use(Spool).apply(1, 'start', 'WRITER'));
  expect(messages[0].text).toBe('1 file saved, but not deleted.');
  expect(await queued()).toEqual(['ONE']);
});

test('a flipped byte costs one file, and a wrong password or medium costs none', async () => {
  const { cl, refusal, folder, queued } = await withFiles();
  await cl("SAVOUTQ DEV(TAP01) PASSWORD('right')");
  await cl('SAVOUTQ DEV(TAP01)');
  await cl('SAVOUTQ DEV(TAP01) DLTSPLF(*YES)');
  const path = (number) => join(folder, `soq/I0000${number}.zip`);
  expect((await refusal("RSTOUTQ I00001 PASSWORD('wrong')")).text).toMatch(/password/i);
  copyFileSync(path(3), path(2));
  expect(await refusal('RSTOUTQ I00002')).toMatchObject({ id: 'GBR3765' });
  expect(await queued()).toEqual([]);
  const bytes = readFileSync(path(3));
  flipByte(path(3), 30 + bytes.readUInt16LE(26) + bytes.readUInt16LE(28) + 4);
  expect((await refusal('RSTOUTQ I00003')).text).toMatch(/^1 file restored; 1 not. Save set .* is damaged/);
  await cl("RSTOUTQ I00001 PASSWORD('right')");
  expect(await queued()).toEqual(['ONE', 'TWO']);
});

test('from the menu, an operator picks a save and then its files', async () => {
  const desk = await withFiles();
  await desk.cl('SAVOUTQ DLTSPLF(*YES)');
  const operator = await signOn(desk);
  await operator.enter('SOQ').enter('4').sees('Work with SOQ History');
  await operator.type('1{Enter}').sees('(RSTOUTQ)');
  await operator.type('{Enter}').sees('Select Spooled Files to Be Restored');
  await operator.type('{Tab}1{Enter}').sees('Spool Files Restored', '1 file restored.');
  expect(await desk.queued()).toEqual(['TWO']);
});
