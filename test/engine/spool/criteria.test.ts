import { expect, test } from 'vitest';
import { openSite } from '../../support/site.js';

test('conditions select by attributes and page text', async () => {
  const site = await openSite();
  await site.submit('TOTAL 1,200.50\n\fOverdue [x]\n', { name: 'INV1', formtype: 'INVOICE' });
  await site.submit('TOTAL 99.00-\n', { name: 'INV2' });
  await site.submit('TOTAL none\n', { name: 'STOCK', formtype: 'XSTD' });
  const cases = {
    '(FILE *EQ INV?)': 'INV1 INV2',
    '(FORMTYPE *EQ *STD)': 'INV2',
    '(PAGES *GE 10)': '',
    '(FILE *NE INV*) (PAGES *GT 1 *OR) (FORMTYPE *CT VOI)': 'INV1 STOCK',
    "(TEXT *CT 'overdue')": '',
    "(TEXT *CT 'overdue' *AND *IGNORE)": 'INV1',
    "(TEXT *NC 'Overdue')": 'INV2 STOCK',
    "(TEXT *EQ 'Over*[x]')": 'INV1',
    "('{AFTER,TOTAL}' *GT 200)": 'INV1',
    "('{AT,1,7}' *LT 0) (FILE *EQ STOCK *OR)": 'INV2 STOCK',
    '(DATE *LT 2026-06-16)': 'INV1 INV2 STOCK',
  };
  for (const [when, expected] of Object.entries(cases)) {
    expect((await site.rows(`WRKSPLF WHEN(${when})`)).map(({ file }) => file).join(' '), when).toBe(expected);
  }
  for (const when of ['(COLOUR *EQ RED)', '(PAGES *GT many)', '(TEXT *GT 1)']) {
    expect((await site.refusal(`WRKSPLF WHEN(${when})`)).text).toMatch('not valid for WHEN');
  }
});

test('page text of a file that may only be seen is not searched', async () => {
  const site = await openSite();
  await site.cl('CRTUSRPRF OP USRCLS(*SYSOPR)');
  await site.cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  await site.submit('SALARY 9000\n', { outq: 'PAY' });
  expect(await site.as('OP').rows('WRKSPLF *ALL')).toHaveLength(1);
  expect(await site.as('OP').rows('WRKSPLF *ALL WHEN((TEXT *CT 9000))')).toEqual([]);
});
