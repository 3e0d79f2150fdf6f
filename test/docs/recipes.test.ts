import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { pdfText } from '../support/files.js';
import { INVOICES, PAGES, siteForExamples } from '../support/manual.js';

const DAY = 86_400_000;
const pageNumbers = async (pdf) => (await pdfText(pdf)).map((text) => Number(/PAGE (\d)/.exec(text)[1]));

const RECIPES = {
  async 'Turn every report into a PDF'({ run, submit, bytes, directory }) {
    await run('recipes', 'CRTDEVPRT PDF');
    await submit(INVOICES, { name: 'INVOICES', outq: 'PDF' });
    await expect.poll(() => existsSync(join(directory, 'ifs/pdf/2026-06/INVOICES.pdf'))).toBe(true);
    expect(await pageNumbers(bytes('/pdf/2026-06/INVOICES.pdf'))).toEqual([1, 2, 3, 4]);
  },

  async 'Make one PDF for each customer'({ run, submit, names, bytes, rows }) {
    await run('recipes', 'CRTDEVPRT PARTS');
    await submit(INVOICES, { outq: 'SPLIT' });
    await expect.poll(() => names('/customers')).toEqual(['0000003.pdf', '0000006.pdf']);
    expect(await pageNumbers(bytes('/customers/0000006.pdf'))).toEqual([3, 4]);
    await expect.poll(() => rows('WRKOUTQ SPLIT')).toMatchObject([{ status: 'SAV' }]);
  },

  async 'Open a report in a spreadsheet'({ run, submit, bytes }) {
    await submit(INVOICES, { name: 'INVOICES' });
    await run('recipes', 'CVTSPLXLS');
    const [sheet] = (await new ExcelJS.Workbook().xlsx.load(bytes('/out/invoices.xlsx'))).worksheets;
    expect(sheet.rowCount).toBe(13);
    expect(sheet.getRow(13).values).toEqual(expect.arrayContaining(['0000006', 'BOLTS', 30.5]));
  },

  async "Reprint one customer's pages"({ run, submit, cl, names, bytes }) {
    await cl(`DLTSPLF ID(${(await submit(INVOICES)).id})`);
    expect(await run('recipes', 'FNDSPLF')).toMatchObject([[{ id: 1, page: 3, lastPage: 4 }]]);
    await expect.poll(() => names('/printed')).toHaveLength(1);
    expect(await pageNumbers(bytes(`/printed/${names('/printed')[0]}`))).toEqual([3, 4]);
  },

  async 'Tell the operator when a report says ERROR'({ run, submit, rows }) {
    await run('recipes', 'CRTSELSPEC');
    await submit('FINE\n', { name: 'GOOD', outq: 'NIGHT' });
    await submit('FINE\fAN ERROR\n', { name: 'BAD', outq: 'NIGHT', user: 'ALICE' });
    await expect.poll(() => rows('WRKOUTQ NIGHT')).toMatchObject([{ status: 'RDY' }, { file: 'BAD', status: 'HLD' }]);
    const told = (await rows('DSPMSG QSYSOPR')).map(({ text }) => text).filter((text) => text.includes('has errors'));
    expect(told).toEqual(['BAD of ALICE has errors']);
  },

  async 'Keep payslips private'({ run, cl, as }) {
    await run('recipes', 'PAYCLERKS');
    await cl('CRTUSRPRF OPER USRCLS(*SYSOPR)');
    await cl('CRTUSRPRF BOB');
    const { id } = await as('PAT').submit('NET PAY\n', { outq: 'PAYROLL' });
    expect(JSON.stringify(await as('PAT').rows(`DSPSPLF ID(${id})`))).toContain('NET PAY');
    expect(await as('OPER').refusal(`DSPSPLF ID(${id})`)).toMatchObject({ id: 'CPF3492' });
    await expect(as('BOB').submit('X\n', { outq: 'PAYROLL' })).rejects.toThrow(/not authorized/i);
  },

  async 'Archive old reports every night'({ run, submit, rows, clock }) {
    await submit(INVOICES);
    await clock.advance(31 * DAY);
    await submit('NEW\n', { name: 'NEW' });
    await run('recipes', 'ADDJOBSCDE');
    await clock.advance(DAY);
    await expect.poll(() => rows('WRKOUTQ QPRINT')).toMatchObject([{ file: 'NEW' }]);
    expect(await rows("FNDSPLF TEXT('0000006')")).toMatchObject([{ id: 1, where: 'archived' }]);
    expect(JSON.stringify(await rows('DSPSPLF ID(1)'))).toContain('Invoice 4722');
  },

  async 'Back up, and get one queue back'({ run, submit, cl, rows }) {
    await submit(INVOICES);
    await run('recipes', 'SAVSITE');
    await cl('CLROUTQ QPRINT');
    await submit();
    await run('recipes', 'RSTOBJ');
    expect((await rows('WRKOUTQ QPRINT')).map(({ pages }) => pages).sort()).toEqual([1, 4]);
  },
};

const headings = PAGES.find(({ path }) => path === 'docs/recipes.md').prose.match(/(?<=^## ).*/gm);

test.for(headings)('recipe: %s', async (heading) => {
  expect(Object.keys(RECIPES)).toContain(heading);
  await RECIPES[heading](await siteForExamples());
});
