import { expect, test } from 'vitest';
import { Spool } from '#engine/spool/spool.js';
import { openHelpDesk } from '../../../support/help-desk.js';
import { rawPrinter } from '../../../support/raw-printer.js';
import { pagesOfText } from '../../../support/site.js';

async function deskWithPrinter(printerOptions = {}) {
  const desk = await openHelpDesk({ serve: true });
  const printer = await rawPrinter(printerOptions);
  await desk.cl(`CRTDEVPRT P1 URI('${printer.uri}') PDL(*TEXT)`);
  const why = (id) => desk.helen.rows(`WHYSPLF ID(${id})`);
  /** Waits for each cause to come first, and runs its fix as the help desk. After the last, the file must print. */
  const clear = async (id, ...causes) => {
    for (const cause of causes) {
      await expect
        .poll(async () => (await why(id))[0])
        .toMatchObject({ cause: expect.stringMatching(cause), fix: expect.any(String) });
      await desk.helen.cl((await why(id))[0].fix);
    }
    await expect.poll(async () => (await why(id))[0]?.cause).toMatch(/^It was printed/);
  };
  const send = async (flags = {}) => (await desk.alice.submit(pagesOfText(3), { outq: 'P1', ...flags })).id;
  return { ...desk, printer, why, clear, send };
}

test('causes come in the order in which they must be cleared, and their fixes print the file', async () => {
  const { cl, bob, helen, why, clear, send, printer } = await deskWithPrinter();
  await bob.submit('X', { outq: 'P1', formtype: 'LABELS' });
  const id = await send({ formtype: 'INVOICE' });
  await helen.cl(`HLDSPLF ID(${id})`);
  for (const source of ['HLDOUTQ P1', 'STRPRTWTR P1 FORMTYPE(*STD)', 'HLDWTR P1', 'CHGOUTQ P1 MAXPAGES((2 0800 1600))'])
    await cl(source);
  expect((await why(id)).map(({ cause, fix }) => [cause, fix])).toEqual([
    ['The file is held (by HELEN at 10:00).', `RLSSPLF ID(${id})`],
    ['At this hour P1 prints up to 2 pages.', 'CHGOUTQ OUTQ(P1) MAXPAGES(*NONE)'],
    ['The queue P1 is held (by QSECOFR at 10:00).', 'RLSOUTQ OUTQ(P1)'],
    ['Writer P1 is held (by QSECOFR).', 'RLSWTR WTR(P1)'],
    ['Writer P1 prints only *STD, not INVOICE.', expect.stringMatching(/^CHGWTR WTR\(P1\) FORMTYPE/)],
  ]);
  await clear(
    id,
    'is held',
    'At this hour',
    'queue P1 is held',
    'Writer P1 is held',
    'prints only',
    'loaded, not INVOICE',
  );
  expect(printer.jobs.join()).toContain('PAGE 3');
});

test('forms that the writer will ask for are named before it does', async () => {
  const { cl, why, send } = await deskWithPrinter();
  for (const source of ['HLDOUTQ P1', 'STRPRTWTR P1']) await cl(source);
  expect(await why(await send({ formtype: 'INVOICE' }))).toMatchObject([
    { fix: 'RLSOUTQ OUTQ(P1)' },
    { cause: 'The printer has *STD loaded, not INVOICE.', fix: null },
  ]);
});

test('a folder needs no forms', async () => {
  const { cl, why, send } = await deskWithPrinter();
  await cl('HLDOUTQ PRT01');
  expect(await why(await send({ outq: 'PRT01', formtype: 'INVOICE' }))).toMatchObject([{ fix: 'RLSOUTQ OUTQ(PRT01)' }]);
});

test('the fix for a remote queue starts its remote writer', async () => {
  const { cl, helen, alice } = await openHelpDesk();
  await cl("CRTOUTQ FAR RMTSYS('127.0.0.1') RMTPRTQ('lp') AUTOSTRWTR(*NONE)");
  await alice.submit('X', { outq: 'FAR' });
  const [{ fix }] = await helen.rows('WHYSPLF ID(1)');
  expect(fix).toMatch(/^STRRMTWTR/);
  await helen.cl(fix);
  expect(await helen.rows('WHYSPLF ID(1)')).toMatchObject([{ cause: 'Greenbar is not running.' }]);
});

test.each([
  ['no writer', [], ['No writer is started']],
  ['a writer on another queue', ['STRPRTWTR P1 OUTQ(QPRINT2)'], ['serving QPRINT2']],
  ['a question between jobs', ['CHGOUTQ P1 JOBSEP(*MSG)', 'STRPRTWTR P1'], ['is next on P1']],
  ['an alignment check', ['CHGSPLFA ID(1) ALIGN(*YES)', 'STRPRTWTR P1'], ['Verify alignment']],
  ['a delete', ['DLTSPLF ID(1)', 'STRPRTWTR P1'], ['deleted \\(by QSECOFR']],
])('%s', async (_, sources, causes) => {
  const { cl, clear, send } = await deskWithPrinter();
  const id = await send();
  for (const source of sources) await cl(source);
  await clear(id, ...causes);
});

test('a file that waits for its job, and one that was saved', async () => {
  const { cl, alice, why, clear, send } = await deskWithPrinter();
  await alice.cl('OVRPRTF *PRTF OUTQ(P1) SCHEDULE(*JOBEND)');
  await alice.cl('WRKSPLF OUTPUT(*PRINT)');
  await cl('STRPRTWTR P1');
  await clear(1, 'waits for the end of job');
  const id = await send({ save: true });
  await expect
    .poll(() => why(id))
    .toMatchObject([{ cause: 'The file has printed, and is saved.', fix: `RLSSPLF ID(${id})` }]);
});

test('a file behind others can be put first', async () => {
  const { cl, helen, why, send } = await deskWithPrinter();
  for (const source of ['STRPRTWTR P1', 'HLDWTR P1']) await cl(source);
  await send();
  const id = await send();
  const { cause, fix } = (await why(id)).at(-1);
  expect(cause).toBe('1 ready file is ahead of it.');
  await helen.cl(fix);
  expect(await why(id)).toMatchObject([{ fix: 'RLSWTR WTR(P1)' }]);
});

test('an open file can start printing before it is whole', async () => {
  const { site, helen, why, send } = await deskWithPrinter();
  const { name, owner, queue, span, size } = site.use(Spool).require(await send());
  const { id } = site.use(Spool).create({ name, owner, queue, isOpen: true }, span, size);
  await helen.cl((await why(id))[0].fix);
  expect((await why(id))[0]).toMatchObject({ cause: 'The file is still arriving.', fix: null });
});

test('a file that the writer could not print says why', async () => {
  const { cl, why, send } = await deskWithPrinter();
  const id = await send();
  for (const source of ['CHGDEVPRT P1 PDL(*ASIS)', `CHGSPLFA ID(${id}) PAGERANGE(2 2)`, 'STRPRTWTR P1'])
    await cl(source);
  await expect
    .poll(() => why(id))
    .toMatchObject([
      { cause: 'Writer P1 could not print it, and held it.', details: expect.stringContaining('cannot be cut') },
    ]);
});

test('a copy that broke off waits for a reply, which the fix gives', async () => {
  const { cl, printer, clear, send } = await deskWithPrinter();
  printer.onConnection = (socket) => {
    printer.onConnection = undefined;
    socket.once('data', () => socket.resetAndDestroy());
  };
  await cl('STRPRTWTR P1');
  await clear(await send(), 'may have printed in part');
});

test('a reprint starts at its own first page, wherever the original was to restart', async () => {
  const { cl, printer, clear, send } = await deskWithPrinter();
  const id = await send({ hold: true });
  for (const source of [`CHGSPLFA ID(${id}) RESTART(3)`, `RPRSPLF ID(${id}) PAGERANGE(1 2)`, 'STRPRTWTR P1'])
    await cl(source);
  await clear(id + 1);
  expect(printer.jobs.join().match(/PAGE \d/g)).toEqual(['PAGE 1', 'PAGE 2']);
});

test('a printer that is off is named, and MOVOUTQ gets its files printed', async () => {
  const { cl, helen, printer, why, clear, send } = await deskWithPrinter();
  await printer.close();
  await cl('STRPRTWTR P1');
  const [first, second] = [await send(), await send()];
  await expect.poll(() => why(first)).toMatchObject([{ cause: 'Writer P1 cannot get through.', fix: null }]);
  await helen.cl('MOVOUTQ P1 PRT01');
  await clear(first);
  await clear(second);
});

test('MOVOUTQ takes a file from a printer that hangs in the middle of it', async () => {
  const { cl, helen, printer, clear, send } = await deskWithPrinter({ onConnection: () => {} });
  await cl('STRPRTWTR P1');
  const id = await send();
  await expect.poll(() => printer.sockets).toHaveLength(1);
  await helen.cl('MOVOUTQ P1 PRT01');
  await clear(id);
  expect((await helen.rows(`DSPSPLTRL ID(${id})`)).at(-1)).toMatchObject({ user: 'PRT01', action: 'printed' });
  expect(await helen.rows('DSPHEALTH')).not.toContainEqual(expect.objectContaining({ command: 'DSPMSG QSYSOPR' }));
});
