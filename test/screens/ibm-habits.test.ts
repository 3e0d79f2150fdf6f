import { expect, test } from 'vitest';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

test('the Print key spools the screen, but no password and no report', async () => {
  const site = await openSite();
  const { id } = await site.submit('NET PAY\n', { name: 'PAYSLIP' });
  const operator = await signOn(site);
  operator.enter('WRKOUTQ QPRINT');
  await operator.sees('PAYSLIP');
  operator.type("CHGUSRPRF BOB PASSWORD('s3cret')");
  operator.type('{Print}');
  await expect.poll(() => site.rows('WRKOUTQ PRT01')).toMatchObject([{ file: 'QSYSPRT', pages: 1 }]);
  const printed = JSON.stringify(await site.rows(`DSPSPLF ID(${id + 1})`));
  expect(printed).toMatch(/Print Key Output.*Work with Output Queue.*PAYSLIP/);
  expect(printed).not.toContain('s3cret');

  operator.type('{F5}');
  operator.enter(`DSPSPLF ID(${id})`);
  await operator.sees('NET PAY');
  operator.type('{Print}');
  await operator.sees('does not copy a report');
  expect(await site.rows('WRKOUTQ PRT01')).toHaveLength(1);
});

test('a session starts at the menu of its profile', async () => {
  const site = await openSite();
  await site.cl('CRTUSRPRF HELEN INLMNU(QSYS/HELPDESK)');
  await (await signOn(site, 'HELEN')).sees('Help Desk', 'F3=Sign off');
  await site.cl('CHGUSRPRF HELEN INLMNU(GONE)');
  await (await signOn(site, 'HELEN')).sees('Main Menu', 'initial menu GONE does not exist');
  expect(await site.refusal('CHGUSRPRF QSECOFR INLMNU(*SIGNOFF)')).toMatchObject({ id: 'GBR0402' });
});

test('a profile with INLMNU(*SIGNOFF) gets no screen, and still runs commands', async () => {
  const site = await openSite();
  await site.cl('CRTUSRPRF ROBOT INLMNU(*SIGNOFF)');
  const operator = await signOn(site, 'ROBOT', { waits: false });
  await operator.exited;
  expect(operator.screen).not.toContain('===>');
  expect(await site.as('ROBOT', 'ssh').rows('WRKOUTQ')).not.toEqual([]);
});

test("IBM's ways to a menu and to the printers", async () => {
  const { cl, rows } = await openSite();
  expect((await cl('GO CMNQUEV1R1/CMNQUE')).view.menu.name).toBe('CMNQUE');
  expect(await rows('WRKCFGSTS *DEV *PRT')).toMatchObject([{ device: 'PRT01' }]);
  expect(await rows('WRKCFGSTS *DEV X*')).toEqual([]);
});
