import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { StreamFiles } from '#engine/files/stream-files.js';
import { temporaryFolder } from '../../support/files.js';
import { siteWithTape, stateOf, textOf } from './support.js';

test('*SAVSYS saves everything, and gains nothing by saving or restoring', async () => {
  const { all, as, submit, site, write, ifs } = await siteWithTape();
  await all(
    'CRTUSRPRF OPER SPCAUT(*SAVSYS *JOBCTL)',
    'CRTUSRPRF ANN',
    'CRTUSRPRF BOSS USRCLS(*SECOFR)',
    'CRTLIB PAY',
    'CRTLIB MINE',
  );
  await all('CRTOUTQ PAY/SLIPS DSPDTA(*OWNER)', 'CRTOUTQ PAY/SHARED', 'GRTOBJAUT PAY/SHARED *OUTQ OPER *ALL');
  await all("ADDEXITPGM HOOK PATH('/bin/true')", `ADDMFS HOST HOSTPATH('${temporaryFolder()}') MNTOVRDIR('/host')`);
  await all('CRTOUTQ PAY/HIDDEN DSPDTA(*OWNER) OPRCTL(*NO)');
  const slip = await submit('NET PAY\n', { outq: 'PAY/SLIPS', user: 'ANN' });
  await submit('BONUS\n', { outq: 'PAY/HIDDEN', name: 'BONUS' });
  await write('/ann.txt', 'private', 'ANN');
  const operator = as('OPER', 'ssh');

  expect((await as('ANN').refusal('SAVLIB PAY TAPE')).id).toBe('CPF2218');
  await operator.cl("SAVSITE '/all.zip'");
  expect(() => site.use(StreamFiles).authorize(operator.session, '/all.zip', 'read')).toThrow(/Not authorized/);
  const listed = (await operator.rows("DSPBKU '/all.zip'")).map(({ name }) => name);
  expect(listed).toContain(slip.file);
  expect(listed).not.toContain('BONUS');
  expect(listed).not.toContain('/ann.txt');

  await all(
    'DLTUSRPRF BOSS',
    'RMVEXITPGM HOOK',
    'RMVMFS HOST',
    'RVKOBJAUT PAY/SHARED *OUTQ OPER *ALL',
    'CLROUTQ PAY/SLIPS',
  );
  await all('CRTOUTQ MINE/SLIPS DSPDTA(*YES)', 'CRTOUTQ PAY/NEWER');
  const before = stateOf(site);
  const refused = {
    'RSTOBJ BOSS QSYS': /Not authorized to create user profiles/,
    'RSTOBJ HOOK QSYS': /Only the local administrator/,
    'RSTOBJ HOST QSYS': /Only the local administrator/,
    'RSTOBJ SHARED PAY': /Not authorized to restore the authority/,
    'RSTLIB PAY': /Not authorized/,
    'RSTOBJ SLIPS PAY RSTLIB(MINE) OPTION(*NEW)': /Not authorized to spooled file/,
    "RST OBJ(('/ann.txt' *INCLUDE '/mine.txt'))": /Not authorized to stream file/,
    RSTSYSINF: /Not authorized/,
    RSTSITE: /Not authorized/,
  };
  for (const [source, text] of Object.entries(refused)) {
    expect((await operator.refusal(`${source} DEV('/all.zip')`)).text, source).toMatch(text);
  }
  expect((await as('QSECOFR', 'ssh').refusal("RSTOBJ HOOK QSYS '/all.zip'")).id).toBe('GBR0411');
  expect(stateOf(site)).toEqual(before);

  await operator.cl("RSTOBJ SLIPS PAY '/all.zip'");
  expect(textOf(site, slip.id)).toBe('NET PAY\n');
  expect((await operator.refusal(`DSPSPLF ID(${slip.id})`)).id).toBe('CPF3492');

  // A set that the operator could have written does not choose who owns what.
  await all("SAVOBJ NEWER PAY '/newer.zip'", 'DLTOUTQ PAY/NEWER');
  await write('/upload.zip', readFileSync(ifs('newer.zip')), 'OPER');
  await operator.cl("RSTOBJ NEWER PAY '/upload.zip'");
  expect(site.db.value("SELECT owner FROM definitions WHERE name = 'NEWER'")).toBe('OPER');
}, 90_000);

test("a set that a user uploaded cannot claim the id of this site's file", async () => {
  const { all, as, submit, write, ifs, rows } = await siteWithTape();
  await all('CRTUSRPRF OPER USRCLS(*SYSOPR)');
  const { id } = await submit('NET PAY\n', { outq: 'QPRINT' });
  await all('SAVOUTQ QPRINT DEV(*SAVF) DLTSPLF(*YES)');
  await write('/QSYS.LIB/QGPL.LIB/MINE.FILE', readFileSync(ifs('QSYS.LIB/QGPL.LIB/I00001.FILE')), 'OPER');
  await as('OPER', 'ssh').cl('RSTOUTQ I00001 SAVF(MINE) USEOLHF(*NO)');
  expect((await rows('WRKOUTQ QPRINT')).map((row) => row.id === id)).toEqual([false]);
  expect(await rows('WRKRPRBIN')).toMatchObject([{ id }]);
});
