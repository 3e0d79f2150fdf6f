import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checks } from '#engine/core/checks.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { damageChunk } from '../../support/damage.js';
import { collect, temporaryFolder } from '../../support/files.js';
import { saveAll } from '../../support/save-sets.js';
import { openSite, pagesOfText } from '../../support/site.js';
import { allFiles, contentOf } from '../../support/ways-in.js';

async function findings(gb, options = '') {
  await gb.cl(`RCTSPORQ ${options}`).catch((error) => expect(error.escape.id).toBe('GBR3522'));
  return (await gb.rows('DSPSPORQ')).map(({ state, object, problem }) => `${state} ${object}: ${problem}`);
}

test.for(['*NO', '*YES'])(
  'each kind of damage is named, and what is derived is rebuilt (encrypted: %s)',
  async (isOn) => {
    const gb = await openSite();
    const { db } = gb.site;
    await gb.cl(`CHGDSKENC ${isOn}`);
    const names = ['FLIPPED', 'CUT', 'SHIFTED', 'GARBLED', 'GAP', 'MISCOUNT', 'LOST', 'BINNED', 'LONG'];
    for (const name of names) await gb.submit(pagesOfText(name === 'CUT' ? 5000 : 5), { name, user: 'ANN' });
    await gb.cl("CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/copy.txt')");
    await gb.cl('EMLSPLE ID(3) TO(clerk@example.com)');
    const pagesOf = (files) => Promise.all(files.map(({ span }) => collect(storedPages(db, { ...span, first: 3 }))));
    const mendable = allFiles(gb.site).slice(2, 6);
    const pages = await pagesOf(mendable);
    expect(await findings(gb)).toEqual([]);

    damageChunk(gb.site, 1);
    damageChunk(gb.site, 8);
    await gb.cl('DLTSPLF ID(8)');
    db.script(`DELETE FROM chunks WHERE content_id = 2 AND offset > 0;
    UPDATE page_index SET offset = offset + 1 WHERE reading_id = 3 AND page = 3;
    UPDATE page_index SET state = x'0102' WHERE reading_id = 4 AND page = 3;
    DELETE FROM page_index WHERE reading_id = 5 AND page = 3;
    UPDATE readings SET holders = 0 WHERE id = 6;
    DELETE FROM readings WHERE id = 7;
    UPDATE spooled_files SET pages = 6 WHERE id = 9;
    UPDATE queue_states SET files = 2 WHERE name = 'QPRINT';
    DELETE FROM queue_states WHERE name = 'QPRINT2';
    UPDATE mail_messages SET content = 'cut sh'`);
    rmSync(join(gb.directory, 'ifs/copy.txt'));
    await expect(pagesOf([mendable[2]])).rejects.toThrow('page index');

    const lasting = [
      'File 1 FLIPPED of ANN on QGPL/QPRINT: The stored data is damaged at offset 0.',
      'File 2 CUT of ANN on QGPL/QPRINT: The stored data is damaged at offset 65536.',
      'File 7 LOST of ANN on QGPL/QPRINT: Its data is missing.',
      'File 8 BINNED of ANN in the reprint bin: The stored data is damaged at offset 0.',
      'File 9 LONG of ANN on QGPL/QPRINT: It should reach to page 6, and its data has 5 pages.',
      'Mail 1: Its text is damaged.',
    ].map((text) => `DAMAGED ${text}`);
    const derived = [
      'File 3 SHIFTED of ANN on QGPL/QPRINT: Its page index does not match its data.',
      'File 4 GARBLED of ANN on QGPL/QPRINT: Its page index does not match its data.',
      'File 5 GAP of ANN on QGPL/QPRINT: Its page index does not match its data.',
      'File 6 MISCOUNT of ANN on QGPL/QPRINT: Its data is used 1 time, and was counted as used 0 times.',
      'Output queue QGPL/QPRINT2: It holds 0 files, and its count was missing.',
      'Output queue QGPL/QPRINT: It holds 8 files, and its count was 2.',
      'Stream file /copy.txt: It has a recorded owner, and is not on the disk.',
    ];
    const all = (state) => [...lasting, ...derived.map((text) => `${state} ${text}`)].sort();
    expect((await findings(gb, '*STORE REPAIR(*NO)')).sort()).toEqual(all('DAMAGED'));
    expect((await findings(gb, '*STORE')).sort()).toEqual(all('REPAIRED'));
    expect((await findings(gb, '*STORE')).sort()).toEqual(lasting);
    expect(await pagesOf(mendable)).toEqual(pages);
    expect(await gb.rows('DSPHEALTH')).toContainEqual({
      text: '6 faults in the store',
      level: 'alert',
      command: 'DSPSPORQ',
    });
    expect(JSON.stringify(await gb.rows('WHYSPLF ID(1)'))).toMatch('RCTSPORQ found the file damaged');

    for (const id of [1, 2, 7, 9]) await gb.cl(`DLTSPLF ID(${id})`);
    await gb.cl('CLRRPRBIN');
    await gb.cl('DLTSNTML 1');
    expect(await findings(gb)).toEqual([]);
  },
);

test('bytes that change in the database file are found, and a damaged index of it is rebuilt', async () => {
  let gb = await openSite();
  await gb.submit('KEPT', { user: 'ANNABEL' });
  const path = join(gb.directory, 'greenbar.db');
  async function overwrite(name, change) {
    const page = gb.site.db.value('SELECT rootpage FROM sqlite_schema WHERE name = ?', name);
    const size = gb.site.db.value('PRAGMA page_size');
    await gb.close();
    const bytes = readFileSync(path);
    change(bytes.subarray((page - 1) * size, page * size));
    writeFileSync(path, bytes);
    gb = await gb.reopen();
  }

  gb.site.db.run('UPDATE readings SET holders = 0');
  await overwrite('files_by_owner', (page) => page.write('X', page.indexOf('ANNABEL')));
  expect(await gb.rows('WRKSPLF ANNABEL')).toEqual([]);
  expect(await findings(gb)).toContain('REPAIRED Database: SQLite reports: row 1 missing from index files_by_owner.');
  expect(await gb.rows('WRKSPLF ANNABEL')).toHaveLength(1);
  expect(String(await contentOf(gb.site, 1))).toBe('KEPT');

  await overwrite('chunks', (page) => page.fill(0xff));
  const found = (await findings(gb)).join('\n');
  expect(found).toMatch('DAMAGED Database: SQLite reports');
  expect(found).toMatch(/DAMAGED File 1 \w+ of ANNABEL.*damaged/);
});

test('files that come and go meanwhile are no fault, a check that breaks is one, and it needs *ALLOBJ', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('CHGOUTQ QPRINT RPRBIN(*NO)');
  let isChecking = true;
  const checked = findings(gb).finally(() => {
    isChecking = false;
  });
  for (let { id } = await gb.submit(); isChecking; id++) {
    await gb.submit(pagesOfText(50));
    await gb.cl(`DLTSPLF ID(${id})`);
  }
  expect(await checked).toEqual([]);

  gb.site.use(Checks).add({ part: '*INDEX', name: 'Broken', run: () => readFileSync(join(gb.directory, 'absent')) });
  expect(await findings(gb, '*INDEX')).toEqual([expect.stringMatching(/^DAMAGED Broken: The check could not finish/)]);
  await gb.cl('CRTUSRPRF OPER SPCAUT(*JOBCTL)');
  for (const name of ['RCTSPORQ', 'DSPSPORQ'])
    expect((await gb.as('OPER').refusal(name)).text).toMatch('Not authorized');
});

test('the catalog is mended from the manifests, and a set that is damaged or gone is named', async () => {
  const gb = await openSite();
  const { db } = gb.site;
  const folder = temporaryFolder();
  await gb.cl(`CRTVOL TAPE URI('${folder}')`);
  await gb.submit(randomBytes(100_000), { name: 'PAY', user: 'ANN', hints: { format: 'raw' } });
  await gb.submit('B', { name: 'BILL', user: 'BOB' });
  for (const path of ['a.zip', 'b.zip', 'c.zip']) await saveAll(gb, { volume: 'TAPE', path });
  expect(await findings(gb, '*CATALOG READSETS(*YES)')).toEqual([]);

  const entries = () => db.all('SELECT name, data, details FROM saved_files WHERE set_id = 1 ORDER BY name');
  db.run(`UPDATE saved_files SET details = '{"changed":1}' WHERE set_id = 1 AND name = 'PAY'`);
  const before = entries();
  db.run("UPDATE saved_files SET data = '{}' WHERE set_id = 1 AND name = 'PAY'");
  db.run("DELETE FROM saved_files WHERE set_id = 1 AND name = 'BILL'");
  const bytes = readFileSync(join(folder, 'b.zip'));
  bytes[50_000] ^= 1;
  writeFileSync(join(folder, 'b.zip'), bytes);
  rmSync(join(folder, 'c.zip'));

  expect(await findings(gb, '*CATALOG REPAIR(*NO)')).toEqual([
    'DAMAGED Save set 1, a.zip on TAPE: The catalog does not match its manifest.',
    'DAMAGED Save set 3, c.zip on TAPE: Save set c.zip on TAPE not found.',
  ]);
  expect(await findings(gb, '*CATALOG READSETS(*YES)')).toEqual([
    expect.stringMatching(/^DAMAGED Save set 2, b.zip on TAPE: .* is damaged/),
    'DAMAGED File 1 PAY of ANN in save set 2: Its save set is damaged.',
    'DAMAGED File 2 BILL of BOB in save set 2: Its save set is damaged.',
    expect.stringMatching(/^DAMAGED Save set 3/),
    expect.stringMatching(/^REPAIRED Save set 1/),
  ]);
  expect(entries()).toEqual(before);
});

test('a damaged search index is found and built again', async () => {
  let gb = await openSite();
  await gb.submit(`${pagesOfText(300)}\fAARDVARK\n`);
  await gb.cl('RBLSCHIDX');
  await gb.close();
  const path = join(gb.directory, 'search.db');
  writeFileSync(path, readFileSync(path).fill(0xff, 8192));
  gb = await gb.reopen();
  expect(await findings(gb, '*INDEX REPAIR(*NO)')).toEqual([expect.stringMatching(/^DAMAGED/)]);
  expect(await findings(gb, '*INDEX')).toEqual([expect.stringMatching(/^REPAIRED/)]);
  expect(await findings(gb)).toEqual([]);
  expect(await gb.rows('FNDSPLF aardvark')).toMatchObject([{ page: 301 }]);
});
