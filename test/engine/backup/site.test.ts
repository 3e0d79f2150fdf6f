import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { restoreSite } from '#engine/backup/restore/site.js';
import { save } from '#engine/backup/save.js';
import { WHOLE_SITE } from '#engine/backup/scope.js';
import { TABLES, tablesIn } from '#engine/backup/tables.js';
import { finishReplacement } from '#engine/core/store/replacement.js';
import { temporaryFolder } from '../../support/files.js';
import { openSite, pagesOfText } from '../../support/site.js';
import { siteWithTape, stateOf } from './support.js';

const at = (path) => ({ volume: 'TAPE', path });

test('every table is declared as saved or as not saved', async () => {
  const { site } = await openSite();
  expect(
    tablesIn(site.db).filter((table) => !(table in TABLES)),
    'add these to engine/backup/tables.ts',
  ).toEqual([]);
  expect(Object.keys(TABLES).filter((table) => !tablesIn(site.db).includes(table))).toEqual([]);
});

test('a full save and its incrementals give exactly the last state, whatever happens during a save', async () => {
  const old = await siteWithTape();
  const { session, submit, all, site, write } = old;
  await all('CRTLIB PAY', 'CRTUSRPRF ANN PASSWORD(secret1)', 'CRTOUTQ PAY/SLIPS DSPDTA(*OWNER)', 'CRTOUTQ GONE');
  await all('GRTOBJAUT PAY/SLIPS *OUTQ ANN *CHANGE', 'HLDOUTQ PAY/SLIPS', 'CHGSYSVAL QSYSNAME LEEDS');
  await all('CRTADRL STAFF', "ADDADRLE STAFF EMAIL('a@example.com')", 'CRTFTPHOST H ADDRESS(h) PASSWORD(hunter2)');
  const big = await submit(pagesOfText(400, 20), { outq: 'PAY/SLIPS' });
  const [binned, cleared] = [await submit('BINNED\n'), await submit('CLEARED\n')];
  await write('/out/a.txt', 'one');
  await write('/out/gone.txt', 'gone');
  mkdirSync(join(old.directory, 'afp-resources'));
  writeFileSync(join(old.directory, 'afp-resources/O1LOGO'), 'logo');
  const request = { parts: WHOLE_SITE, password: 'pass word' };
  const full = await save(session, { ...request, location: at('full.zip') });

  await all(
    `DLTSPLF ID(${cleared.id})`,
    'CLRRPRBIN',
    `DLTSPLF ID(${binned.id})`,
    'DLTOUTQ GONE',
    "RMVLNK '/out/gone.txt'",
  );
  await submit('SECOND\n');
  const first = await save(session, { ...request, location: at('1.zip'), base: full });
  expect(first.files).toBe(1);

  await write('/out/a.txt', 'two');
  const last = await submit('LAST\n');
  await all(`CHGSPLFA ID(${big.id}) USRDTA(LATER)`);
  const expected = stateOf(site);
  let meddling: Promise<unknown> | undefined;
  const progress = () => {
    meddling ??= all(`DLTSPLF ID(${last.id})`, 'CLRRPRBIN', 'DLTADRL STAFF').then(() => write('/out/a.txt', 'three'));
  };
  await save(session, { ...request, location: at('2.zip'), base: first, progress });
  await meddling;

  const fresh = await siteWithTape(old.tape);
  const attempt = (changes = {}) =>
    restoreSite(fresh.session, { location: at('2.zip'), password: 'pass word', ...changes }).catch(
      (error) => error.escape ?? error,
    );
  expect((await attempt({ password: 'other' })).text).toMatch(/password .* is wrong/);
  renameSync(join(old.tape, '1.zip'), join(old.tape, 'aside'));
  expect((await attempt()).text).toBe('An earlier save is missing: 1.zip on TAPE.');
  renameSync(join(old.tape, 'aside'), join(old.tape, '1.zip'));
  expect(readdirSync(fresh.directory).filter((name) => name.startsWith('restor'))).toEqual([]);

  expect(await attempt()).toMatchObject({ sets: 3, spooledFiles: 3, streamFiles: 1, warnings: [] });
  expect((await fresh.refusal('CRTOUTQ LOST')).id).toBe('GBR3820');
  const restored = await fresh.reopen();
  expect(stateOf(restored.site)).toEqual(expected);
  expect(readFileSync(fresh.ifs('out/a.txt'), 'utf8')).toBe('two');
  expect(existsSync(fresh.ifs('out/gone.txt'))).toBe(false);
  for (const name of ['secrets.key', 'afp-resources/O1LOGO']) {
    expect(readFileSync(join(fresh.directory, name))).toEqual(readFileSync(join(old.directory, name)));
  }
  expect((await restored.rows('WRKSAVSET')).map(({ path }) => path)).toEqual(['2.zip', '1.zip', 'full.zip']);
  expect((await restored.submit()).id).toBeGreaterThan(last.id);
  expect((await restoreSite(restored.session, { location: at('2.zip') }).catch((error) => error.escape)).id).toBe(
    'GBR3822',
  );
}, 60_000);

test('a restored site moves in whole, wherever a crash stopped that', () => {
  const stages = [
    {
      'greenbar.db': 'old',
      'greenbar.db-wal': 'old',
      'restored/greenbar.db': 'new',
      'restored/ifs/a': 'new',
      'ifs/b': 'old',
    },
    { 'replaced/greenbar.db': 'old', 'greenbar.db-wal': 'old', 'restored/greenbar.db': 'new', 'restored/ifs/a': 'new' },
    { 'replaced/greenbar.db': 'old', 'greenbar.db': 'new', 'restored.moving/ifs/a': 'new' },
  ];
  for (const files of stages) {
    const folder = temporaryFolder();
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(join(folder, path, '..'), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    finishReplacement(folder);
    expect(readFileSync(join(folder, 'replaced/greenbar.db'), 'utf8')).toBe('old');
    rmSync(join(folder, 'replaced'), { recursive: true });
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['greenbar.db', 'ifs', 'ifs/a']);
    expect(readFileSync(join(folder, 'greenbar.db'), 'utf8')).toBe('new');
  }
});
