import { expect, test } from 'vitest';
import { openHelpDesk } from '../../support/help-desk.js';
import { signOn } from '../../support/operator.js';

const authorities = async (rows, object) =>
  Object.fromEntries((await rows(`DSPOBJAUT ${object}`)).map(({ user, authority }) => [user, authority]));

test('grants add up, revokes take away, and an exclusion is lifted only by name', async () => {
  const { cl, rows } = await openHelpDesk();
  const after = async (source) => {
    await cl(source);
    return (await authorities(rows, 'PAYROLL')).BOB;
  };
  expect(await after('GRTOBJAUT PAYROLL *OUTQ BOB *USE')).toBe('*USE');
  expect(await after('GRTOBJAUT PAYROLL *OUTQ BOB (*ADD *UPD *DLT)')).toBe('*CHANGE');
  expect(await after('RVKOBJAUT PAYROLL *OUTQ BOB *USE')).toBe('*ADD *UPD *DLT');
  expect(await after('GRTOBJAUT PAYROLL *OUTQ BOB *USE REPLACE(*YES)')).toBe('*USE');
  expect(await after('GRTOBJAUT PAYROLL *OUTQ BOB *EXCLUDE')).toBe('*EXCLUDE');
  expect(await after('RVKOBJAUT PAYROLL *OUTQ BOB *ALL')).toBe('*EXCLUDE');
  expect(await after('RVKOBJAUT PAYROLL *OUTQ BOB *EXCLUDE')).toBeUndefined();
  await cl('RVKOBJAUT PAYROLL *OUTQ *PUBLIC *ALL');
  expect(await authorities(rows, 'PAYROLL')).toEqual({ '*PUBLIC': '*EXCLUDE', QSECOFR: '*ALL' });
});

test('a grant that names an unknown user changes nothing', async () => {
  const { refusal, rows } = await openHelpDesk();
  expect(await refusal('GRTOBJAUT PAYROLL *OUTQ USER(BOB NOBODY)')).toMatchObject({ id: 'CPF2204' });
  expect(await authorities(rows, 'PAYROLL')).not.toHaveProperty('BOB');
});

test('a new queue or profile inherits nothing from a deleted one of its name', async () => {
  const { cl, rows, refusal, alice } = await openHelpDesk();
  for (const source of ['GRTOBJAUT PAYROLL *OUTQ (BOB ALICE)', 'DLTUSRPRF BOB', 'CRTUSRPRF BOB']) await cl(source);
  expect(Object.keys(await authorities(rows, 'PAYROLL'))).toEqual(['*PUBLIC', 'ALICE', 'QSECOFR']);
  for (const source of ['DLTOUTQ PAYROLL', 'CRTOUTQ PAYROLL']) await cl(source);
  expect(await authorities(rows, 'PAYROLL')).not.toHaveProperty('ALICE');
  await alice.cl('CRTOUTQ MINE');
  expect(await refusal('DLTUSRPRF ALICE')).toMatchObject({ id: 'CPF2215' });
});

test('the help desk holds and reprints payroll in place, and has no way to read it', async () => {
  const { alice, helen, cl } = await openHelpDesk();
  const { id } = await alice.submit('SALARY 5000\n', { outq: 'PAYROLL' });
  await cl("CRTDEVPRT DESK URI('file:/desk')");
  await cl('CRTLIB APPS');
  for (const source of ['CRTOUTQ MINE', 'CRTOUTQ APPS/QPRINT']) await helen.cl(source);
  for (const source of [
    `DSPSPLF ID(${id})`,
    `CPYSPLF ID(${id}) TOSTMF('/home/HELEN/a.txt')`,
    `CHGSPLFA ID(${id}) OUTQ(MINE)`,
    `CHGSPLFA ID(${id}) DEV(DESK)`,
    `MOVSPLF ID(${id}) OUTQ(MINE)`,
    `RPRSPLF ID(${id}) OUTQ(MINE)`,
    'MOVOUTQ PAYROLL MINE',
    'STRPRTWTR DESK OUTQ(PAYROLL)',
    'CHGOUTQ PAYROLL DSPDTA(*NO)',
    'CHGOUTQ PAYROLL AUTCHK(*DTAAUT)',
    "CHGOUTQ PAYROLL RMTSYS('127.0.0.1') RMTPRTQ('lp')",
    `SNDNETSPLF ID(${id}) TOUSRID(HELEN)`,
    `SNDTCPSPLF RMTSYS('127.0.0.1') PRTQ('lp') ID(${id})`,
    `EMLSPLE ID(${id})`,
    `SPLETOPDF ID(${id}) OUTFILE('/home/HELEN/a.pdf')`,
    `DSPSPLTBL ID(${id})`,
    'SBMJOB CMD(WRKSPLF) USER(ALICE)',
    'GRTOBJAUT PAYROLL *OUTQ HELEN *ALL',
    'CHGOBJOWN PAYROLL *OUTQ HELEN',
    'CRTOUTQ QUSRSYS/PAYROLL',
    'CRTOUTQ APPS/PAYROLL',
    'CHGUSRPRF HELEN SPCAUT(*SPLCTL)',
    'DSPAUDLOG',
  ]) {
    expect((await helen.refusal(source)).text, source).toMatch(/^Not authorized/);
  }
  await helen.cl('CHGSPLFA FILE(*SELECT) SELECT(*ALL) OUTQ(MINE)');
  await helen.cl(`HLDSPLF ID(${id})`);
  await helen.cl(`RPRSPLF ID(${id})`);
  expect(await helen.rows('WRKSPLF *ALL')).toMatchObject([
    { outq: 'PAYROLL', status: 'HLD' },
    { outq: 'PAYROLL', status: 'RDY', user: 'ALICE' },
  ]);
});

test('moving a file needs the use of the queue that it goes to', async () => {
  const { alice, cl } = await openHelpDesk();
  const { id } = await alice.submit('X', { outq: 'QPRINT' });
  await cl('CHGOUTQ PAYROLL AUT(*EXCLUDE)');
  for (const name of ['CHGSPLFA', 'MOVSPLF', 'RPRSPLF'])
    expect(await alice.refusal(`${name} ID(${id}) OUTQ(PAYROLL)`)).toMatchObject({ id: 'CPF2207' });
  expect(await alice.rows('WRKSPLF')).toMatchObject([{ outq: 'QPRINT' }]);
});

test('groups are one level deep, and cannot be used to gain authority', async () => {
  const { cl, refusal, as } = await openHelpDesk();
  expect(await refusal('CHGUSRPRF BOB GRPPRF(HELEN)')).toMatchObject({ id: 'CPF2257' });
  expect(await refusal('CHGUSRPRF QHLPDSK GRPPRF(BOB)')).toMatchObject({ id: 'CPF2257' });
  expect(await refusal('CHGUSRPRF BOB GRPPRF(NOBODY)')).toMatchObject({ id: 'CPF2204' });
  expect(await refusal('DLTUSRPRF QHLPDSK')).toMatchObject({ id: 'CPF2258' });
  await cl('CRTUSRPRF ADMIN USRCLS(*SECADM)');
  for (const source of ['CHGUSRPRF ADMIN SUPGRPPRF(QSECOFR)', "CHGUSRPRF HELEN PASSWORD('x')"])
    expect(await as('ADMIN').refusal(source)).toMatchObject({ id: 'CPF2218' });
});

test('a limited user has menus and list options, but types and scripts no commands', async () => {
  const opened = await openHelpDesk();
  await opened.alice.submit('X', { outq: 'QPRINT', name: 'MINE' });
  await opened.cl('CHGUSRPRF ALICE LMTCPB(*YES)');
  expect(await opened.alice.refusal('WRKSPLF')).toMatchObject({ id: 'CPD0175' });
  const alice = await signOn(opened, 'ALICE');
  await alice.enter('1').sees('MINE');
  await (await alice.option(3, 'MINE')).enter('').sees('HLD');
  await alice.enter('CRTOUTQ X').sees('not allowed for a user with limited capability');
});

test('EDTOBJAUT adds, excludes and removes users', async () => {
  const opened = await openHelpDesk();
  const officer = await signOn(opened);
  await officer.enter('EDTOBJAUT PAYROLL').sees('Edit Object Authority', /\*PUBLIC +\*USE/);
  await opened.cl('GRTOBJAUT PAYROLL *OUTQ BOB');
  await (await officer.option(3, 'BOB')).enter('').sees(/BOB +\*EXCLUDE/);
  await (await officer.option(4, 'BOB')).enter('').seesNo(/BOB +\*/);
});
