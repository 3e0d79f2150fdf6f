import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decode } from '#engine/core/ccsid/ccsid.js';
import { Spool } from '#engine/spool/spool.js';
import { DAY, openHelpDesk } from '../../../support/help-desk.js';
import { signOn } from '../../../support/operator.js';

const names = (rows) => rows.map(({ file }) => file).sort();

test('every criterion selects, and its OMIT leaves the same files out', async () => {
  const { cl, rows, refusal, alice, bob, clock } = await openHelpDesk();
  await alice.submit('OLD TOTAL', { outq: 'QPRINT', name: 'INVOLD', usrdta: 'NORTH', formtype: 'INVOICE' });
  await clock.advance(10 * DAY);
  const mid = await bob.submit('X', { outq: 'QPRINT2', name: 'INVMID', hold: true });
  await clock.advance(5 * DAY);
  await cl('OVRPRTF QSYSPRT OUTQ(PAYROLL) SPLFNAME(LIST)');
  await cl('WRKLIB OUTPUT(*PRINT)');
  const all = ['INVMID', 'INVOLD', 'LIST'];
  const chosen = async (criteria) => names(await rows(`CVTOUTQ ${criteria}`));
  for (const [keyword, omit, value, wanted] of [
    ['OUTQ', 'OMITOUTQ', 'QPRINT', ['INVOLD']],
    ['OUTQ', 'OMITOUTQ', 'QGPL/QPR*', ['INVMID', 'INVOLD']],
    ['OUTQ', 'OMITOUTQ', 'QSYS/QPR*', []],
    ['FILE', 'OMITFILE', 'INVO* LIST', ['INVOLD', 'LIST']],
    ['USER', 'OMITUSER', 'BOB *CURRENT', ['INVMID', 'LIST']],
    ['USRDTA', 'OMITUSRDTA', 'N*', ['INVOLD']],
    ['USRDTA', 'OMITUSRDTA', '*BLANK', ['INVMID']],
    ['STATUS', 'OMITSTATUS', '*HELD', ['INVMID']],
    ['FORMTYPE', 'OMITFORM', '*STD', ['INVMID', 'LIST']],
    ['JOB', 'OMITJOB', 'QPRTJOB', ['INVMID', 'INVOLD']],
    ['JOBNBR', 'OMITJOBNBR', Number(mid.job.slice(0, 6)), ['INVMID']],
    ['PRTF', 'OMITPRTF', 'QSYS/QSYSPRT', all],
    ['PRTF', 'OMITPRTF', 'QGPL/QSYSPRT', []],
    ['CRTDATE', 'OMITDATE', '2026-06-15 06/25/26', ['INVMID', 'INVOLD']],
    ['CRTDATE', 'OMITDATE', '*CURRENT', ['LIST']],
    ['AGE', 'OMITAGE', '5', ['INVMID', 'INVOLD']],
    ['AGE', 'OMITAGE', '1 14', ['INVMID']],
  ]) {
    expect(await chosen(`${keyword}(${value})`), `${keyword}(${value})`).toEqual(wanted);
    expect(await chosen(`${omit}(${value})`), `${omit}(${value})`).toEqual(
      all.filter((name) => !wanted.includes(name)),
    );
  }
  expect(await chosen('FILE(INV*) OMITUSER(BOB) WHEN((TEXT *CT TOTAL) (PAGES *GT 0 *OR))')).toEqual(['INVOLD']);
  expect(await refusal('DELOUTQ *ALL CRTDATE(2026-07-01 2026-06-01)')).toMatchObject({ id: 'GBR3701' });
  expect(await refusal('DELOUTQ')).toMatchObject({ id: 'CPD0071' });
  expect(await refusal('DELOUTQ QPRINT DELSPLF(*SELECT)')).toMatchObject({ id: 'GBR3706' });
});

test('DUP copies once, DEL spares what is printing, and each keeps a report', async () => {
  const { site, cl, rows, alice, bob } = await openHelpDesk();
  await alice.submit('A\fB', { outq: 'QPRINT', name: 'ONE', usrdta: 'TAG', formtype: 'PINK' });
  await alice.submit('C', { outq: 'QPRINT', name: 'TWO', hold: true });
  expect(await rows('DUPOUTQ QPRINT')).toMatchObject([{ detail: 'File 3 on QGPL/QPRINT' }, { file: 'TWO' }]);
  await alice.cl('DUPSPLF ONE JOB(*CURRENT) SPLNBR(*LAST) TOOUTQ(QPRINT2) HOLD(*YES)');
  expect((await rows('WRKSPLF ALICE')).slice(2)).toMatchObject([
    { file: 'ONE', pages: 2, userData: 'TAG', formType: 'PINK', status: 'RDY' },
    { file: 'TWO', status: 'HLD' },
    { file: 'ONE', outq: 'QPRINT2', status: 'HLD' },
  ]);

  site.use(Spool).apply(1, 'start', 'WRITER');
  expect(await alice.refusal('DELSPLF ID(1)')).toMatchObject({ id: 'GBR3712' });
  const { messages } = await cl('DELOUTQ QPRINT OUTPUT(*PRINT)');
  expect(messages.at(-1).text).toBe('3 files deleted; 1 not. File ONE number 1 is with a writer.');
  expect((await rows('DSPSOQRPT')).map(({ outcome }) => outcome)).toEqual(['passed', 'done', 'done', 'done']);
  expect(await rows('WRKSPLF')).toMatchObject([{ file: 'SOQDEL', title: 'Spool Files Deleted' }]);
  expect((await rows('WRKSOQRUN')).map(({ kind }) => kind)).toEqual(['*DEL', '*DEL', '*DUP', '*DUP']);
  expect(await bob.rows('WRKSOQRUN')).toEqual([]);
  expect(await bob.refusal('DSPSOQRPT 1')).toMatchObject({ id: 'GBR3702' });
});

test('each function checks authority to each file', async () => {
  const { cl, rows, alice, bob, helen } = await openHelpDesk();
  await alice.submit('SALARY', { outq: 'PAYROLL', name: 'PAYSLIP' });
  await bob.submit('MINE', { outq: 'PAYROLL', name: 'NOTE' });
  for (const source of ['DUPOUTQ *ALL QPRINT2', 'MOVOUTQ PAY* QPRINT2', 'CVTOUTQ']) {
    expect((await helen.refusal(source)).text).toMatch(/^0 files \w+; 2 not. Not authorized/);
  }
  for (const name of ['DUPSPLF', 'CVTSPLF', 'DELSPLF']) {
    expect(await bob.refusal(`${name} ID(1)`)).toMatchObject({ id: 'CPF3492' });
  }
  expect(await helen.refusal('CVTOUTQ PAYROLL')).toMatchObject({ id: 'CPF2207' });
  expect(names(await bob.rows('DELOUTQ PAYROLL'))).toEqual(['NOTE']);
  expect(await rows('WRKSPLF *ALL')).toMatchObject([{ file: 'PAYSLIP', outq: 'PAYROLL' }]);
  await cl('CHGOUTQ PAYROLL OPRCTL(*NO)');
  expect(await helen.rows('DSPSOQRPT 1')).toEqual([]);
});

test('CVT writes text and EBCDIC records, with a header and a cross-reference', async () => {
  const { directory, alice, bob } = await openHelpDesk();
  const wide = 'W'.repeat(250);
  await alice.submit(`Grüße\n\n${wide}\fTwo €`, { outq: 'QPRINT', name: 'RPT', usrdta: '=1+1' });
  const read = (path) => readFileSync(join(directory, 'ifs', path));
  await alice.cl("CVTOUTQ TODIR('/out') HEADER(*YES) XREF(*YES)");
  const [header, ...lines] = read('out/S0000000001.txt').toString().split('\r\n');
  expect([header.slice(0, 11), header.slice(12, 22), header.slice(114, 135)].map((field) => field.trim())).toEqual([
    'S0000000001',
    'RPT',
    'QGPL/QPRINT',
  ]);
  expect(lines).toEqual(['Grüße', '', wide, '\fTwo €', '']);
  expect(read('out/X0000000001.csv').toString()).toMatch(
    /\r\nS0000000001.txt,RPT,\d+\/ALICE\/QPRTJOB,1,ALICE,QGPL\/QPRINT,'=1\+1,/,
  );
  expect(await bob.refusal("RMVLNK '/out/S0000000001.txt'")).toMatchObject({ id: 'CPFA09C' });

  const { messages } = await alice.cl('CVTSPLF RPT TYPE(*EBCDIC)');
  expect(messages[0].text).toContain('1 character not in CCSID 37');
  const records = decode(read('QSYS.LIB/QGPL.LIB/S0000000002.FILE/S0000000002.MBR'), 37).match(/.{251}/gs);
  expect(records.map((record) => record.trimEnd().slice(0, 251))).toEqual([
    '1Grüße',
    `0${wide}`,
    expect.stringMatching(/^1Two /),
  ]);
  expect(await alice.refusal('CVTSPLF RPT TYPE(*EBCDIC) CCSID(1208)')).toMatchObject({ id: 'GBR2105' });
});

test('an operator chooses files from a list, confirms once, and gets one report', async () => {
  const desk = await openHelpDesk();
  for (const name of ['AAA', 'BBB', 'CCC']) await desk.alice.submit('X', { outq: 'QPRINT', name });
  const operator = await signOn(desk);
  await operator.enter('DELOUTQ QPRINT DELSPLF(*SELECT)').sees('Select Spooled Files to Be Deleted');
  await operator.type('1{Tab}{Tab}1{Enter}').sees('Confirm Delete', 'AAA', 'CCC');
  await operator.type('{Enter}').sees('Spool Files Deleted', '2 files deleted.');
  expect(names(await desk.rows('WRKSPLF *ALL'))).toEqual(['BBB']);
  expect(await desk.rows('WRKSOQRUN')).toHaveLength(1);
});
