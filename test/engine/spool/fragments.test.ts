import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Fragments } from '#engine/spool/fragments.js';
import { fillSite } from '../../support/many-files.mjs';
import { openSite } from '../../support/site.js';
import { planOf, statementsOf } from '../../support/work-done.js';

const COUNT = 2000;
const endOf = ({ site }) => site.db.value('SELECT id FROM fragments_end');

async function filtered({ cl }, filters) {
  const { view } = await cl('WRKSPLF *ALL');
  return view.read({ filters, limit: 1000 }).map(({ row }) => row.id);
}

async function fullSite() {
  const opened = await openSite();
  await fillSite(opened.site, COUNT);
  return opened;
}

test('the middle of a value that no two files share is found without reading them all', async () => {
  const gb = await fullSite();
  const { view } = await gb.cl('WRKSPLF *ALL');
  const statements = await statementsOf(() => {
    const rows = view.read({ filters: { userData: '0777' }, limit: 13 });
    expect(rows.map(({ row }) => row.id)).toEqual([777]);
  });
  // The samples from either end of the table are 200 rows each.
  const steps = statements
    .filter(({ sql }) => !/ORDER BY id (ASC|DESC) LIMIT 200\)/.test(sql))
    .flatMap(planOf)
    .join('\n');
  expect(steps).toMatch(/SCAN file_fragments VIRTUAL TABLE INDEX \d+:M/);
  expect(steps).not.toMatch(/SCAN spooled_files/);
  expect(COUNT + 1 - endOf(gb)).toBeLessThanOrEqual(1000);
});

test('a file is found by what it holds now, before and after the index has caught up', async () => {
  const gb = await fullSite();
  const { db } = gb.site;
  expect(endOf(gb)).toBeGreaterThan(900);
  await gb.cl(`CHGSPLFA ID(500) USRDTA('a"b%é_😀 c')`);
  await gb.cl('DLTSPLF ID(501)');
  await gb.cl('DLTSPLF ID(502)');
  await gb.cl('UNDLTSPLF ID(502)');
  db.run("UPDATE spooled_files SET name = printf('N%06d', 7 * id)");
  const texts = [
    '0050',
    'v0000501',
    '0502',
    '1999',
    'A"B',
    'b%é',
    'é_😀',
    '😀 C',
    'É_😀',
    'a_b',
    '%50',
    'NOT',
    '05',
    '0*0',
  ];
  async function expectAllFound() {
    const files = db.all('SELECT id, name AS file, user_data AS userData FROM spooled_files');
    const folded = (text) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    const { view } = await gb.cl('WRKSPLF *ALL');
    for (const [column, text] of texts.flatMap((each) => [
      ['userData', each],
      ['file', each],
    ])) {
      const wanted = files.filter((file) => folded(file[column]).includes(folded(text))).map(({ id }) => id);
      const found = view.read({ filters: { [column]: text }, limit: COUNT }).map(({ row }) => row.id);
      expect(found, `${column} ${text}`).toEqual(wanted);
    }
  }
  await expectAllFound();
  await gb.site.use(Fragments).catchUp();
  expect(db.value('SELECT count(*) FROM fragments_outdated WHERE id < 600')).toBe(0);
  await expectAllFound();
});

test('a server builds the index by itself, and RCTSPORQ mends one that is damaged', async () => {
  let gb = await fullSite();
  await gb.close();
  const raw = new Sqlite(join(gb.directory, 'greenbar.db')).unsafeMode();
  raw.exec('DELETE FROM file_fragments_data WHERE id = (SELECT max(id) FROM file_fragments_data)');
  raw.close();
  gb = await gb.reopen({ serve: true });
  await gb.cl('RCTSPORQ');
  const found = gb.site.db.all("SELECT * FROM findings WHERE problem LIKE '%file_fragments%'");
  expect(found).toMatchObject([{ is_repaired: 1 }]);
  expect([endOf(gb), await filtered(gb, { userData: '0777' })]).toEqual([0, [777]]);
  gb.clock.advance(1000);
  await expect.poll(() => endOf(gb)).toBeGreaterThan(1000);
  expect(await filtered(gb, { userData: '0777' })).toEqual([777]);
});
