import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Recalls } from '#engine/archive/media/recalls.js';
import { flipByte, folderVolume, saveAll } from '../../../support/save-sets.js';
import { openSite, pagesOfText } from '../../../support/site.js';

const DAY = 86_400_000;
const TAPE = { volume: 'TAPE', path: 'one.zip' };
const actionsOn = async ({ rows }, id) => (await rows(`DSPSPLTRL ID(${id})`)).map(({ action }) => action);
const recalled = ({ site }) => site.db.value('SELECT count(*) FROM recalled_files');

async function withSavedFiles() {
  const opened = await openSite();
  await opened.cl('CHGSYSVAL QRPRDAYS 0');
  const folder = await folderVolume(opened);
  await opened.cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  for (const user of ['ALICE', 'BOB']) await opened.cl(`CRTUSRPRF ${user}`);
  await opened.submit('FIRST\n');
  await opened.submit(pagesOfText(3), { user: 'ALICE', outq: 'PAY', name: 'SLIP' });
  await saveAll(opened, TAPE);
  return { ...opened, folder };
}

test('reading a catalogued file recalls it once, for those who could read it, until it goes unused', async () => {
  const opened = await withSavedFiles();
  const { cl, rows, as, site, clock, directory } = opened;
  await cl('DLTSPLF *SELECT SELECT(*ALL)');
  const seen = [];
  site.use(Recalls).record(({ entry, by }) => seen.push([entry.file.id, by]));

  for (const command of ['DSPSPLF ID(2)', 'RPRSPLF ID(2) OUTQ(QPRINT)']) {
    expect((await as('BOB').refusal(command)).id).toBe('CPF3492');
  }
  expect(seen).toEqual([]);
  expect(site.use(Recalls).lastUse(2)).toBeUndefined();

  const [one, other] = await Promise.all([as('ALICE').rows('DSPSPLF ID(2)'), rows('DSPSPLF ID(2)')]);
  expect(one.map(({ text }) => text)).toEqual(['PAGE 1 LINE 1', 'PAGE 2 LINE 1', 'PAGE 3 LINE 1']);
  expect(other).toEqual(one);
  expect(seen).toEqual([[2, 'ALICE']]);

  await clock.advance(2 * DAY);
  await cl("CPYSPLF ID(2) TOFILE(*TOSTMF) TOSTMF('/a.txt')");
  expect(readFileSync(join(directory, 'ifs/a.txt'), 'utf8')).toBe(pagesOfText(3));
  expect(site.use(Recalls).lastUse(2)).toBe(clock.now());
  expect(await actionsOn(opened, 2)).toEqual(expect.arrayContaining(['denied', 'recalled', 'viewed', 'copied']));

  await clock.advance(2 * DAY);
  const soon = await opened.reopen();
  expect(recalled(soon)).toBe(1);
  await clock.advance(2 * DAY);
  const later = await soon.reopen();
  expect(recalled(later)).toBe(0);
  await later.cl('RPRSPLF ID(2) PAGERANGE(2 2)');
  expect(await later.rows('DSPSPLF ID(3)')).toEqual([{ page: 1, line: 1, text: 'PAGE 2 LINE 1' }]);
});

test('damage to one file leaves the others, and a second copy stands in for a bad or absent one', async () => {
  const opened = await withSavedFiles();
  const { cl, rows, refusal, site, folder } = opened;
  const spare = await folderVolume(opened, 'SPARE');
  await saveAll(opened, { ...TAPE, volume: 'SPARE' });
  await cl('DLTSPLF *SELECT SELECT(*ALL)');
  const { entry } = JSON.parse(site.db.value('SELECT data FROM saved_files WHERE file_id = 2'));
  const path = join(spare, 'one.zip');
  const bytes = readFileSync(path);
  const name = bytes.indexOf(entry);
  flipByte(path, name + entry.length + bytes.readUInt16LE(name - 2) + 4);
  renameSync(join(folder, 'one.zip'), join(folder, 'away'));

  expect((await refusal('DSPSPLF ID(2)')).text).toMatch(/one.zip on SPARE is damaged/);
  expect(recalled(opened)).toBe(0);
  expect(await rows('DSPSPLF ID(1)')).toMatchObject([{ text: 'FIRST' }]);

  renameSync(join(folder, 'away'), join(folder, 'one.zip'));
  const { messages, rows: lines } = await cl('DSPSPLF ID(2)');
  expect(lines).toHaveLength(3);
  expect(messages).toMatchObject([{ id: 'GBR3602' }]);
});

test('an older save does not get round the queue that a file was moved to', async () => {
  const { cl, as, submit, ...opened } = await withSavedFiles();
  await cl('CRTOUTQ OPEN DSPDTA(*YES)');
  await submit('SECRET\n', { outq: 'OPEN' });
  await saveAll(opened, { ...TAPE, path: 'two.zip' });
  await cl('CHGSPLFA ID(3) OUTQ(PAY)');
  expect((await as('BOB').refusal('DSPSPLF ID(3)')).id).toBe('CPF3492');
  await cl('DLTSPLF ID(3)');
  expect((await as('BOB').refusal('DSPSPLF ID(3)')).id).toBe('CPF3492');
});
