import { expect, test } from 'vitest';
import { FIELDS } from '#engine/spool/headings/fields.js';
import { openHelpDesk } from '../../support/help-desk.js';
import { signOn } from '../../support/operator.js';

test("a user's or a group's specification gives the lists their views, and F11 goes round", async () => {
  const desk = await openHelpDesk();
  await desk.helen.submit('X', { outq: 'QPRINT', name: 'REPORT', usrdta: 'TAG' });
  await desk.cl('CRTHDGSPC DESK VIEW1(4 14 16) VIEW5(*JOBNAME *JOBUSER *JOBDATE *JOBTIME)');
  await desk.cl('CHGUSRPRF QHLPDSK HDGSPC(DESK)');
  const helen = await signOn(desk, 'HELEN');
  await helen.enter('WRKSPLF').sees(/REPORT +TAG +QHLPDSK$/m, 'F11=View 2');
  await helen.type('{F11}').sees(/ HELEN +2026-06-15 +10:00:00$/m, 'F11=View 1');
  await helen.type('{F11}').sees(/REPORT +TAG +QHLPDSK$/m);
  await helen.enter('WRKOUTQ QPRINT').sees('Work with Output Queue', /REPORT +TAG +QHLPDSK$/m);
  await helen.enter('WRKSPLF HDGSPC(*DFT)').sees(/REPORT +HELEN +QPRINT/);
});

test('every field is a column that can be sorted by', async () => {
  const { alice } = await openHelpDesk();
  await alice.submit('X', { outq: 'QPRINT' });
  const { view } = await alice.cl('WRKSPLF');
  for (const { column } of FIELDS) expect(view.read({ sort: { column, descending: false }, limit: 9 })).toHaveLength(1);
});

test('a user builds their own columns, and nothing changes before F6', async () => {
  const desk = await openHelpDesk();
  await desk.alice.submit('X', { outq: 'QPRINT', name: 'REPORT' });
  const alice = await signOn(desk, 'ALICE');
  await alice.enter('WRKSPLF').type('{F21}').sees('ALICE (new)');
  await alice.enter('2').sees('Valid field values');
  await alice.enter('99').sees('99 is not the number of a field');
  await alice.enter('13').sees(/Opt +Library +User/);
  await alice.type('{F6}').sees(/A +10 Library +User/);
  expect(await desk.rows('WRKHDGSPC')).toEqual([]);
  await alice.type('{Home}{Tab}{Tab}{Tab}D{F6}').sees(/QGPL +ALICE +QPRINT/);
  const [saved] = await desk.rows('WRKHDGSPC');
  expect([saved.VIEW1[0], saved.VIEW2[1], saved.VIEW3]).toEqual(['*OUTQLIB', '*SPLNBR', []]);
});

test('bad specifications, and changes to those of others, are refused', async () => {
  const { alice, bob } = await openHelpDesk();
  expect(await alice.refusal('CRTHDGSPC A VIEW1(*NONE)')).toMatchObject({ id: 'GBR2550' });
  expect(await alice.refusal('CRTHDGSPC A VIEW2(4 *FILE)')).toMatchObject({ id: 'GBR2551' });
  expect(await alice.refusal('CRTHDGSPC A VIEW1(24)')).toMatchObject({ id: 'CPD0084' });
  for (const source of ['WRKSPLF HDGSPC(A)', 'CHGUSRHDG HDGSPC(A)'])
    expect(await alice.refusal(source)).toMatchObject({ id: 'CPF9801' });
  await alice.cl('CRTHDGSPC A');
  for (const name of ['CHG', 'DLT', 'EDT'])
    expect(await bob.refusal(`${name}HDGSPC A`)).toMatchObject({ id: 'CPF2218' });
});
