import { expect, test } from 'vitest';
import { Spool } from '#engine/spool/spool.js';
import { openHelpDesk } from '../../../support/help-desk.js';

async function brokenPrinter() {
  const desk = await openHelpDesk();
  for (const name of ['LAST', 'STUCK', 'HELD', 'FIRST']) await desk.alice.submit('X', { outq: 'QPRINT', name });
  for (const source of ['HLDSPLF LAST', 'HLDSPLF HELD', 'RLSSPLF LAST']) await desk.alice.cl(source);
  for (const event of ['start', 'ask']) desk.site.use(Spool).apply(2, event, 'WRITER');
  const on = async (queue) => (await desk.rows(`WRKOUTQ ${queue}`)).map(({ file, status }) => `${file} ${status}`);
  return { ...desk, on };
}

test('MOVOUTQ moves everything in its order, the stuck file first', async () => {
  const { helen, on } = await brokenPrinter();
  const { messages } = await helen.cl('MOVOUTQ QPRINT PRT01');
  expect(messages[0].text).toBe('4 files moved from QPRINT to PRT01.');
  expect(await on('PRT01')).toEqual(['STUCK RDY', 'FIRST RDY', 'LAST RDY', 'HELD HLD']);
  expect(await on('QPRINT')).toEqual([]);
});

test('it can leave held files, warns of a queue without a writer, and takes control of the queue', async () => {
  const { helen, bob, on } = await brokenPrinter();
  expect(await bob.refusal('MOVOUTQ QPRINT PRT01')).toMatchObject({ id: 'CPF2207' });
  expect(await helen.refusal('MOVOUTQ QPRINT QGPL/QPRINT')).toMatchObject({ id: 'GBR2530' });
  expect((await helen.cl('MOVOUTQ QPRINT QPRINT2 STATUS(*READY)')).messages).toMatchObject([{ id: 'GBR2533' }]);
  expect(await on('QPRINT')).toEqual(['HELD HLD']);
});

test('MOVSPLF takes one file from its writer', async () => {
  const { alice, on } = await brokenPrinter();
  await alice.cl('MOVSPLF STUCK OUTQ(PRT01)');
  expect(await on('PRT01')).toEqual(['STUCK RDY']);
});
