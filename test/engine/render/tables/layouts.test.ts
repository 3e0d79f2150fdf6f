import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORPUS, hasCorpus, NO_CORPUS } from '../../../support/files.js';
import { randomReport } from '../../../support/random-layout.mjs';
import { reportBytes, reportPages } from '../../../support/report.mjs';
import { converted, csvRows, LAYOUTS, layout, layoutNames, sheetsOf, valuesOf } from '../../../support/tables.js';

// Beside each report, NAME.csv holds its detail rows, a blank line and its totals. They are model-labelled.
test.each(layoutNames)('the table of %s', async (name) => {
  const detail = await converted(layout(name), 'csv');
  const totals = await converted(layout(name), 'csv', { part: 'totals' });
  expect(`${detail.text}\n${totals.text}`).toBe(readFileSync(join(LAYOUTS, `${name}.csv`), 'utf8'));
});

test.each(['aged-debt', 'german'])('%s gives the same table as Windows saves it', async (name) => {
  const saved = `\ufeff${layout(name).replaceAll('\n', '   \r\n')}`;
  expect(await csvRows(saved)).toEqual(await csvRows(layout(name)));
});

test('a long report, mostly outside the sample, sums to its totals', async () => {
  const pages = [...reportPages(120)];
  const report = Buffer.concat([...reportBytes(120, 'scs')]);
  const { text, warnings } = await converted(report, 'json', {}, { ccsid: 37 });
  const rows = JSON.parse(text);
  const expected = pages.flatMap(({ customer, rows }) => rows.map(({ cents }) => [customer.number, cents]));
  expect(rows.map((row) => [Object.values(row)[0], Math.round(row.AMOUNT * 100)])).toEqual(expected);
  expect(warnings).toEqual([]);
});

test('a report with no table says so, and gives its lines', async () => {
  const letter =
    'Dear Ms Holm,\n\nThank you for your order of 3 March. It left on 12/03/26,\nand 1,200.00 is due.\n\n1.  Check it.\n2.  Sign.\n3.  Pay.\n=====\n';
  const { text, warnings } = await converted(letter, 'json');
  expect(warnings).toEqual([expect.stringContaining('No table was found')]);
  expect(JSON.parse(text).map(({ Line }) => Line)).toEqual(letter.split('\n').filter(Boolean));
});

test('lines that are in no table are counted, and can be listed', async () => {
  const report = layout('no-underlines').replace('01002', '   ** the next rate is under review **\n01002');
  expect((await converted(report, 'csv')).warnings).toEqual([
    expect.stringContaining('1 line not taken (page 1 line 5)'),
  ]);
  expect(await csvRows(report, { part: 'other' })).toContainEqual([
    '1',
    '5',
    'Not taken',
    '   ** the next rate is under review **',
  ]);
});

describe.skipIf(!hasCorpus)(hasCorpus ? 'real listings' : `real listings: ${NO_CORPUS}`, () => {
  const read = (path) => readFileSync(join(CORPUS, path));

  test('an IBM i library list', async () => {
    const rows = await csvRows(read('scs/ibmi75-dsplibl-sbcs.scs'));
    expect(rows[0]).toEqual(['Library', 'Type', 'ASP Device', 'Text Description']);
    expect(rows).toHaveLength(10);
    expect(rows[8]).toEqual(['QTEMP', 'USR', '', '']);
  });

  test.each(['asa/nastran-t01301a.asa', 'asa/nastran-t01301a-fba133.ebc'])('each table of %s', async (path) => {
    const [displacements, stresses, forces] = (await sheetsOf((await converted(read(path), 'xlsx')).bytes)).map(
      valuesOf,
    );
    expect(displacements[0]).toEqual(['POINT ID.', 'TYPE', 'T1', 'T2', 'T3', 'R1', 'R2', 'R3']);
    expect(displacements[3]).toEqual(['3', 'G', -1.47875e-5, 2.560278e-5, 3.564502e-3, 5.329478e-5, -6.608641e-3, 0]);
    expect([displacements.length, stresses.length, forces.length]).toEqual([7, 5, 3]);
    expect(stresses[2].slice(0, 2)).toEqual(['1', 0.05]);
  });

  test('two tables under the same headings are told apart by their titles', async () => {
    const [first] = (await sheetsOf((await converted(read('asa/nastran-d01011a.asa'), 'xlsx')).bytes)).map(valuesOf);
    expect(first).toHaveLength(59);
    expect([first[1][0], first.at(-1)[0]]).toEqual(['DISPLACEMENT VECTOR', 'FORCES OF SINGLE-POINT CONSTRAINT']);
  });

  test('a table in AFP, in a proportional font', async () => {
    const rows = await csvRows(read('afp/landscape-report.afp'));
    expect(rows[0].slice(1)).toEqual(['Shipment', 'Date', 'Destination', 'Carrier', 'Cartons', 'Value']);
    expect(rows[1]).toEqual(['from Leeds depot', 'S10000', '2025-03-01', 'Harbour Gate', 'Air', '140', '1367.58']);
  });
});

test('the table is found in generated layouts', async () => {
  for (let seed = 0; seed < 120; seed++) {
    const { text, headings, rows } = randomReport(seed);
    const [found, ...body] = await csvRows(text);
    expect([found.slice(-headings.length), body], `seed ${seed}:\n${text}`).toEqual([headings, rows]);
  }
});

test('prose whose words line up by chance is no table', async () => {
  const clause = (number) =>
    `  ${number}. Terms of Sale.\n\n  The buyer pays within thirty days of the date of the invoice.  Goods stay ours\nuntil they are paid for in full, and may be taken back at any time.  We are not\n\n`;
  const { warnings } = await converted(Array.from({ length: 12 }, (_, number) => clause(number + 1)).join(''), 'csv');
  expect(warnings).toEqual([expect.stringContaining('No table was found')]);
});

test('reports that are cut about and run together still convert', async () => {
  for (let seed = 0; seed < 30; seed++) {
    const lines = (randomReport(seed).text + randomReport(seed + 999).text).split('\n');
    const damaged = lines
      .filter((_, at) => (at + seed) % 7)
      .map((line, at) => (at % 5 ? line : line.slice(seed % 9, at)));
    expect((await csvRows(damaged.join('\n'))).length).toBeGreaterThan(1);
  }
});
