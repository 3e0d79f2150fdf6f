import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/files.js';
import { programOn, run } from '../support/program.js';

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
