import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { OnlineFiles } from '#engine/archive/online/online-files.js';
import { Commands } from '#engine/cl/commands.js';
import { FolderVolume } from '#engine/files/volumes/folder.js';
import { Spool } from '#engine/spool/spool.js';
import { filesBelow, flipByte, folderVolume } from '../../../support/save-sets.js';
import { openSite } from '../../../support/site.js';

const DAY = 86_400_000;
/** An offset in a set, just past the header of its first member. */
const IN_FIRST_FILE = 88;
const sets = (folder) => filesBelow(folder).filter((path) => path.includes('.zip'));

async function withTape() {
  const opened = await openSite();
  const folder = await folderVolume(opened);
  const ids = async (command, user = 'QSECOFR') => (await opened.as(user).rows(command)).map(({ id }) => id);
  const said = async (command, user = 'QSECOFR') =>
    (await opened.as(user).cl(command)).messages.map(({ text }) => text);
  /** Runs a command, and `meanwhile` between the writing of its set and the reading back. */
  async function interrupted(command, meanwhile, signal = opened.site.stopping) {
    const texts = [];
    const progress = (text) => text.startsWith('Reading the save set') && meanwhile();
    const { site, session } = opened;
    await site.use(Commands).run(command, { site, session, signal, progress, say: ({ text }) => texts.push(text) });
    return texts;
  }
  return { ...opened, folder, ids, said, interrupted };
}

test('ARCOUTQ selects by date and exit program, and what it deletes is still found, viewed and reprinted', async () => {
  const { cl, rows, submit, ids, said, clock, folder, directory, site } = await withTape();
  await submit('NOTHING\fInvoice 900212 for Acme\n', { name: 'INVOICE' });
  await submit('SKIPPED\n', { name: 'DRAFT' });
  await clock.advance(2 * DAY);
  await submit('TOO NEW\n');
  const program = join(directory, 'exit.sh');
  writeFileSync(program, `#!/bin/sh\ncase "$(cat)" in *DRAFT*) echo '*SKIP';; esac\n`, { mode: 0o755 });
  await cl(`ADDEXITPGM PICK PATH('${program}')`);

  const selection = 'EFPRD(ND) EFVAL(1) EXITPGM(MYLIB/PICK) OLDPRD(ND) OLVAL(10)';
  expect(await said(`ARCOUTQ OUTQ(QPRINT) DEV(QTAPE1) VOL(TAPE) ENDOPT(*UNLOAD) DLTSPLE(*YES) ${selection}`)).toEqual([
    'ENDOPT has no effect here.',
    '1 file archived to archive/BSO00001.zip on TAPE, and 1 deleted.',
  ]);
  expect(await ids('WRKOUTQ QPRINT')).toEqual([2, 3]);
  expect(await rows('DSPARCE')).toMatchObject([
    { id: 1, volume: 'TAPE', archive: 'archive/BSO00001.zip', keptUntil: null },
  ]);
  expect(await ids('DSPOPTE')).toEqual([]);
  expect(await rows('WHYSPLF ID(1)')).toMatchObject([{ advice: expect.stringContaining('RPRSPLF ID(1)') }]);

  await cl('RBLSCHIDX');
  expect(site.db.value('SELECT count(*) FROM contents')).toBe(2);
  renameSync(folder, `${folder}-away`);
  expect(await rows("FNDSPLF 'invoice acme'")).toMatchObject([{ id: 1, where: 'archived', page: 2 }]);
  expect(await rows('DSPARCE WORDS(900212)')).toMatchObject([{ id: 1, page: 2 }]);
  expect(await ids("FNDSPLF 'nothing acme'")).toEqual([]);
  await expect(cl('DSPSPLF ID(1)')).rejects.toThrow(/TAPE/);
  renameSync(`${folder}-away`, folder);

  await cl('RPRSPLF ID(1) PAGERANGE(2 2)');
  expect(await rows('DSPSPLF ID(4)')).toMatchObject([{ text: 'Invoice 900212 for Acme' }]);
  expect(await said('RSTARCE 1')).toEqual(['File INVOICE number 1 is online until 2026-06-27.']);
  expect(await said('ARCOUTQ *ALL TAPE EFREL(GT) EFVAL(*TODAY)')).toEqual([expect.stringMatching(/^No files/)]);

  // A new site finds the archive on the volume, and reads the words from it.
  const other = await openSite();
  await other.cl(`CRTVOL OLD URI('${folder}')`);
  expect(await other.rows('DSPARCE OLD BSO00001')).toMatchObject([{ file: 'INVOICE' }]);
  expect((await other.cl('FNDSPLF 900212')).messages).toMatchObject([{ id: 'GBR2512' }]);
  await other.cl('RBLSCHIDX');
  expect(await other.rows('FNDSPLF 900212')).toMatchObject([{ where: 'archived', page: 2 }]);
  await other.submit();
  await other.cl('ARCOUTQ QPRINT OLD');
  expect(sets(folder)).toEqual(['archive/BSO00001.zip', 'archive/BSO00002.zip']);
});

test('nothing is deleted unless its set is verified and the file is as it was', async () => {
  const opened = await withTape();
  const { submit, ids, site, folder, interrupted, refusal } = opened;
  for (let count = 0; count < 4; count++) await submit(`FILE ${count}\n`);
  const command = 'ARCOUTQ QPRINT TAPE FILELABEL(JUNE) DLTSPLE(*YES)';
  const spoil = () => flipByte(join(folder, 'archive/JUNE.zip'), IN_FIRST_FILE);
  await expect(interrupted(command, spoil)).rejects.toMatchObject({
    escape: { id: 'SPO1000', text: expect.stringMatching(/damaged/) },
  });
  const stopper = new AbortController();
  await expect(interrupted(command, () => stopper.abort(), stopper.signal)).rejects.toThrow();
  expect([sets(folder), await ids('DSPARCE'), await ids('WRKOUTQ QPRINT')]).toEqual([[], [], [1, 2, 3, 4]]);

  const spool = site.use(Spool);
  const texts = await interrupted(command, () => {
    spool.change(1, { userData: 'NEW' }, 'BOB');
    spool.apply(2, 'start', 'PRT01');
  });
  expect(texts).toEqual([
    '1 archived file not deleted: changed meanwhile.',
    '1 archived file not deleted: with a writer.',
    '4 files archived to archive/JUNE.zip on TAPE, and 2 deleted.',
  ]);
  expect((await refusal(command)).text).toMatch(/already exists/);
  expect((await refusal('ARCOUTQ QPRINT TAPE ARCPRD(NY)')).text).toMatch(/ARCVAL\(\*PERM\) does not go/);
  expect((await refusal("ARCOUTQ QPRINT TAPE FILELABEL('../X')")).id).toMatch(/^CPD/);
  rmSync(join(folder, 'greenbar-volume.txt'));
  expect((await refusal('ARCOUTQ QPRINT TAPE DLTSPLE(*YES)')).text).toMatch(/not mounted/);
  expect((await ids('WRKOUTQ QPRINT')).sort()).toEqual([1, 2]);
});

test('an archive that does not fit goes to the next volume', async () => {
  const opened = await withTape();
  const spare = await folderVolume(opened, 'SPARE');
  await opened.submit();
  const { write } = FolderVolume.prototype;
  const full = vi.spyOn(FolderVolume.prototype, 'write').mockImplementation(function (path, bytes) {
    const isFull = this.root.includes(opened.folder) && path.endsWith('.zip');
    return isFull
      ? Promise.reject(Object.assign(new Error('no space'), { code: 'ENOSPC' }))
      : write.call(this, path, bytes);
  });
  onTestFinished(() => full.mockRestore());
  expect((await opened.refusal('ARCOUTQ QPRINT TAPE DLTSPLE(*YES)')).text).toBe('Volume TAPE is full.');
  expect((await opened.said('ARCOUTQ QPRINT VOL(TAPE SPARE) DLTSPLE(*YES)'))[0]).toMatch(/TAPE is full, so SPARE/);
  expect(sets(spare)).toHaveLength(1);
});

test('archiving and every way to an archived file heed the authority of its queue', async () => {
  const { cl, as, submit, ids, said } = await withTape();
  await cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  await cl('CRTOUTQ SHUT OPRCTL(*NO) AUT(*EXCLUDE)');
  for (const user of ['ALICE', 'BOB', 'DESK SPCAUT(*JOBCTL)', 'OPER USRCLS(*SYSOPR)']) await cl(`CRTUSRPRF ${user}`);
  await submit('SALARY 4711\n', { user: 'ALICE', outq: 'PAY', name: 'SLIP' });
  await submit('BOARD\n', { outq: 'SHUT' });

  expect((await as('ALICE').refusal('ARCOUTQ PAY TAPE')).id).toBe('CPF2218');
  expect((await as('DESK').refusal('ARCOUTQ PAY TAPE')).text).toBe('Not authorized to volume TAPE.');
  expect((await said('ARCOUTQ *ALL *ARCFILE ARCFILE(WAIT)', 'DESK'))[0]).toBe(
    '1 file not archived: DESK is not authorized.',
  );
  expect(await said('ARCOUTQ *ALL *ARCFILE ARCFILE(WAIT) DLTSPLE(*YES)', 'OPER')).toEqual([
    '1 file archived to /arcfiles/QGPL/WAIT/WAIT.zip, and 1 deleted.',
  ]);
  await cl('CHGOUTQ PAY DSPDTA(*YES)');
  await cl('RBLSCHIDX');

  for (const user of ['BOB', 'OPER']) {
    for (const command of [
      'DSPSPLF ID(1)',
      'RPRSPLF ID(1) OUTQ(QPRINT)',
      'RPRSPLF ID(1)',
      'RSTARCE 1',
      'PUTOLE ID(1)',
    ]) {
      expect((await as(user).refusal(command)).id, `${user} ${command}`).toBe('CPF3492');
    }
    expect([await ids('FNDSPLF 4711', user), await ids('DSPARCE WORDS(4711)', user)]).toEqual([[], []]);
    expect((await as(user).refusal("RNM '/arcfiles/QGPL' MINE")).text).toMatch(/^Not authorized/);
  }
  expect([await ids('FNDSPLF 4711', 'ALICE'), await ids('DSPARCE', 'ALICE')]).toEqual([[1], [1]]);

  await cl('ARCOUTQ SHUT *ARCFILE ARCFILE(WAIT) ARCMBR(BOARD) DLTSPLE(*YES)');
  expect(await ids('DSPARCE ARCFILE(WAIT) ARCMBR(BOARD)', 'OPER')).toEqual([]);
  await submit();
  for (const command of ['ARCOUTQ QPRINT *ARCFILE MBROPT(*REPLACE)', 'ARCARCFDTA VOL(TAPE)']) {
    expect((await as('OPER').refusal(`${command} ARCFILE(WAIT) ARCMBR(BOARD)`)).text).toMatch(
      /^Not authorized to (replace|move)/,
    );
  }
  for (const command of ['HLDARCE 1 REASON(X)', 'MGRCATE TAPE TAPE', 'PURARCCAT *ALL']) {
    expect((await as('ALICE').refusal(command)).id).toBe('CPF2218');
  }
});

test('online entries are archived when due with their classes, purged from the catalog when due, and never when held', async () => {
  const { cl, as, rows, submit, ids, said, refusal, clock, site, folder, interrupted } = await withTape();
  await cl('CHGSYSVAL QRPRDAYS 0');
  await cl('CRTOUTQ OPEN DSPDTA(*YES)');
  for (const user of ['BOB', 'BUYER READSEC(P)']) await cl(`CRTUSRPRF ${user}`);
  for (const name of ['PO', 'PO', 'PO', 'PO', 'PO', 'OTHER']) {
    const { id } = await submit(`ORDER 7055\n`, { name, outq: 'OPEN' });
    await cl(`PUTOLE ID(${id}) ONLINE(ND ${id === 5 ? 99 : 30}) ARCCAT(NY 2) READSEC(P) USERRMK(Tyres) DLTSPLE(*YES)`);
  }
  await cl('CRTARCSPEC PO FILE(PO)');
  await cl('HLDOLE 3 REASON(CASE)');
  await clock.advance(31 * DAY);

  const command = 'OPTOLE ARCID(PO) VOL(TAPE) DIRPATH(SPOOL_ENTRIES JUNE) TGTDIR(PO)';
  expect((await refusal(command)).text).toBe('Volume TAPE has no folder SPOOL_ENTRIES/JUNE.');
  const online = site.use(OnlineFiles);
  const hold = { reason: 'LATE', by: 'QSECOFR', at: 0 };
  const holdLate = () => online.change(4, { ...online.get(4).keeping, hold }, 'QSECOFR', 'held', '');
  expect(await interrupted(`${command} DIROPT(*CREATE)`, holdLate)).toEqual([
    '1 online entry not archived: under legal hold.',
    '1 archived file not deleted: put under legal hold meanwhile.',
    '3 files archived to SPOOL_ENTRIES/JUNE/PO.zip on TAPE, and 2 deleted.',
  ]);
  expect(await ids('DSPOLE')).toEqual([6, 5, 4, 3]);
  await cl('RBLSCHIDX');
  expect(await rows('DSPOPTE DIRPATH(SPOOL_ENTRIES) WORDS(tyres)')).toMatchObject(
    [4, 2, 1].map((id) => ({ id, keptUntil: '2028-07-16' })),
  );
  expect([await ids('DSPOPTE WORDS(7055)', 'BUYER'), await ids('FNDSPLF 7055', 'BOB')]).toEqual([[4, 2, 1], []]);
  expect(await as('BUYER').rows('DSPSPLF ID(1)')).toHaveLength(1);
  expect((await as('BUYER').refusal('PUTOLE ID(1)')).remedy).toMatch(/^RSTARCE/);
  for (const each of ['DSPSPLF ID(1)', 'RPRSPLF ID(1)', 'DSPSPLF ID(4)']) await as('BOB').refusal(each);
  expect((await refusal(`${command} SELECT(*ALL) TDIROPT(*REPLACE)`)).text).toMatch(/under legal hold/);

  await cl('CRTSRCHSPEC ORDERS DB(*OPTCAT) FILE(PO)');
  expect(await said('CHGSOENT ORDERS ARCPRD(NY) ARCVAL(1) READSEC(Q)')).toEqual(['3 entries changed.']);
  expect(await ids('DSPOPTE', 'BUYER')).toEqual([]);
  await cl('HLDARCE 2 REASON(AUDIT)');
  expect(await said('PUROPTCAT PO')).toEqual(['0 entries purged from the Optical Catalog.']);
  await clock.advance(367 * DAY);
  expect(await said('PURARCCAT PO')).toEqual(['0 entries purged from the Archive Catalog.']);
  expect(await said('PUROPTCAT PO')).toEqual([
    '2 entries kept: under legal hold.',
    '1 entry purged from the Optical Catalog.',
  ]);
  expect([await ids('DSPOPTE'), await ids('FNDSPLF 7055')]).toEqual([
    [4, 2],
    [6, 5, 4, 3, 2],
  ]);

  await cl('RLSARCE SRCHSPEC(ORDERS)');
  await cl('RLSOLE 4');
  await cl('PUROPTCAT *ALL');
  expect(site.db.value('SELECT count(*) FROM saved_files')).toBe(0);
  expect(sets(folder)).toEqual(['SPOOL_ENTRIES/JUNE/PO.zip']);
  await clock.advance(367 * DAY);
  expect(await rows('DSPOPTE TAPE (SPOOL_ENTRIES JUNE) PO')).toMatchObject(
    [4, 2, 1].map((id) => ({ id, isListed: false })),
  );
  expect(await ids('DSPOPTE')).toEqual([]);
});

test('an archive goes from an ARCFILE to a volume, and on to others, and its files follow', async () => {
  const opened = await withTape();
  const { cl, rows, submit, said, refusal, folder, directory } = opened;
  const [copy, last] = [await folderVolume(opened, 'COPY'), await folderVolume(opened, 'LAST')];
  await submit('KEPT\n');
  await cl('OPTOUTQ QPRINT *ARCFILE ARCFILE(WAIT) ARCMBR(MONDAY) DLTSPLE(*YES)');
  await cl('HLDARCE 1 REASON(CASE)');
  expect((await refusal('ARCOUTQ QPRINT TAPE ARCFILE(WAIT)')).text).toMatch(/does not go with a volume/);

  mkdirSync(join(folder, 'EMPTY'));
  await cl('OPTARCFDTA WAIT *FIRST TAPE DIRPATH(EMPTY) TRGTDIR(FIRST) MBROPT(*KEEP)');
  expect(await rows('DSPOPTE')).toMatchObject([{ id: 1, archive: 'EMPTY/FIRST.zip', hold: 'CASE' }]);
  expect(await said('ARCARCFDTA WAIT MONDAY DEV(TAPE)')).toEqual(['1 file moved to archive/BSO00001.zip on TAPE.']);
  expect(filesBelow(join(directory, 'ifs/arcfiles'))).toEqual([]);

  cpSync(folder, copy, { recursive: true });
  flipByte(join(copy, 'EMPTY/FIRST.zip'), IN_FIRST_FILE);
  expect((await refusal('MGRCATE TAPE (LAST COPY)')).text).toBe('1 archive with 1 file migrated. 1 not migrated.');
  expect(await rows('DSPOPTE COPY')).toMatchObject([{ archive: 'archive/BSO00001.zip' }]);
  await cl('MGRCATE (TAPE COPY) LAST NEWDEV(TAP02) OPTION(*MOVE)');
  expect([sets(folder), sets(last)]).toEqual([['archive/BSO00001.zip'], ['EMPTY/FIRST.zip', 'archive/BSO00001.zip']]);
  expect(await rows('DSPSPLF ID(1)')).toMatchObject([{ text: 'KEPT' }]);

  await submit('UNLISTED\n');
  await cl('ARCOUTQ QPRINT TAPE FILELABEL(BARE) ARCPRD(DT) ARCVAL(19900101) DLTSPLE(*YES)');
  expect([await rows('DSPARCE'), await rows('DSPARCE DEV(TAPE) FILELABEL(BARE)')]).toMatchObject([[], [{ id: 2 }]]);
});
