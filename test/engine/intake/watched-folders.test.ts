import { appendFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StreamFiles } from '#engine/files/stream-files.js';
import { FolderWatcher } from '#engine/intake/folders/folder-watcher.js';
import { temporaryFolder } from '../../support/files.js';
import { openSite } from '../../support/site.js';
import { allContents, allFiles, operatorMessages } from '../../support/ways-in.js';

const nextScan = (site) => new Promise((resolve) => site.use(FolderWatcher).scanned.listen(resolve));

/** Lets that many seconds pass, after the watcher has seen things as they are. */
async function wait({ site, clock }, seconds) {
  for (const step of [1, seconds]) {
    const scanned = nextScan(site);
    clock.advance(step * 1000);
    await scanned;
  }
}

async function watching(parameters = '') {
  const host = temporaryFolder();
  const opened = await openSite({ serve: true });
  await opened.cl(`ADDMFS DROP HOSTPATH('${host}') MNTOVRDIR('/in')`);
  await Promise.all([nextScan(opened.site), opened.cl(`CRTWCHFLR IN PATH('/in') OUTQ(QPRINT) ${parameters}`)]);
  return { ...opened, host, put: (name, text) => appendFileSync(join(host, name), text) };
}

test('a file is taken once it has stopped changing, and unfinished or linked ones never', async () => {
  const opened = await watching('USER(ERP)');
  const { site, host, put } = opened;
  for (const name of ['june.txt', 'july.txt.part', '.hidden']) put(name, 'ONE ');
  writeFileSync(join(host, 'empty'), '');
  symlinkSync(join(host, '.hidden'), join(host, 'link.txt'));
  await wait(opened, 8);
  put('june.txt', 'TWO');
  await wait(opened, 8);
  expect(allFiles(site)).toEqual([]);
  await wait(opened, 2);
  expect(allFiles(site)).toMatchObject([{ name: 'JUNE', owner: 'ERP' }]);
  expect(await allContents(site)).toEqual(['ONE TWO']);
  expect(readdirSync(host).sort()).toEqual(['.hidden', 'empty', 'july.txt.part', 'link.txt']);
});

test('with a marker and a pattern, only what is vouched for is taken', async () => {
  const opened = await watching("MARKER('.ok') PATTERN('*.txt')");
  for (const name of ['a.TXT', 'a.TXT.ok', 'b.txt', 'c.pdf', 'c.pdf.ok']) opened.put(name, name);
  await wait(opened, 100);
  expect(await allContents(opened.site)).toEqual(['a.TXT']);
  expect(readdirSync(opened.host).sort()).toEqual(['b.txt', 'c.pdf', 'c.pdf.ok']);
});

test('a file that was spooled and not removed is not spooled again after a restart', async () => {
  const opened = await watching();
  opened.site.use(StreamFiles).remove = () => {
    throw new Error('read-only');
  };
  opened.put('a.txt', 'ONCE');
  await wait(opened, 10);
  expect(operatorMessages(opened.site)).toMatchObject([{ id: 'GBR2831' }]);
  const again = await opened.reopen();
  await expect.poll(() => again.clock.advance(10_000) ?? readdirSync(opened.host)).toEqual([]);
  expect(await allContents(again.site)).toEqual(['ONCE']);
});

test('a refused file waits in its folder, with one message, and keeps the owner that it had', async () => {
  const opened = await watching();
  const { site, cl, as } = opened;
  await cl('CHGOUTQ QPRINT ACCEPT(*NO)');
  await site.use(StreamFiles).write('/in/a.txt', [Buffer.from('A')], { owner: 'ALICE', replace: false });
  await wait(opened, 10);
  await wait(opened, 60);
  expect(operatorMessages(site)).toMatchObject([{ id: 'GBR2810' }]);
  await cl('CHGOUTQ QPRINT ACCEPT(*YES)');
  await wait(opened, 60);
  expect(allFiles(site)).toMatchObject([{ owner: 'ALICE' }]);
  await cl('CRTUSRPRF NET SPCAUT(*IOSYSCFG)');
  expect((await as('NET').refusal("CRTWCHFLR GRAB PATH('/printed') OUTQ(QPRINT)")).id).toBe('CPF2218');
});

test('a backup that is saved into a watched folder does not reach its queue', async () => {
  const opened = await watching();
  await opened.cl('CRTUSRPRF OLGA USRCLS(*SYSOPR)');
  await opened.cl('CHGMFS DROP DTAAUT(*RW)');
  await opened.as('OLGA', 'ssh').cl("SAVLIB QGPL DEV('/in/backup.txt')");
  opened.put('june.txt', 'JUNE');
  await wait(opened, 10);
  expect(allFiles(opened.site)).toMatchObject([{ name: 'JUNE' }]);
});
