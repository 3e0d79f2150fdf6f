import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Catalog } from '#engine/archive/sets/catalog.js';
import { filesBelow, flipByte, folderVolume, saveAll } from '../../../support/save-sets.js';
import { openSite } from '../../../support/site.js';

test('the catalog is rebuilt at a new site, with ids of its own, and says what it could not read', async () => {
  const [old, fresh] = [await openSite(), await openSite()];
  const folder = await folderVolume(old);
  await old.submit('PAY\n', { name: 'PAY' });
  await saveAll(old, { volume: 'TAPE', path: 'a.zip' });
  await saveAll(old, { volume: 'TAPE', path: 'deep/b.zip' }, { password: 'Other' });
  writeFileSync(join(folder, 'cut.zip'), 'PK');

  await fresh.submit();
  await fresh.cl(`CRTVOL TAPE URI('file://${folder}')`);
  expect((await fresh.refusal('RBLDCAT TAPE')).text).toMatch(/^1 save set .* 2 could not be read/);
  rmSync(join(folder, 'cut.zip'));
  await fresh.cl("RBLDCAT TAPE PASSWORD('Other')");
  expect(
    fresh.site
      .use(Catalog)
      .files('TRUE')
      .map(({ file }) => file.id),
  ).toEqual([2, 2]);
  expect((await fresh.submit()).id).toBe(3);
  expect((await fresh.refusal('DLTVOL TAPE')).id).toBe('GBR3338');

  await fresh.cl('VFYSAVSET 1');
  flipByte(join(folder, 'a.zip'), 400);
  expect((await fresh.refusal('VFYSAVSET 1')).id).toBe('GBR3310');
  copyFileSync(join(folder, 'deep/b.zip'), join(folder, 'a.zip'));
  expect((await fresh.refusal("VFYSAVSET 1 PASSWORD('Other')")).text).toContain('another set');
  rmSync(join(folder, 'a.zip'));
  await fresh.cl("RBLDCAT TAPE MISSING(*REMOVE) PASSWORD('Other')");
  await fresh.cl('DLTSAVSET 2');
  await fresh.cl('DLTVOL TAPE');
  expect(filesBelow(folder)).toEqual(['greenbar-volume.txt']);
});

test('only administrators say where a volume is, and only with keywords that mean something there', async () => {
  const opened = await openSite();
  await opened.cl('CRTUSRPRF OP USRCLS(*SYSOPR)');
  const refused = async (source, by = opened) => (await by.refusal(source)).text;
  expect(await refused("CRTVOL A URI('s3://b') USER(x)", opened.as('OP'))).toContain('Not authorized');
  expect(await refused("CRTVOL A URI('/srv')", opened.as('QSECOFR', 'ssh'))).toContain('local administrator');
  expect(await refused(`CRTVOL A URI('${opened.directory}/ifs')`)).toContain('overlaps the data directory');
  expect(await refused("CRTVOL A URI('/srv/tape') REGION(x)")).toContain('no meaning for a folder');
  expect(await refused("CRTVOL A URI('sftp://me:secret@host/a')")).toContain('go in USER and PASSWORD');
  expect(await refused("CRTVOL A URI('tape')")).toContain('must start with');
});

test('an encrypted site says when it has written a set that is not', async () => {
  const opened = await openSite();
  await folderVolume(opened, 'PLAIN');
  await folderVolume(opened, 'LOCKED', "SETPWD('Correct horse')");
  await opened.submit();
  const warns = async (volume) =>
    (await opened.cl(`ARCOUTQ QPRINT DEV(${volume})`)).messages.some(({ id }) => id === 'GBR3340');
  expect(await warns('PLAIN')).toBe(false);
  await opened.cl('CHGDSKENC *YES');
  expect([await warns('PLAIN'), await warns('LOCKED')]).toEqual([true, false]);
});
