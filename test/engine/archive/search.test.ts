import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Indexer } from '#engine/archive/search/indexer.js';
import { KeptWords } from '#engine/archive/search/kept-words.js';
import { quote } from '#engine/cl/syntax.js';
import { wordsOf } from '#engine/spool/desk/search/query.js';
import { lowered, PageRater } from '#engine/spool/desk/search/rate-page.js';
import { tokensOf } from '#engine/spool/desk/search/tokens.js';
import { Spool } from '#engine/spool/spool.js';
import { temporaryFolder } from '../../support/files.js';
import { openHelpDesk } from '../../support/help-desk.js';

const PAGES = [
  'Invoice INV0004711 of 06/30/26\nTotal     1,234.50-',
  'Rechnung Müller & Söhne\nSumme 9.876,05 EUR\nzebrafish@example.com',
  'NEAR AND OR NOT words:x (a) "q" ^y {z}\nPaid 234.50\n請求書 東京都',
  'Smithson    Plumbing\n100,200,ABC 12.05',
];

const CASES = {
  4711: 1,
  inv4711: 1,
  '0004711': 1,
  471: null,
  '471*': 1,
  '*471': 1,
  '6/30/26': 1,
  '1,234.50': 1,
  '1234.50': 1,
  '1,234.50-': 1,
  '1,23*': 1,
  '234.50': 3,
  '1,234.5': null,
  12.5: null,
  '9.876,05': 2,
  '9876,05': 2,
  200: 4,
  MÜLLER: 2,
  'zebrafish@example.com': 2,
  smith: null,
  'smith*': 4,
  '"smithson plumb*"': 4,
  '"plumbing smithson"': null,
  'plumbing smithson': 4,
  'smithson müller': null,
  東京: 3,
  京東: null,
  'NEAR AND OR NOT': 3,
  'smithson OR müller': null,
  'words:x (a) ^y {z}': 3,
  'NEAR(a q)': null,
  '"q': 3,
  '*': null,
  '% _': null,
};

async function expectCases(user) {
  const found = {};
  for (const text of Object.keys(CASES)) found[text] = (await user.rows(`FNDSPLF ${quote(text)}`))[0]?.page ?? null;
  expect(found).toEqual(CASES);
}

function indexedWords(directory) {
  const index = new Sqlite(join(directory, 'search.db'));
  index.exec("CREATE VIRTUAL TABLE temp.words USING fts5vocab(main, pages, 'row')");
  const words = index.prepare('SELECT term FROM words').pluck().all();
  index.close();
  return words;
}

test('a search gives the same answers by scan, by the index, and by keyed hashes', async () => {
  const { cl, alice, directory } = await openHelpDesk();
  const { id } = await alice.submit(PAGES.join('\f'), { outq: 'QPRINT' });
  await cl(`PUTOLE ID(${id}) IDXFLD((NAME '{AT,1,1,8}'))`);
  await expectCases(alice);
  await cl('RBLSCHIDX');
  expect(indexedWords(directory)).toContain('smithson');
  expect(statSync(join(directory, 'search.db')).mode & 0o077).toBe(0);
  await expectCases(alice);

  await cl('CHGDSKENC *YES');
  await cl('RBLSCHIDX');
  await expectCases(alice);
  expect(await alice.rows('DSPOLE INDEX((NAME smithson))')).toMatchObject([{ page: 4 }]);
  expect(indexedWords(directory).filter((word) => !/^[a-z\d]{8}$/.test(word) || word === 'smithson')).toEqual([]);
  // The audit log has what was searched for, so these are words that never were.
  for (const name of readdirSync(directory).filter((each) => each.includes('.db')))
    expect(readFileSync(join(directory, name), 'latin1'), name).not.toMatch(/rechnung|summe/i);
});

test('whatever stands between blanks on a page is found there, and has its tokens in the index', () => {
  const characters = [..."0011259,,..-/'$aBé東 "];
  const line = fc.array(fc.constantFrom(...characters), { maxLength: 14 }).map((each) => each.join(''));
  const isFound = (text) =>
    wordsOf(text).every((word) => {
      const rater = new PageRater([word], [word], []);
      const tokens = tokensOf(lowered([text]));
      return rater.rate([text]) !== undefined && rater.tokens.every((token) => tokens.has(token.text));
    });
  fc.assert(fc.property(line, isFound), { seed: 8, numRuns: 200 });
});

test('a server indexes after a lull, reads only the pages that the index names, and forgets what has gone', async () => {
  const { cl, alice, helen, site, clock, directory } = await openHelpDesk({ serve: true });
  const caughtUp = () =>
    expect
      .poll(() => {
        clock.advance(250);
        return site.db.value('SELECT count(*) FROM index_work');
      })
      .toBe(0);
  const damaged = await alice.submit('Aardvark\n', { outq: 'QPRINT' });
  const binned = await alice.submit('Badger\n', { outq: 'QPRINT' });
  await alice.submit('Earns 5000\n', { outq: 'PAYROLL' });
  await alice.cl(`DLTSPLF ID(${binned.id})`);
  await caughtUp();
  expect(await alice.rows('FNDSPLF 5000')).toHaveLength(1);
  const [right, wrong] = [await helen.cl('FNDSPLF 5000'), await helen.cl('FNDSPLF 6000')];
  expect([right.rows, right.messages]).toEqual([[], wrong.messages]);

  site.db.run("UPDATE chunks SET data = x'00' WHERE content_id = 1");
  expect(await alice.cl('FNDSPLF badger')).toMatchObject({ rows: [{ where: 'deleted' }], messages: [] });
  expect((await alice.cl('FNDSPLF aardvark')).messages).toMatchObject([{ id: 'GBR2512' }]);
  await cl('RBLSCHIDX *ALL');
  expect((await alice.cl('FNDSPLF badger')).messages).toMatchObject([{ id: 'GBR2512' }]);

  await alice.cl(`DLTSPLF ID(${damaged.id})`);
  await cl('CLRRPRBIN');
  await caughtUp();
  expect(indexedWords(directory)).toEqual(['5000', 'earns']);
  expect(await site.use(Indexer).verify()).toEqual([]);
});

test('an index that is missing, damaged or out of step hides nothing, and is built again', async () => {
  const { cl, alice, site, directory } = await openHelpDesk();
  const [path, old] = [join(directory, 'search.db'), join(directory, 'old')];
  await cl('RBLSCHIDX');
  copyFileSync(path, old);
  await alice.submit('Aardvark\n', { outq: 'QPRINT' });
  await cl('RBLSCHIDX');
  const overwrite = () => writeFileSync(path, readFileSync(path).fill(7, 4096));
  for (const harm of [
    () => copyFileSync(old, path),
    overwrite,
    () => writeFileSync(path, 'junk'),
    () => rmSync(path),
  ]) {
    harm();
    expect(await alice.rows('FNDSPLF aardvark')).toHaveLength(1);
    expect(await site.use(Indexer).verify()).not.toEqual([]);
    await cl(harm === overwrite ? 'RCTSPORQ' : 'RBLSCHIDX');
    expect([await site.use(Indexer).verify(), indexedWords(directory)]).toEqual([[], ['aardvark']]);
  }
  expect((await alice.refusal('RBLSCHIDX')).id).toBe('CPF2218');
});

test("an archived file's words outlive its data and a change of key, and come back after a rebuild", async () => {
  const { cl, alice, site, directory } = await openHelpDesk();
  await cl('CHGSYSVAL QRPRDAYS 0');
  await cl('CHGDSKENC *YES');
  await cl(`CRTVOL SHELF URI('${temporaryFolder()}')`);
  const { id } = await alice.submit('Aardvark\fBadger\fBadger Civet\n', { outq: 'QPRINT' });
  await cl(`PUTOLE ID(${id}) ONLINE(DT 20260101) ARCCAT(NY 2) DLTSPLE(*YES)`);
  await cl('ARCOLE ARCID(*ALL) VOL(SHELF)');
  expect(site.db.value('SELECT count(*) FROM contents')).toBe(0);
  const found = [{ id, where: 'archived', page: 2, lastPage: 3 }];
  expect(await alice.rows('FNDSPLF badger')).toMatchObject(found);
  expect(await alice.cl('FNDSPLF badg*')).toMatchObject({ rows: [], messages: [{ id: 'GBR3452' }] });
  await cl('CHGDSKENC KEY(*NEW)');
  expect(await alice.rows('FNDSPLF badger')).toMatchObject(found);
  rmSync(join(directory, 'search.db'));
  await cl('RBLSCHIDX');
  expect(await alice.rows('FNDSPLF badger')).toMatchObject(found);
});

test('kept words outlive their data, and only those of the pages that were kept', async () => {
  const { cl, alice, site, directory } = await openHelpDesk();
  await cl('CHGSYSVAL QRPRDAYS 0');
  const words = site.use(KeptWords);
  const find = async (word) => [...(await words.find([word], site.stopping))];
  const { id } = await alice.submit('Aardvark\fBadger\fBadger Civet\n', { outq: 'QPRINT' });
  words.keep(7, { ...site.use(Spool).require(id).span, first: 2, count: 2 });
  site.use(Spool).apply(id, 'delete', 'ALICE');
  expect(await find('badger')).toEqual([[7, { page: 1, lastPage: 2 }]]);
  await cl('RBLSCHIDX');
  expect(site.db.value('SELECT count(*) FROM contents')).toBe(0);
  expect([await find('badger'), await find('aardvark')]).toEqual([[[7, { page: 1, lastPage: 2 }]], []]);
  expect(indexedWords(directory)).toEqual(['badger', 'civet']);
  words.forget(7);
  await cl('RBLSCHIDX');
  expect(indexedWords(directory)).toEqual([]);
});
