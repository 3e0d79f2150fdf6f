import fs, { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeWhole } from '#engine/core/atomic-file.js';
import { DiskReserve } from '#engine/core/store/disk-reserve.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { temporaryFolder } from '../../support/files.js';
import { openSite } from '../../support/site.js';

const MEBIBYTE = 1024 * 1024;
const OTHER_DISK = '/dev/shm';
const hasOtherDisk = existsSync(OTHER_DISK) && statSync(OTHER_DISK).dev !== statSync(tmpdir()).dev;
const FIVE_MEBIBYTES = Array.from({ length: 10 }, (_, index) => Buffer.alloc(MEBIBYTE / 2, index));

/** The size in MiB of each long file, each time that it is synced. */
async function sizesAtSyncs() {
  const handle = await open(tmpdir());
  await handle.close();
  const prototype = Object.getPrototypeOf(handle);
  const sizes = [];
  for (const method of ['sync', 'datasync']) {
    const real = prototype[method];
    const spy = vi.spyOn(prototype, method).mockImplementation(async function () {
      const status = await this.stat();
      if (status.isFile() && status.size >= MEBIBYTE) sizes.push(status.size / MEBIBYTE);
      return real.call(this);
    });
    onTestFinished(() => spy.mockRestore());
  }
  return sizes;
}

test('a long file on the disk of the database is synced as it grows, so that no commit waits for all of it', async () => {
  const { site, directory } = await openSite();
  const sizes = await sizesAtSyncs();
  await site.use(StreamFiles).write('/long', FIVE_MEBIBYTES, { owner: 'QSECOFR' });
  expect(sizes).toEqual([2, 4, 5]);
  expect(readFileSync(join(directory, 'ifs/long')).equals(Buffer.concat(FIVE_MEBIBYTES))).toBe(true);
});

test.runIf(hasOtherDisk)('on another disk, which may be a tape, it is synced once', async () => {
  await openSite();
  const folder = mkdtempSync(join(OTHER_DISK, 'greenbar-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sizes = await sizesAtSyncs();
  await writeWhole(join(folder, 'long'), FIVE_MEBIBYTES, { replace: false });
  expect(sizes).toEqual([5]);
});

test('free space is trusted for a moment while it is ample, and never once it is not', () => {
  const disk = { free: 5000, now: 0 };
  const looks = vi
    .spyOn(fs, 'statfsSync')
    .mockImplementation(() => ({ bavail: disk.free, blocks: 9000, bsize: MEBIBYTE }));
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => disk.now);
  syncBuiltinESMExports();
  try {
    const reserve = new DiskReserve(temporaryFolder());
    reserve.requireRoom();
    Object.assign(disk, { free: 4000, now: 99 });
    reserve.requireRoom();
    expect(looks).toHaveBeenCalledTimes(1);

    disk.now = 100;
    expect(reserve.space().free).toBe(4000 * MEBIBYTE);
    disk.free = 15;
    expect(() => reserve.requireRoom()).toThrow(/disk/i);
  } finally {
    looks.mockRestore();
    clock.mockRestore();
    syncBuiltinESMExports();
  }
});
