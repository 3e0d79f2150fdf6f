import { expect, test } from 'vitest';
import { workbook } from '#engine/render/tables/formats/xlsx/workbook.js';
import { Scratch } from '#engine/render/tables/spill.js';
import { TableBuilder } from '#engine/render/tables/table.js';
import { readValue } from '#engine/render/tables/values/column-type.js';
import { collect } from '../../../support/files.js';
import { converted, layout, sheetsOf, valuesOf } from '../../../support/tables.js';

function tableOf(texts, settings = {}, heading = 'Value') {
  const warnings = [];
  const builder = new TableBuilder('Detail', [{ heading }], new Scratch());
  for (const text of texts) builder.add([text]);
  const table = builder.finish(settings, (text) => warnings.push(text));
  const [{ type }] = table.columns;
  return { table, warnings, kind: type.kind, values: texts.map((text) => readValue(text, type).text) };
}

test.each([
  ['edit codes 1 to 4', ['1,234,567.89', '1234567.89', '.00', '.05'], ['1234567.89', '1234567.89', '0.00', '0.05']],
  ['A to D', ['1,234.56CR', '12.00 CR', '5.00'], ['-1234.56', '-12.00', '5.00']],
  ['J to M', ['1,234.56-', '7-', '.00-'], ['-1234.56', '-7', '0.00']],
  ['N to Q', ['-1,234.56', '-.50'], ['-1234.56', '-0.50']],
  ['asterisk fill', ['****1,234.56', '$*****12.00-', '*********.00'], ['1234.56', '-12.00', '0.00']],
  ['currency signs', ['$1,234.56', '-$5.00', '$   7.25CR', '($3.00)'], ['1234.56', '-5.00', '-7.25', '-3.00']],
  ['decimal commas', ['1.234,56', '1.234', '0,5-', '12,00 €'], ['1234.56', '1234', '-0.5', '12.00']],
  ['other separators', ["1'234.50", '12,34,567.00'], ['1234.50', '1234567.00']],
  ['blanks between thousands', ['1 234 567,89', '12,00'], ['1234567.89', '12.00']],
  ['exponents', ['-1.478750E-05', '0.0'], ['-1.478750E-05', '0.0']],
  ['a field that overflowed', ['12.00', '*******', '-'], ['12.00', '*******', '']],
])('numbers: %s', (_, texts, values) => {
  expect(tableOf(texts)).toMatchObject({ kind: 'number', values });
});

test('the decimal mark can be set where the numbers do not show it', () => {
  expect(tableOf(['1.234']).values).toEqual(['1.234']);
  expect(tableOf(['1.234'], { decimalMark: ',' }).values).toEqual(['1234']);
});

test.each([
  [['07307', '10001'], 'Value'],
  [['1234567890123456', '12'], 'Value'],
  [['100234', '100235'], 'Customer No'],
  [['+441134960000'], 'Value'],
  [['$5.00', '€5.00'], 'Value'],
])('%j stays text', (texts, heading) => {
  expect(tableOf(texts, {}, heading)).toMatchObject({ kind: 'text', values: texts });
});

test.each([
  [
    ['01/02/26', '12/31/26'],
    ['2026-01-02', '2026-12-31'],
  ],
  [
    ['01/02/26', '31/12/26'],
    ['2026-02-01', '2026-12-31'],
  ],
  [
    ['98/02/01', '99/12/31'],
    ['1998-02-01', '1999-12-31'],
  ],
  [
    ['1/05/40', '0/00/00', '12/31/39'],
    ['1940-01-05', '', '2039-12-31'],
  ],
  [
    ['5-Mar-2026', 'MAY 17, 95', '3. März 2026'],
    ['2026-03-05', '1995-05-17', '2026-03-03'],
  ],
  [
    ['26/032', '24/366'],
    ['2026-02-01', '2024-12-31'],
  ],
  [
    ['20260131', '0'],
    ['2026-01-31', ''],
  ],
  [
    ['1260131', '0991231'],
    ['2026-01-31', '1999-12-31'],
  ],
])('the order of %j is told by the column', (texts, values) => {
  expect(tableOf(texts, {}, 'Due date')).toMatchObject({ kind: 'date', values, warnings: [] });
});

test.each([
  ['MDY', '2003-01-02', 'month/day/year'],
  ['DMY', '2003-02-01', 'day/month/year'],
  ['YMD', '2001-02-03', 'year/month/day'],
])("dates that could be anything follow the job's %s, and say so", (dateOrder, value, words) => {
  expect(tableOf(['01/02/03'], { dateOrder })).toMatchObject({
    values: [value],
    warnings: [expect.stringContaining(words)],
  });
});

test('a workbook has typed cells, and headings that are frozen and filterable', async () => {
  const [detail, totals] = await sheetsOf((await converted(layout('cheque-register'), 'xlsx')).bytes);
  expect(valuesOf(detail)[2].slice(1)).toEqual([new Date('2026-02-17'), '@Home Supplies', 18, '4000123412349999']);
  expect(['B2', 'D2', 'E2'].map((cell) => detail.getCell(cell).numFmt)).toEqual(['yyyy-mm-dd', '"$"#,##0.00', '@']);
  expect(detail.views[0]).toMatchObject({ state: 'frozen', ySplit: 1 });
  expect(detail.autoFilter).toBe('A1:E5');
  expect(detail.getColumn(5).width).toBeGreaterThan(16);
  expect(valuesOf(totals)[1]).toEqual(['3 checks', 26222.5]);
});

test('a formula is text in a workbook, and an amount of 17 digits loses none', async () => {
  const book = async (texts) =>
    valuesOf((await sheetsOf(Buffer.concat(await collect(workbook([tableOf(texts).table])))))[0]);
  expect((await book(['=1+1', 'a<b&"c"'])).flat()).toEqual(['Value', '=1+1', 'a<b&"c"']);
  expect((await book(['123,456,789,012,345.67-', '1.00'])).flat()).toEqual(['Value', '-123456789012345.67', 1]);
});

test("rows past a sheet's limit go on to another, under the same headings", async () => {
  const { table } = tableOf(['1', '2', '3', '4', '5']);
  const sheets = await sheetsOf(Buffer.concat(await collect(workbook([table], { rowsPerSheet: 3 }))));
  expect(sheets.map((sheet) => [sheet.name, ...valuesOf(sheet).flat()])).toEqual([
    ['Detail', 'Value', 1, 2],
    ['Detail 2', 'Value', 3, 4],
    ['Detail 3', 'Value', 5],
  ]);
});

test('TSV, JSON and XML hold the same table', async () => {
  const [tsv, json, xml] = await Promise.all(['tsv', 'json', 'xml'].map((type) => converted(layout('boxed'), type)));
  expect(tsv.text.split('\n')[1]).toBe('07307\tJersey City\t292449\t1.5');
  expect(JSON.parse(json.text)[0]).toEqual({ id: '07307', city: 'Jersey City', population: 292449, growth: 1.5 });
  expect(xml.text.replace(/>\s+</g, '><')).toContain('<row><id>07307</id><city>Jersey City</city><population>292449<');
});
