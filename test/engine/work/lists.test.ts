import { expect, test } from 'vitest';
import { Sweeper } from '#engine/spool/desk/bin/sweeper.js';
import { Health } from '#engine/spool/desk/health.js';
import { fillSite, RARE } from '../../support/many-files.mjs';
import { openSite } from '../../support/site.js';
import { planOf, statementsOf } from '../../support/work-done.js';

const COUNT = 1500;
const PAGE = 13;

async function fullSite() {
  const opened = await openSite();
  await fillSite(opened.site, COUNT);
  await opened.cl('CRTUSRPRF BOB');
  return opened;
}

test('a page of a list is sought by an index, and holds the rows that a search of all would find', async () => {
  const { as } = await fullSite();
  const BY_IDS = /SEARCH spooled_files USING INTEGER PRIMARY KEY \(rowid=\?\)/;
  const IN_QUEUE_ORDER = /SEARCH spooled_files USING INDEX files_in_queue_order/;
  const cases = [
    ['QSECOFR', 'WRKOUTQ QPRINT', {}, IN_QUEUE_ORDER],
    ['QSECOFR', 'WRKOUTQ QPRINT', { status: 'rdy' }, /files_in_queue_order \(.*rank=\?/],
    ['QSECOFR', 'WRKOUTQ QPRINT', { file: 'report' }, IN_QUEUE_ORDER],
    ['QSECOFR', 'WRKSPLF *ALL', { file: 'report' }, /USING INDEX files_by_name \(name=\?/],
    ['QSECOFR', 'WRKOUTQ QPRINT', { userData: 'inv' }, IN_QUEUE_ORDER],
    ['QSECOFR', 'WRKOUTQ QPRINT', { userData: 'inv*' }, IN_QUEUE_ORDER],
    ['QSECOFR', 'WRKSPLF *ALL', { queue: 'print2' }, BY_IDS],
    ['QSECOFR', 'WRKSPLF *ALL', { status: 'wtr' }, BY_IDS],
    ['QSECOFR', 'WRKSPLF (*ALL PRT01)', {}, BY_IDS],
    ['QSECOFR', 'WRKSPLF (*ALL *ALL CHEQUE)', {}, BY_IDS],
    ['QSECOFR', 'WRKSPLF (*ALL *ALL *ALL INV0000777)', {}, BY_IDS],
    ['BOB', 'WRKSPLF *ALL', {}, BY_IDS],
    ['BOB', 'WRKOUTQ QPRINT', {}, BY_IDS],
    ['BOB', 'WRKOUTQ QPRINT', { file: 'port7' }, BY_IDS],
  ];
  const rare = [
    { file: 'test' },
    { user: 'bo*' },
    { formType: 'heq' },
    { status: 'hld' },
    { userData: 'inv00007*' },
    { userData: '777' },
    { userData: 'inv0000*' },
    { userData: 'v0000' },
  ];
  for (const filters of rare)
    cases.push(['QSECOFR', 'WRKSPLF *ALL', filters, BY_IDS], ['QSECOFR', 'WRKOUTQ QPRINT', filters, BY_IDS]);

  const everything = (await as('QSECOFR').cl('WRKSPLF *ALL')).rows;
  expect(everything).toHaveLength(COUNT);
  const listed = new Map();
  for (const [user, command, filters, plan] of cases) {
    if (!listed.has(user + command)) listed.set(user + command, await as(user).cl(command));
    const { view, rows } = listed.get(user + command);
    const holds = (row) =>
      Object.entries(filters).every(([column, text]) =>
        new RegExp(text.replace(/(.*)\*$/, '^$1'), 'i').test(view.type.columns[column].value(row)),
      );
    const wanted = rows.filter(holds);
    for (const backward of [false, true]) {
      const what = `${user} ${command} ${JSON.stringify(filters)}`;
      const statements = await statementsOf(() => {
        const page = view.read({ filters, backward, limit: PAGE }).map(({ row }) => row);
        expect(page, what).toEqual((backward ? wanted.toReversed() : wanted).slice(0, PAGE));
      });
      expect(planOf(statements.findLast(({ sql }) => sql.includes('list_key'))).join('\n'), what).toMatch(plan);
    }
  }
  expect(listed.get('BOBWRKOUTQ QPRINT').rows).toHaveLength(RARE);
  expect(listed.get('QSECOFRWRKSPLF (*ALL *ALL CHEQUE)').rows).toHaveLength(RARE);
  expect(listed.get('QSECOFRWRKSPLF (*ALL *ALL *ALL INV0000777)').rows).toMatchObject([{ id: 777 }]);
});

test('opening a site, its main menu and its list of queues go through no table of files', async () => {
  const before = await fullSite();
  await before.close();
  const statements = await statementsOf(async () => {
    const { site, session, cl } = await before.reopen({ serve: true });
    site.use(Health).notes(session);
    await cl('WRKOUTQ');
  });
  // The holders of a reading are looked for only if a crash has left one that counts none.
  const steps = statements
    .filter(({ sql }) => !sql.includes('WHERE holders = 0 AND id NOT IN'))
    .filter(({ sql, database }) => database.open && /^\s*(SELECT|DELETE|UPDATE)/.test(sql))
    .flatMap((statement) => planOf(statement).map((step) => `${step}: ${statement.sql}`));
  const scans = steps.filter((step) =>
    /^SCAN (spooled_files|finished_files|contents|chunks|readings|page_index)\b/.test(step),
  );
  // These indexes hold only what a crash has left, and the last is read from its oldest end, up to a limit.
  expect(
    scans.filter((step) => !/INDEX (files_open|contents_not_accepted|readings_not_held|finished_and_kept):/.test(step)),
  ).toEqual([]);
  expect(statements.filter(({ sql }) => /(count|total|sum)\([^)]*\) FROM (spooled|finished)_files/.test(sql))).toEqual(
    [],
  );
  expect(steps.length).toBeGreaterThan(10);
});

test('the running totals agree with the files, whatever happens to them', async () => {
  const { site, cl, submit, clock } = await openSite();
  for (let size = 1; size <= 5; size++) await submit('A'.repeat(size));
  const agree = () => {
    const counted = `SELECT name, (SELECT count(*) FROM spooled_files WHERE queue = queue_states.name) AS files,
      (SELECT count(*) FROM spooled_files WHERE queue = queue_states.name AND status = 'RDY') AS waiting FROM queue_states`;
    expect(site.db.all('SELECT name, files, waiting FROM queue_states')).toEqual(site.db.all(counted));
    const inBin = site.db.value('SELECT total(size) FROM finished_files WHERE kept_reading_id NOTNULL');
    expect(site.db.value('SELECT bytes FROM bin_size')).toBe(inBin);
    return inBin;
  };
  const steps = ['HLDSPLF ID(1)', 'CHGSPLFA ID(1) OUTQ(QPRINT2)', 'CHGSPLFA ID(2) OUTQ(QPRINT2)', 'RLSSPLF ID(1)'];
  for (const step of [...steps, 'DLTSPLF ID(3)', 'DLTSPLF ID(4)', 'UNDLTSPLF ID(3)']) {
    await cl(step);
    agree();
  }
  expect(agree()).toBe(4);
  clock.advance(60 * 86_400_000);
  await site.use(Sweeper).sweep();
  expect(agree()).toBe(0);
});
