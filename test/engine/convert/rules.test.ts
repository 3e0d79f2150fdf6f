import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { suggestRules } from '#engine/render/tables/rules/suggest.js';
import { openSite } from '../../support/site.js';
import { csvRows, layout, sheetsOf, valuesOf } from '../../support/tables.js';

const REST = ['Reference 13 26', 'Description 29 44', 'Amount 46 52', "'Unit Price' 54 64", "'Total Price' 68 79"];

/** The rules of Spool Converter Pro's first example, on an invoice of the same layout. */
async function salesGroup(report = layout('invoices')) {
  const site = await openSite();
  const { id } = await site.submit(report);
  const run = async (...commands) => {
    for (const command of commands) await site.cl(command);
  };
  const convert = async (type, group = 'SALES') => {
    const { messages } = await site.cl(`CVTSPLXLS ID(${id}) TOSTMF('/a.${type}') RULGRP(${group}) STMFOPT(*REPLACE)`);
    const bytes = readFileSync(join(site.directory, 'ifs', `a.${type}`));
    return { bytes, messages, text: bytes.toString().replace(/>\s+</g, '><') };
  };
  await run(
    "CRTRULGRP SALES TITLE('Sales Report')",
    "ADDRECRUL SALES SALESREC 63 64 *NUMERIC DESC('Sales Detail')",
    ...['Date 3 10', ...REST].map((field) => `ADDDTARUL SALES ${field}`),
  );
  return { ...site, id, run, convert };
}

const CUSTOMER = [
  "ADDRECRUL SALES CUSTOMREC 3 15 'Customer Name' DESC(Customer)",
  'ADDDTARUL SALES Name 18 50 CUSTOMREC',
];
const FIRST_REST =
  '<Reference>7001-20001-100</Reference><Description>Licence Nbr 1</Description><Amount>2</Amount>' +
  '<UnitPrice>1,100.00</UnitPrice><TotalPrice>2,200.00</TotalPrice>';

test('simple XML, with the lines that no rule took counted', async () => {
  const { convert } = await salesGroup();
  const { text, messages } = await convert('xml');
  expect(text).toContain(
    `<document title="Sales Report"><SalesDetail><Date>03/02/26</Date>${FIRST_REST}</SalesDetail>`,
  );
  expect(text.match(/<SalesDetail>/g)).toHaveLength(4);
  expect(messages[0].text).toMatch(/^10 lines not taken/);
});

test('several records, and nested levels on one line', async () => {
  const { run, convert } = await salesGroup();
  await run(
    ...CUSTOMER,
    'ADDRECRUL SALES DATEREC 63 64 *NUMERIC DESC(Date) PARENT(SALESREC) SAMELINE(*YES)',
    "ADDRECRUL SALES RESTREC 63 64 *NUMERIC DESC('Rest Of Data') PARENT(SALESREC) SAMELINE(*YES)",
    'RMVDTARUL SALES Date',
    ...['Day 3 4', 'Month 6 7', 'Year 9 10'].map((field) => `ADDDTARUL SALES ${field} DATEREC`),
    ...REST.map((field) => `CHGDTARUL SALES ${field.replace(/ \d+ \d+$/, '')} NEWRECORD(RESTREC)`),
  );
  expect((await convert('xml')).text).toContain(
    '<Customer><Name>Ingrid Maria Holm</Name></Customer><SalesDetail>' +
      `<Date><Day>03</Day><Month>02</Month><Year>26</Year></Date><RestOfData>${FIRST_REST}</RestOfData></SalesDetail>`,
  );
  expect((await convert('csv')).text.split('\n').at(-2)).toBe(
    '7001-20001-100,Licence Nbr 1,1,1100.00,1100.00,Omar Said,03,28,26',
  );
});

test('a record holds the lines after it, and totals get a sheet of their own', async () => {
  const { run, convert } = await salesGroup();
  await run(
    ...CUSTOMER,
    'CHGRECRUL SALES SALESREC PARENT(CUSTOMREC)',
    'ADDRECRUL SALES SUM 60 64 Total DESC(Sums) PARENT(CUSTOMREC)',
    'ADDDTARUL SALES Due 66 79 SUM',
    "CHGRULGRP SALES ROOT('Sales Book') TITLE(*NONE)",
  );
  expect((await convert('xml')).text).toMatch(
    /<Sums><Due>4,450.00<\/Due><\/Sums><\/Customer><Customer>.*<\/SalesBook>/,
  );
  const [detail, sums] = await sheetsOf((await convert('xlsx')).bytes);
  expect([detail.rowCount, sums.name, valuesOf(sums).flat()]).toEqual([5, 'Sums', ['Due', 4450, 1100]]);
});

test("a workbook follows the rules' formats", async () => {
  const { run, convert } = await salesGroup();
  await run(
    "CHGRULGRP SALES TITLE('Sales to {LDPM,''D MMM YYYY''}') TITLEPOS(2 2 1) TITLEFMT(16 *RED *YES *YES *NO *CENTER)",
    'CHGDTARUL SALES Reference WIDTH(40) EMPTYCOLS(1 3) HDGFMT(12 *BLUE *NO *NO *YES *RIGHT)',
    'CHGDTARUL SALES Amount ALPHA(*YES) ORDER(1)',
    'CHGDTARUL SALES Description ACTIVE(*NO)',
  );
  const [sheet] = await sheetsOf((await convert('xlsx')).bytes);
  expect(sheet.getCell('B2')).toMatchObject({
    value: 'Sales to 31 May 2026',
    font: { size: 16, italic: true, color: { argb: 'FFC00000' } },
  });
  expect(sheet.getRow(4).values.slice(1)).toEqual([
    'Amount',
    'Date',
    undefined,
    'Reference',
    'Unit Price',
    'Total Price',
  ]);
  expect(sheet.getRow(5).values.slice(1)).toEqual([
    '2',
    new Date('2026-03-02'),
    undefined,
    '7001-20001-100',
    1100,
    2200,
  ]);
  expect([sheet.getColumn(3).width, sheet.getColumn(4).width]).toEqual([3, 40]);
  expect(sheet.getCell('D4')).toMatchObject({
    font: { size: 12, underline: true },
    alignment: { horizontal: 'right' },
  });
});

test('a record runs over lines and over the end of a page, and Hebrew is turned round', async () => {
  const page = (number, lines) => `ORDERS     PAGE ${number}\n\n${lines.join('\n')}\n`;
  const { run, convert } = await salesGroup(
    `${page(1, ['  1,200-  A', '  12 םולש', '     35   B'])}\f${page(2, ['  York', '      7   C', '      8   D'])}`,
  );
  await run(
    'CRTRULGRP TWO',
    'ADDRECRUL TWO ORDER 1 8 *NUMEDIT',
    'ADDDTARUL TWO Qty 1 8',
    'ADDDTARUL TWO Town 1 20 LINE(2) RTL(*YES)',
  );
  expect((await convert('csv', 'TWO')).text).toBe('Qty,Town\n-1200,שלום 12\n35,York\n7,\n8,\n');
});

test('rules that do not fit together are refused', async () => {
  const { run, refusal, as, id } = await salesGroup();
  await run(
    ...[2, 3, 4, 5].map(
      (level) => `ADDRECRUL SALES L${level} 1 1 X PARENT(${level > 2 ? `L${level - 1}` : 'SALESREC'})`,
    ),
  );
  for (const command of [
    'ADDRECRUL SALES L6 1 1 X PARENT(L5)',
    'CHGRECRUL SALES SALESREC PARENT(L2)',
    'ADDRECRUL SALES WIDE 1 2 Total',
    'ADDDTARUL SALES Back 9 3 SALESREC',
    'ADDDTARUL SALES Date 1 2 SALESREC',
    'RMVRECRUL SALES L2',
  ]) {
    expect((await refusal(command)).id, command).toBe('GBR3010');
  }
  await run('CRTRULGRP EMPTY', 'CRTUSRPRF BOB');
  expect((await refusal(`CVTSPLXLS ID(${id}) RULGRP(EMPTY)`)).id).toBe('GBR3011');
  expect((await as('BOB').refusal('RMVDTARUL SALES Date')).id).toBe('CPF2218');
});

test('the exit program is told of the file when it is whole', async () => {
  const { run, convert, directory } = await salesGroup();
  const copy = join(directory, 'seen');
  const script =
    'const fs=require("fs"),m=JSON.parse(fs.readFileSync(0));fs.writeFileSync(process.argv[1],m.rows+fs.readFileSync(m.hostPath))';
  await run(
    `ADDEXITPGM AFTER PATH('${process.execPath}') ARGS('-e' '${script}' '${copy}')`,
    'CHGRULGRP SALES EXITPGM(AFTER)',
  );
  const { text } = await convert('csv');
  expect(readFileSync(copy, 'utf8')).toBe(`4${text}`);
});

test.each(['german', 'invoices', 'two-line-records', 'outline', 'no-underlines', 'cheque-register', 'tight'])(
  'the rules that are suggested for %s give the rows that were detected',
  async (name) => {
    const rules = suggestRules(
      layout(name)
        .split('\f')
        .map((page) => page.trimEnd().split('\n')),
    );
    expect(await csvRows(layout(name), { rules })).toEqual(await csvRows(layout(name)));
  },
);
