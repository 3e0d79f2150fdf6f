import { spawn } from 'node:child_process';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { submit } from '#engine/intake/submit.js';
import { INTERVAL } from '#engine/spool/open-files/paced-input.js';
import { PROGRAM, programOn } from '../../support/program.js';
import { rawPrinter } from '../../support/raw-printer.js';
import { openSite } from '../../support/site.js';

/** A submit whose bytes the test sends a few at a time. */
function slowSubmit(gb, flags = {}) {
  const pipe = new PassThrough();
  const done = submit(gb.session, pipe, flags);
  done.catch(() => {});
  let size = 0;
  const row = async () => {
    gb.clock.advance(INTERVAL);
    return (await gb.rows('WRKSPLF')).find(({ isOpen }) => isOpen);
  };
  const send = async (data, expected = {}) => {
    size += Buffer.from(data).length;
    pipe.write(data);
    await expect.poll(row).toMatchObject({ size, ...expected });
    return row();
  };
  return { pipe, done, send };
}

const textOf = async (gb, id) => (await gb.rows(`DSPSPLF ID(${id})`)).map(({ page, text }) => `${page}:${text}`);

test('a slow file is OPN, can be read as it grows, and is ready when it ends', async () => {
  const gb = await openSite();
  const { pipe, done, send } = slowSubmit(gb);
  const { id } = await send('ONE\nTW', { status: 'OPN', pages: 1 });
  expect(await textOf(gb, id)).toEqual(['1:ONE', '1:TW']);
  await send('O\n\fTHREE\n', { pages: 2 });
  expect(await textOf(gb, id)).toEqual(['1:ONE', '1:TWO', '2:THREE']);
  for (const source of ["CPYSPLF TOFILE(*TOSTMF) TOSTMF('/a.txt')", 'RPRSPLF', 'SNDNETSPLF TOUSRID(QSECOFR)']) {
    expect((await gb.refusal(`${source} ID(${id})`)).id, source).toBe('GBR2362');
  }
  await gb.cl(`HLDSPLF ID(${id})`);
  await gb.cl(`RLSSPLF ID(${id})`);
  await gb.cl(`CHGSPLFA ID(${id}) OUTQ(QPRINT2)`);
  expect(await gb.rows('WRKOUTQ QPRINT2')).toMatchObject([{ status: 'OPN' }]);
  pipe.end('\fFOUR\n');
  expect(await done).toMatchObject({ id, status: 'RDY', isOpen: false, span: { count: 3 } });
});

test('a file comes out the same however slowly it came', async () => {
  const gb = await openSite();
  // Its start looks like ASCII in pages of 66 lines. It turns out to have form feeds, and a character cut in two.
  const data = Buffer.from(`${'LINE\n'.repeat(70)}\fcafé\n${`${'X'.repeat(99)}\n`.repeat(900)}\fEND\n`);
  const cuts = [0, 350, 355, 70_000, data.length - 2];
  const { pipe, done, send } = slowSubmit(gb);
  for (const [index, end] of cuts.slice(1).entries()) await send(data.subarray(cuts[index], end));
  pipe.end(data.subarray(-2));
  const [slow, fast] = [await done, await gb.submit(data)];
  expect(await textOf(gb, slow.id)).toEqual(await textOf(gb, fast.id));
  expect(gb.site.db.value('SELECT count(*) FROM readings')).toBe(2);
});

test('a file that is cut off, or deleted while open, leaves nothing that could pass for the whole', async () => {
  const gb = await openSite();
  const cut = slowSubmit(gb);
  const { id } = await cut.send('HALF\n');
  cut.pipe.destroy(Object.assign(new Error('gone'), { code: 'ECONNRESET' }));
  await expect(cut.done).rejects.toThrow('gone');
  expect(await gb.rows('DSPMSG QSYSOPR')).toMatchObject([{ id: 'GBR2360' }]);
  await gb.refusal(`UNDLTSPLF ID(${id})`);
  const deleted = slowSubmit(gb);
  await gb.cl(`DLTSPLF ID(${(await deleted.send('HALF\n')).id})`);
  deleted.pipe.end('REST\n');
  await expect(deleted.done).rejects.toThrow('deleted while it was still arriving');
  expect(await gb.rows('WRKSPLF')).toEqual([]);
  expect(gb.site.db.value('SELECT count(*) FROM contents')).toBe(0);
});

test('SCHEDULE(*IMMED) prints the pages that have ended while the file is open, and each page once', async () => {
  const gb = await openSite({ serve: true });
  const printer = await rawPrinter();
  await gb.cl(`CRTDEVPRT P1 URI('${printer.uri}') PDL(*TEXT)`);
  await gb.cl('STRPRTWTR P1');
  await gb.cl('CRTPRTF NOW OUTQ(P1) SCHEDULE(*IMMED)');
  const printed = () => Buffer.concat(printer.jobs).toString().match(/\w+/g) ?? [];
  const { pipe, done, send } = slowSubmit(gb, { prtf: 'NOW' });
  await send('ONE\n', { status: 'OPN' });
  await send('\fTWO\n\fTHR');
  await expect.poll(printed).toEqual(['ONE', 'TWO']);
  await gb.submit('OTHER\n', { outq: 'P1' });
  await send('EE\n\f');
  await expect.poll(printed).toEqual(['ONE', 'TWO', 'THREE']);
  pipe.end('FOUR\n');
  await done;
  await expect.poll(() => gb.rows('WRKSPLF')).toEqual([]);
  expect(printed()).toEqual(['ONE', 'TWO', 'THREE', 'FOUR', 'OTHER']);
});

test('a real pipe: killing the sender or the engine removes the open file', async () => {
  const program = programOn();
  const server = await program.serve();
  const open = async () => {
    const child = spawn(process.execPath, [PROGRAM, '--data', program.directory, 'submit', '-']);
    onTestFinished(() => void child.kill());
    child.stdin.write('FIRST\n');
    await expect.poll(() => program.cl('WRKSPLF'), { timeout: 20_000 }).toMatchObject([{ status: 'OPN', pages: 1 }]);
    return child;
  };
  (await open()).kill('SIGKILL');
  await expect.poll(() => program.cl('WRKSPLF'), { timeout: 20_000 }).toEqual([]);
  await open();
  await server.stop('SIGKILL');
  expect(await program.cl('WRKSPLF')).toEqual([]);
  expect(await program.cl('DSPMSG QSYSOPR')).toMatchObject([{ id: 'GBR2360' }, { id: 'GBR2360' }]);
}, 60_000);
