import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { Session } from '#engine/cl/session.js';
import { originalBytes } from '#engine/convert/documents.js';
import { Database } from '#engine/core/store/database.js';
import { migrate } from '#engine/core/store/migrations.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { Receiving } from '#engine/spool/receiving.js';
import { Spool } from '#engine/spool/spool.js';
import { spanOf } from '#engine/spool/spooled-file.js';
import { collect, temporaryFolder } from '../../support/files.js';
import { openSite, pagesOfText } from '../../support/site.js';
import { commitsIn, statementsOf } from '../../support/work-done.js';

const count = (site, table) => site.db.value(`SELECT count(*) FROM ${table}`);

test('the database syncs every commit, and can give space back', async () => {
  const { site } = await openSite();
  expect(['journal_mode', 'synchronous', 'auto_vacuum'].map((name) => site.db.value(`PRAGMA ${name}`))).toEqual([
    'wal',
    2,
    2,
  ]);
});

test('a directory has one owner at a time', async () => {
  const { directory, reopen } = await openSite();
  expect(await Engine.open(directory)).toBeUndefined();
  expect(await (await reopen()).rows('WRKOUTQ QPRINT')).toEqual([]);
});

test('migrations run once and in order, a failing one changes nothing, and a newer format is refused', () => {
  const db = Database.open(temporaryFolder());
  const steps = ['CREATE TABLE t (n INTEGER)', 'INSERT INTO t VALUES (1)', 'INSERT INTO t VALUES (2)', 'NOT SQL'];
  const upTo = (version) => migrate(db, [{ name: 't', migrations: steps.slice(0, version) }], () => {});
  upTo(1);
  upTo(2);
  upTo(2);
  expect(() => upTo(4)).toThrow();
  expect(db.all('SELECT n FROM t')).toEqual([{ n: 1 }]);
  expect(() => upTo(1)).toThrow('newer Greenbar');
  db.close();
});

test('in a grouped commit, one failure undoes and announces nothing of its own, and spares the others', async () => {
  const { db } = (await openSite()).site;
  db.script('CREATE TABLE t (n INTEGER)');
  const announced = [];
  const add = (n) =>
    db.commit(() => {
      db.insert('t', { n });
      db.afterCommit(() => announced.push(n));
      if (n === 2) throw new Error('no');
    });
  const results = await Promise.allSettled([1, 2, 3].map(add));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(db.all('SELECT n FROM t').map(({ n }) => n)).toEqual([1, 3]);
  expect(announced).toEqual([1, 3]);
});

test.for([1, 65_535, 65_536, 65_537, 1_048_576, 2_500_000])('%i bytes come back as they arrived', async (size) => {
  const { site, submit: spoolIt } = await openSite();
  const bytes = randomBytes(size);
  const { id } = await spoolIt(bytes, { hints: { format: 'raw' } });
  expect(Buffer.concat(await collect(originalBytes(site, site.use(Spool).require(id)))).equals(bytes)).toBe(true);
});

test('a late page is read without the earlier chunks, and a damaged chunk is reported', async () => {
  const { site, submit: spoolIt } = await openSite();
  const file = site.use(Spool).require((await spoolIt(pagesOfText(2500, 10))).id);
  site.db.run("UPDATE chunks SET data = x'789c0102' WHERE offset = 0");
  const [last] = await collect(storedPages(site.db, spanOf(file, 2500)));
  expect(last.runs[0].text).toBe('PAGE 2500 LINE 1');
  await expect(collect(storedPages(site.db, spanOf(file, 1, 1)))).rejects.toThrow('damaged at offset 0');
});

test('input that breaks off leaves nothing', async () => {
  const { site, rows } = await openSite();
  async function* breaking() {
    yield Buffer.from(pagesOfText(9000, 10));
    throw new Error('cut off');
  }
  await expect(submit(new Session(site, { user: 'QSECOFR', via: 'local' }), breaking(), {})).rejects.toThrow('cut off');
  expect(await rows('WRKSPLF')).toEqual([]);
  expect(count(site, 'chunks')).toBe(0);
});

test('the next start clears what was received but never accepted, and keeps what was', async () => {
  const first = await openSite();
  await first.submit('KEPT\n');
  await first.site.use(Receiving).upload([randomBytes(200_000)]);
  expect(count(first.site, 'contents')).toBe(2);
  const { site, rows } = await first.reopen();
  expect([count(site, 'contents'), count(site, 'chunks')]).toEqual([1, 1]);
  expect(await rows('DSPSPLF ID(1)')).toEqual([{ page: 1, line: 1, text: 'KEPT' }]);
});

test('a commit that fails alone leaves nothing either', async () => {
  const { db } = (await openSite()).site;
  db.script('CREATE TABLE t (n INTEGER)');
  const failing = db.commit(() => {
    db.insert('t', { n: 1 });
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  expect(db.all('SELECT n FROM t')).toEqual([]);
});

test('a group waits while more is on its way, but not for ever', async () => {
  const { db } = (await openSite()).site;
  const turn = () => new Promise((resolve) => setImmediate(resolve));
  const together = await statementsOf(async () => {
    const first = db.commit(() => {});
    for (let reply = 0; reply < 4; reply++) await turn().then(() => db.expectCommit());
    await Promise.all([first, db.commit(() => {})]);
  });
  expect(commitsIn(together)).toBe(1);

  let turns = 0;
  let isCommitted = false;
  void db.commit(() => {
    isCommitted = true;
  });
  for (; !isCommitted && turns < 100; turns++) await turn().then(() => db.expectCommit());
  expect(turns).toBeLessThanOrEqual(10);
});
