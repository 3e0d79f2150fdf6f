import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Catalog } from '#engine/archive/sets/catalog.js';
import { RestoreAuthority } from '#engine/archive/sets/restore-files.js';
import { SaveSets } from '#engine/archive/sets/save-sets.js';
import { zipped } from '#engine/core/zip.js';
import { Queues } from '#engine/spool/queues.js';
import { Spool } from '#engine/spool/spool.js';
import { spanOf } from '#engine/spool/spooled-file.js';
import { collect } from '../../../support/files.js';
import {
  allFiles,
  everythingIn,
  filesBelow,
  flipByte,
  folderVolume,
  restoreAll,
  saveAll,
} from '../../../support/save-sets.js';
import { openSite, pagesOfText } from '../../../support/site.js';

const SET = { volume: 'TAPE', path: 'june/a.zip' };
const failureOf = (work) =>
  work.then(
    () => expect.unreachable(),
    (error) => error.escape ?? Promise.reject(error),
  );
const contentsIn = ({ site }) => site.db.value('SELECT count(*) FROM contents');

async function filledSite(more = '') {
  const opened = await openSite();
  const folder = await folderVolume(opened, 'TAPE', more);
  await opened.submit(pagesOfText(3), { name: 'PAY', user: 'ALICE', usrdta: 'JUNE', formtype: 'SLIP', hold: true });
  await opened.submit(pagesOfText(900, 20), { name: 'BIG', user: 'BOB', save: true });
  await opened.submit(randomBytes(3000), { name: 'RAW', from: 'raw' });
  return { ...opened, folder };
}

test('a restore into a new data directory gives back every byte and attribute, and makes no duplicate', async () => {
  const old = await filledSite();
  const set = await saveAll(old, SET, { hasPdfCopies: true });
  expect(set).toMatchObject({ ...SET, files: 3, objects: 0, isEncrypted: false });

  const fresh = await openSite();
  await fresh.cl(`CRTVOL TAPE URI('${old.folder}')`);
  // Its job has the number and the name of a saved one, and the file has the same number in it.
  await fresh.submit('OTHER\n', { name: 'MINE', user: 'ALICE' });
  expect(await restoreAll(fresh, SET)).toHaveLength(3);
  expect((await everythingIn(fresh)).slice(1)).toEqual(await everythingIn(old));

  expect(await restoreAll(fresh, SET)).toEqual([]);
  await expect.poll(() => contentsIn(fresh)).toBe(4);
  expect(await restoreAll(fresh, SET, { allowsDuplicate: true })).toHaveLength(3);

  const { items } = await fresh.site.use(SaveSets).open(SET).contents();
  expect(items.map(({ pdf }) => pdf?.entry)).toEqual(['pdf/1-PAY.pdf', 'pdf/2-BIG.pdf', undefined]);
});

test('files that are deleted in mid-save are saved, and come back with their ids and sharing their bytes', async () => {
  const opened = await filledSite();
  await opened.cl('CHGSYSVAL QRPRDAYS 0');
  const [pay] = allFiles(opened);
  opened.site.use(Spool).create({ name: 'PART', owner: 'CAROL', queue: pay.queue }, spanOf(pay, 2, 2), pay.size);
  const saving = saveAll(opened, SET);
  await opened.cl('CLROUTQ QPRINT');
  await saving;
  await expect.poll(() => contentsIn(opened)).toBe(0);

  expect((await restoreAll(opened, SET)).map(({ id }) => id)).toEqual([1, 2, 3, 4]);
  expect(contentsIn(opened)).toBe(3);
  expect([...(await collect((await opened.cl('DSPSPLF ID(4)')).view.text()))].join('')).toBe('PAGE 2 LINE 1\n');
  expect((await opened.rows('DSPSPLTRL ID(1)')).map(({ action }) => action)).toContain('restored');
  await opened.cl('DLTSPLF ID(1)');
});

test('a flipped byte, a cut, a newer format and a wrong password are refused, and change nothing', async () => {
  const opened = await filledSite("SETPWD('Correct horse')");
  const { size, isEncrypted } = await saveAll(opened, SET);
  const path = join(opened.folder, SET.path);
  const whole = readFileSync(path);
  expect(isEncrypted).toBe(true);
  expect(whole.includes('PAY')).toBe(false);
  await opened.cl('CHGSYSVAL QRPRDAYS 0');
  await opened.cl('CLROUTQ QPRINT');

  expect((await failureOf(restoreAll(opened, SET, { password: 'wrong' }))).id).toBe('GBR3315');
  flipByte(path, size >> 1);
  expect((await failureOf(restoreAll(opened, SET))).id).toBe('GBR3310');
  writeFileSync(path, whole.subarray(0, size - 200));
  expect((await failureOf(restoreAll(opened, SET))).id).toBe('GBR3310');
  const newer = [Buffer.from('{"format":"greenbar-save-set","version":99,"items":[\n]}\n')];
  writeFileSync(path, Buffer.concat(await collect(zipped([{ name: 'manifest.json', bytes: newer }]))));
  expect((await failureOf(restoreAll(opened, SET))).id).toBe('GBR3312');
  expect(allFiles(opened)).toEqual([]);
  await expect.poll(() => contentsIn(opened)).toBe(0);
});

test('a save that fails leaves no set, and the one that it was to replace', async () => {
  const opened = await filledSite();
  const first = await saveAll(opened, SET);
  const before = readFileSync(join(opened.folder, SET.path));
  expect((await failureOf(saveAll(opened, SET))).id).toBe('GBR3302');
  const items = [
    { kind: 'object', type: '*STMF', library: '', name: '/a', owner: 'X', source: { hostPath: '/no/such' } },
  ];
  expect((await failureOf(saveAll(opened, SET, { replace: true, items }))).id).toBe('GBR3313');
  expect((await failureOf(saveAll(opened, { ...SET, path: '../out.zip' }))).id).toBe('GBR3301');
  expect(filesBelow(opened.folder)).toEqual(['greenbar-volume.txt', SET.path]);
  expect(readFileSync(join(opened.folder, SET.path)).equals(before)).toBe(true);

  const second = await saveAll(opened, SET, { replace: true });
  expect(opened.site.use(Catalog).sets()).toEqual([second]);
  expect(second.uuid).not.toBe(first.uuid);

  rmSync(join(opened.folder, 'greenbar-volume.txt'));
  expect((await failureOf(saveAll(opened, { ...SET, path: 'b.zip' }))).id).toBe('GBR3316');
  renameSync(opened.folder, `${opened.folder}-away`);
  expect((await failureOf(saveAll(opened, { ...SET, path: 'b.zip' }))).id).toBe('GBR3304');
  renameSync(`${opened.folder}-away`, opened.folder);
});

test('a set moves from a stream file to a volume, and its entries follow it', async () => {
  const opened = await filledSite();
  await opened.cl('CRTUSRPRF ALICE');
  const set = await saveAll(opened, { volume: '*STMF', path: '/saves/a.zip' });
  expect((await opened.as('ALICE').refusal("RMVLNK '/saves/a.zip'")).id).toBe('CPFA09C');
  const entries = opened.site.use(Catalog).files('TRUE');
  expect(await opened.site.use(SaveSets).move(set, SET)).toEqual({ ...set, ...SET });
  expect(opened.site.use(Catalog).files('TRUE')).toEqual(entries);
  expect(filesBelow(join(opened.directory, 'ifs'))).toEqual([]);
});

test('a restricted file goes to a more open queue only if someone who may read it names that queue', async () => {
  const opened = await openSite();
  await folderVolume(opened);
  for (const source of ['CRTUSRPRF OP USRCLS(*SYSOPR)', 'CRTUSRPRF BOB', 'CRTOUTQ PAYROLL DSPDTA(*OWNER)'])
    await opened.cl(source);
  await opened.submit('PAY\n', { outq: 'PAYROLL', user: 'ALICE' });
  await saveAll(opened, SET);
  const [item] = opened.site.use(Catalog).files('TRUE');
  const attempt = (user, name, isNamed) => () => {
    const queue = opened.site.use(Queues).require({ library: 'QGPL', name });
    new RestoreAuthority({ site: opened.site, user }).require(item, queue, isNamed);
  };
  expect(attempt('OP', 'PAYROLL', false)).not.toThrow();
  expect(attempt('BOB', 'PAYROLL', false)).toThrow(/Not authorized/);
  expect(attempt('OP', 'QPRINT', true)).toThrow(/Not authorized/);
  expect(attempt('QSECOFR', 'QPRINT', true)).not.toThrow();
  await opened.cl('CHGOUTQ PAYROLL DSPDTA(*YES)');
  expect(attempt('QSECOFR', 'PAYROLL', false)).toThrow(/more open/);
  expect(attempt('OP', 'PAYROLL', true)).toThrow(/more open/);
});
