import { expect, test } from 'vitest';
import { quote } from '#engine/cl/syntax.js';
import { DAY, openHelpDesk } from '../../../support/help-desk.js';

const INVOICES = [
  'Total 147110',
  'Invoice    4711\nMüller & Söhne',
  'Invoice 4711 (continued)',
  "Invoice 4712\nO'Brien 50% (a.b)",
];

async function withInvoices() {
  const desk = await openHelpDesk();
  await desk.alice.submit(INVOICES.join('\f'), { outq: 'QPRINT', name: 'BILLING', usrdta: 'JUNE' });
  await desk.bob.submit('Stock list\n', { outq: 'QPRINT2', name: 'STOCK' });
  return desk;
}

test('words are found in attributes, on pages, and across both', async () => {
  const { helen } = await withInvoices();
  const cases = [
    ['4711', ['BILLING', 2, 3]],
    ['1471'],
    ['1471*', ['BILLING', 1, 1]],
    ['*7110', ['BILLING', 1, 1]],
    ['invoice 4712', ['BILLING', 4, 4]],
    ['alice 4712', ['BILLING', 4, 4]],
    ['SÖHNE 4711', ['BILLING', 2, 2]],
    ["o'brien 50% (a.b)", ['BILLING', 4, 4]],
    ['june', ['BILLING', null, null]],
    ['qprint2 2026-06-15', ['STOCK', null, null]],
    ['stock', ['STOCK', 1, null]],
    ['bob 4711'],
    ['söhne 4712'],
    ['"4711 invoice"'],
  ];
  for (const [text, ...expected] of cases) {
    const rows = await helen.rows(`FNDSPLF TEXT(${quote(text)})`);
    expect(
      rows.map(({ file, page, lastPage }) => [file, page, lastPage]),
      text,
    ).toEqual(expected);
  }
  expect(await helen.refusal("FNDSPLF ' '")).toMatchObject({ id: 'GBR2510' });
});

test('waiting and deleted files are listed together, best and then newest first', async () => {
  const { alice, helen, clock } = await withInvoices();
  clock.advance(2 * DAY);
  const { id } = await alice.submit('Reminder for 4711\n', { outq: 'QPRINT' });
  await alice.submit('Part A4711\n', { outq: 'QPRINT' });
  await alice.cl(`DLTSPLF ID(${id})`);
  expect(await helen.rows('FNDSPLF 4711')).toMatchObject([
    { id, status: 'FIN', where: 'deleted', page: 1, line: 'Reminder for 4711' },
    { file: 'BILLING', status: 'RDY', where: 'queued', user: 'ALICE', pages: 4 },
    { line: 'Part A4711' },
  ]);
  expect(await helen.rows('FNDSPLF 4711 DAYS(1)')).toHaveLength(2);
  expect(await helen.rows('FNDSPLF 4711 SEARCH(*ATTR)')).toEqual([]);
  const { rows, messages } = await helen.cl('FNDSPLF 4711 MAXFILES(2)');
  expect([rows.length, messages[0].id]).toEqual([2, 'GBR2513']);
});

test('a search tells nothing of what is on a restricted page', async () => {
  const { alice, helen } = await openHelpDesk();
  await alice.submit('ALICE earns 5000\n', { outq: 'PAYROLL' });
  const [right, wrong] = [await helen.cl('FNDSPLF 5000'), await helen.cl('FNDSPLF 6000')];
  expect([right.rows, right.messages]).toEqual([[], wrong.messages]);
  expect(right.messages[0].text).toBe('The pages of 1 restricted file were not searched.');
  expect(await helen.rows('FNDSPLF ALICE')).toMatchObject([{ page: null, line: '', hit: '' }]);
});

test('a search goes through more files than it reads at a time', async () => {
  const { alice, helen } = await openHelpDesk();
  await Promise.all(Array.from({ length: 210 }, (_, index) => alice.submit(`Order N${index}X\n`, { outq: 'QPRINT' })));
  expect(await helen.rows('FNDSPLF order')).toHaveLength(210);
  await alice.cl('DLTSPLF *SELECT');
  expect(await helen.rows('FNDSPLF order')).toHaveLength(210);
  expect(await helen.rows('FNDSPLF N0X')).toMatchObject([{ line: 'Order N0X' }]);
});
