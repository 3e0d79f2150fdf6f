import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/files.js';
import { signOn } from '../support/operator.js';
import { siteWithPrinter } from '../support/printing.js';
import { programOn, run } from '../support/program.js';
import { openSite } from '../support/site.js';

async function smallDisk(skip) {
  const folder = temporaryFolder();
  const { status } = await run('mount', ['-t', 'tmpfs', '-o', 'size=32m', 'tmpfs', folder]);
  skip(status !== 0, 'this user cannot mount a small file system');
  onTestFinished(() => run('umount', ['-l', folder]).then(() => {}));
  return folder;
}

const fill = (path) => expect(() => writeFileSync(path, Buffer.alloc(40 * 2 ** 20))).toThrow('ENOSPC');

test.for([true, false])(
  'a full disk refuses intake, leaves nothing partial, and lets operators delete (serving: %s)',
  async (isServing, { skip }) => {
    const disk = await smallDisk(skip);
    const site = programOn(join(disk, 'data'));
    if (isServing) await site.serve();
    const { id } = await site.submit(randomBytes(2 ** 20), '--from', 'raw');
    const refused = await site.greenbar(['submit', '-', '--from', 'raw'], { input: randomBytes(20 * 2 ** 20) });
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/^GBR0002: The disk is full.*\n.*\n$/) });
    expect(await site.cl('WRKSPLF')).toMatchObject([{ id }]);

    fill(join(disk, 'someone-elses'));
    await site.cl(`DLTSPLF ID(${id})`);
    rmSync(join(disk, 'someone-elses'));
    expect(await site.submit('ROOM AGAIN\n')).toMatchObject({ pages: 1 });
  },
);

test('a read-only data directory gets one message', async ({ skip }) => {
  const disk = await smallDisk(skip);
  const site = programOn(join(disk, 'data'));
  await site.cl('WRKOUTQ');
  await run('mount', ['-o', 'remount,ro', disk]);
  expect(await site.greenbar(['cl', 'WRKOUTQ'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^GBR0012: .*read-only.*\n.*\n$/),
  });
});

test('an export stops short of the reserve, and on a disk that others have filled an operator signs on and deletes', async ({
  skip,
}) => {
  const disk = await smallDisk(skip);
  const gb = await openSite({ serve: true, directory: join(disk, 'data') });
  const long = await gb.submit(`${'X'.repeat(120)}\n`.repeat(250_000));
  const { id } = await gb.submit(randomBytes(2 ** 21), { name: 'BULKY', hints: { format: 'raw' } });
  let least = Number.POSITIVE_INFINITY;
  const watch = setInterval(() => {
    least = Math.min(least, gb.site.db.reserve.space().free);
  }, 1);
  const refused = await gb.refusal(`CPYSPLF ID(${long.id}) TOFILE(*TOSTMF) TOSTMF('/long.txt')`);
  clearInterval(watch);
  expect([refused.id, least > 8 * 2 ** 20]).toEqual(['GBR0002', true]);

  fill(join(disk, 'someone-elses'));
  const operator = await signOn(gb);
  await operator.enter('WRKOUTQ QPRINT').sees('BULKY');
  await operator.enter(`DLTSPLF ID(${id})`).sees('deleted');
  rmSync(join(disk, 'someone-elses'));
  await gb.cl('RCTSPORQ *STORE REPAIR(*NO)');
});

test('a printer whose folder is read-only keeps its files, and prints them when it is not', async ({ skip }) => {
  const disk = await smallDisk(skip);
  const gb = await siteWithPrinter("URI('file:/out') PDL(*TEXT)");
  await gb.cl(`ADDMFS OUT HOSTPATH('${disk}') MNTOVRDIR('/out')`);
  await run('mount', ['-o', 'remount,ro', disk]);
  const file = await gb.print(1);
  await gb.until(async () => JSON.stringify(await gb.messages('GBR2610')).includes('read-only'));
  await run('mount', ['-o', 'remount,rw', disk]);
  await gb.untilStatus(file, 'FIN');
  expect(readdirSync(disk)).toHaveLength(1);
});

test('SAVOUTQ to a full volume deletes nothing, and leaves no save', async ({ skip }) => {
  const [disk, site] = [await smallDisk(skip), programOn()];
  await site.cl(`CRTVOL TAP01 URI('${disk}')`);
  await site.submit(randomBytes(3 * 2 ** 20), '--from', 'raw');
  writeFileSync(join(disk, 'someone-elses'), Buffer.alloc(30 * 2 ** 20));
  const refused = await site.greenbar(['cl', 'SAVOUTQ QPRINT TAP01 DLTSPLF(*YES)']);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('Volume TAP01 is full') });
  expect(await site.cl('WRKSPLF')).toHaveLength(1);
  expect(readdirSync(join(disk, 'soq'))).toEqual([]);
});
