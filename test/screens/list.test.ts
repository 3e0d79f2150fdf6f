import { expect, test } from 'vitest';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

async function listing(names, source = 'WRKOUTQ QPRINT', size = {}) {
  const site = await openSite();
  for (const name of names) await site.submit('X\n', { name });
  const operator = await signOn(site, 'QSECOFR', size);
  await operator.enter(source).sees('Type options');
  const shown = () =>
    operator.lines
      .slice(9, -6)
      .map((line) => line.slice(6, 16).trim())
      .filter(Boolean);
  return { site, operator, shown };
}

const numbered = (count) => Array.from({ length: count }, (_, index) => `R${String(index + 1).padStart(2, '0')}`);
const starts = (line, headings) => headings.map((heading) => line.indexOf(heading) + 1);

test("WRKSPLF and WRKOUTQ have IBM's rows and columns", async () => {
  const { operator } = await listing(numbered(10), 'WRKSPLF');
  expect(
    starts(operator.lines[8], ['Opt', 'File', 'User', 'Queue', 'User Data', 'Sts', 'Pages', 'Page ', 'Copy']),
  ).toEqual([2, 7, 19, 31, 43, 55, 61, 70, 76]);
  expect(operator.lines.slice(17, 21)).toEqual(
    [/R09/, /More\.\.\.$/, /^ Parameters/, /^ ===>/].map((pattern) => expect.stringMatching(pattern)),
  );
  await operator.enter('WRKOUTQ QPRINT').sees(/Queue: +QPRINT +Library: +QGPL +Status: +RLS/);
  expect(
    starts(operator.lines[8], ['File', 'User', 'User Data', 'Sts', 'Pages', 'Copies', 'Form Type', 'Pty']),
  ).toEqual([7, 19, 31, 43, 49, 57, 65, 77]);
});

test('options run in order with the parameters on the command line, also from other pages', async () => {
  const { site, operator } = await listing(numbered(12));
  await operator.type('{Tab}2{PageDown}2outq(qprint2){Enter}').sees('moved to QPRINT2');
  expect(await site.rows('WRKOUTQ QPRINT2')).toMatchObject([{ file: 'R02' }, { file: 'R10' }]);
});

test('an error stops on its row and leaves the later options typed', async () => {
  const { site, operator } = await listing(['A', 'B', 'C'], 'WRKSPLF');
  await operator.type('3{Tab}6{Tab}3{Enter}').sees('not released', /^ {6}A .*HLD.*\n {2}6 +B .*\n {2}3 +C .*RDY/m);
  expect(operator.cursor).toEqual({ row: 11, column: 3 });
  expect(operator.cell(11, 3).isInverse()).toBeTruthy();
  await operator.type(' {Enter}').sees(/C .*HLD/);
  expect((await site.rows('WRKSPLF')).map(({ status }) => status)).toEqual(['HLD', 'RDY', 'HLD']);
});

test('F13 repeats an option to the end, and deleting is confirmed once', async () => {
  const { site, operator } = await listing(numbered(25));
  await operator.type('{Tab}4{F13}{Enter}').sees('Confirm Delete of Spooled Files', 'R02');
  await operator.type('{F12}').sees(/ 4 +R02/);
  expect(await site.rows('WRKSPLF')).toHaveLength(25);
  await operator.type('{Enter}{Enter}').sees('deleted', 'Bottom');
  expect(await site.rows('WRKSPLF')).toMatchObject([{ file: 'R01' }]);
});

test('the list follows the engine, but moves no row that has an option or the cursor', async () => {
  const { site, operator, shown } = await listing(['A', 'B', 'C']);
  await operator.type('{Tab}3').sees(/ 3 +B/);
  await site.cl('DLTSPLF A');
  await site.submit('X\n', { name: 'URGENT' });
  await site.cl('CHGSPLFA URGENT OUTPTY(1)');
  await expect.poll(shown).toEqual(['A', 'B', 'URGENT', 'C']);
  await operator.sees(/A +\(no longer here\)/, / 3 +B/);
  operator.type('{Enter}');
  await expect.poll(shown).toEqual(['URGENT', 'C', 'B']);
});

test('a list is paged, sorted, filtered and positioned', async () => {
  const { operator, shown } = await listing(numbered(30));
  const comesTo = (keys, first, count) => {
    operator.type(keys);
    return expect.poll(() => [shown()[0], shown().length]).toEqual([first, count]);
  };
  await comesTo('{F18}', 'R22', 9);
  await comesTo('{PageUp}', 'R13', 9);
  await comesTo('{F15}r25{Enter}', 'R25', 6);
  await comesTo('{PageUp}', 'R16', 9);
  await comesTo('{F16}', 'R30', 9);
  await comesTo('{F15}{Tab}{Tab}{Tab}r0*{Enter}', 'R09', 9);
  await operator.sees('Filtered. Sorted by File, descending.', 'Bottom');
  await operator.type('{F15}{Tab}{Tab}{Tab}zz{Enter}').sees('No row matches the filter');
});

test('a larger terminal shows more rows and columns', async () => {
  const { operator, shown } = await listing(numbered(30));
  expect(operator.screen).not.toContain('2026-06-15');
  operator.resize(132, 40);
  await expect.poll(() => shown().length).toBe(25);
  await operator.sees('2026-06-15');
});

test('an empty list says how to fill it, and F1 explains the column under the cursor', async () => {
  const { operator } = await listing([]);
  await operator.sees('No spooled files are on this queue.');
  await operator.type(`${'{Up}'.repeat(12)}${'{Right}'.repeat(37)}{F1}`).sees('RDY is ready');
});

test('only the rows on screen are read, by an index', async () => {
  const { site, operator } = await listing(numbered(40));
  const { db } = site.site;
  const reads = [];
  const all = db.all.bind(db);
  db.all = (sql, ...values) => {
    const rows = all(sql, ...values);
    if (sql.includes('list_key'))
      reads.push({ rows: rows.length, plan: JSON.stringify(all(`EXPLAIN QUERY PLAN ${sql}`, ...values)) });
    return rows;
  };
  await operator.type('{PageDown}{F18}{PageUp}').sees('R23');
  expect(Math.max(...reads.map(({ rows }) => rows))).toBe(10);
  expect(reads.filter(({ plan }) => /TEMP B-TREE|SCAN spooled_files/.test(plan))).toEqual([]);
});
