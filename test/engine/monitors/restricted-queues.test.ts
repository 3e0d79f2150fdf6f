import { expect, test } from 'vitest';
import { invoice, monitorsIdle, siteWithMail } from '../../support/mail.js';

async function payrollSite() {
  const site = await siteWithMail();
  await site.cl('CRTOUTQ PAYROLL DSPDTA(*OWNER)');
  await site.cl('CRTUSRPRF CLERK');
  const clerk = site.as('CLERK');
  await clerk.cl("CRTEMLSPEC THEIRS TO('clerk@example.com')");
  await clerk.cl('CRTADRL FRIENDS');
  await clerk.cl("ADDADRLE FRIENDS 'clerk@example.com'");
  await clerk.cl("CRTBSTSPEC SPLIT AFTER('CUSTOMER:') OUTQ(QPRINT)");
  const { id } = await site.submit(invoice('A1', 'a@example.com', 'salary'), { outq: 'PAYROLL' });
  return { site, id };
}

test("a restricted file is not mailed or burst by an outsider's spec or list, but an ordinary one is", async () => {
  const { site, id } = await payrollSite();
  for (const source of ['EMLSPLE EMLSPEC(THEIRS)', 'EMLSPLE TO((FRIENDS *ADRL *ADRL))', 'BSTSPLF BSTSPEC(SPLIT)']) {
    expect(await site.refusal(`${source} ID(${id})`), source).toMatchObject({ id: 'GBR0650' });
  }
  const open = await site.submit('NOTICE\n');
  await site.cl(`EMLSPLE ID(${open.id}) EMLSPEC(THEIRS)`);
  expect(await site.server.received(1)).toMatchObject([{ envelope: ['clerk@example.com'] }]);
});

test("a monitor holds a restricted file rather than follow an outsider's spec", async () => {
  const { site } = await payrollSite();
  await site.cl('CRTSOMON PAY FROMOUTQ(PAYROLL) EMLSPEC(THEIRS)');
  await site.cl('STRSOMON PAY');
  await monitorsIdle(site);
  expect(await site.rows('WRKHLDRPT')).toMatchObject([{ reason: expect.stringContaining('THEIRS belongs to CLERK') }]);
});

test("an operator does not see the subjects of other people's mail", async () => {
  const { site, id } = await payrollSite();
  await site.cl(`EMLSPLE ID(${id}) TO('a@example.com') SUBJECT('Salary of A1')`);
  await site.cl('CRTUSRPRF OPER USRCLS(*SYSOPR)');
  expect(await site.rows('WRKSNTML')).toHaveLength(1);
  expect(await site.as('OPER').rows('WRKSNTML')).toEqual([]);
});

test("a new profile inherits nothing from a deleted one of its name, nor from the system's", async () => {
  const { site } = await payrollSite();
  await site.cl('DLTUSRPRF CLERK');
  await site.cl('CRTUSRPRF CLERK');
  expect((await site.as('CLERK').refusal("CHGEMLSPEC THEIRS TO('x@example.com')")).text).toContain('Not authorized');
  expect(await site.refusal('CRTUSRPRF QSYS')).toMatchObject({ id: 'GBR0405' });
});
