// Converts the invoice register to a workbook and to CSV, and checks its rows against the totals that it prints.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { ROWS_PER_PAGE, writeReport } from '../support/report.mjs';
import { measureProgram, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const MOST_MEGABYTES = 200;
const pages = pagesWanted(2000);
const folder = scratchFolder();
const at = (name) => join(folder, name);
await writeReport(at('report.txt'), pages);
await writeReport(at('tenth.txt'), Math.ceil(pages / 10));

const [text, xlsx, csv] = ['txt', 'xlsx', 'csv'].map((type) =>
  measureProgram(['convert', at('report.txt'), at(`out.${type}`)]),
);
const tenth = measureProgram(['convert', at('tenth.txt'), at('tenth.xlsx')]);

const printedTotals = readFileSync(at('report.txt'), 'utf8').matchAll(/TOTAL +([\d,]+\.\d\d)(-?)$/gm);
const printed = [...printedTotals].reduce(
  (sum, [, digits, minus]) => sum + BigInt(minus + digits.replace(/\D/g, '')),
  0n,
);
const book = await new ExcelJS.Workbook().xlsx.readFile(at('out.xlsx'));
const [sheet] = book.worksheets;
const amounts = {
  workbook: sheet
    .getColumn(sheet.getRow(1).values.indexOf('AMOUNT'))
    .values.slice(2)
    .map((value) => BigInt(Math.round(value * 100))),
  CSV: parse(readFileSync(at('out.csv')), { columns: true }).map(({ AMOUNT }) => BigInt(AMOUNT.replace('.', ''))),
};

for (const [name, cents] of Object.entries(amounts)) {
  const off = cents.reduce((sum, amount) => sum + amount, 0n) - printed;
  console.log(`${name}: ${cents.length} detail rows of ${pages * ROWS_PER_PAGE}, ${off} cents from the printed totals`);
  if (off !== 0n || cents.length !== pages * ROWS_PER_PAGE) process.exitCode = 1;
}
printRatio(`Memory for ${pages} pages to Excel`, xlsx.megabytes, MOST_MEGABYTES, 'MB', {
  peer: 'the limit',
  atMost: 1,
});
printRatio(`Memory for ${pages} pages to Excel`, xlsx.megabytes, tenth.megabytes, 'MB', { peer: 'a tenth of them' });
printRatio(`${pages} pages to Excel`, xlsx.seconds, text.seconds, 's', { peer: 'to text' });
printRatio(`${pages} pages to CSV`, csv.seconds, text.seconds, 's', { peer: 'to text' });
