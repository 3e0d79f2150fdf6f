import { randomBytes } from 'node:crypto';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { expect, test } from 'vitest';
import { zipped } from '#engine/core/zip.js';
import { collect } from '../../support/files.js';

test('an encrypted entry opens with its password alone', async () => {
  const entry = { name: 'März.txt', bytes: [Buffer.from('PAY'), Buffer.from('SLIP')] };
  const archive = new Uint8Array(Buffer.concat(await collect(zipped([entry], { password: 'sesame' }))));
  const [found] = await new ZipReader(new Uint8ArrayReader(archive), { useWebWorkers: false }).getEntries();
  expect(found).toMatchObject({ filename: 'März.txt', encrypted: true, zipCrypto: false });
  expect(Buffer.from(await found.getData(new Uint8ArrayWriter(), { password: 'sesame' })).toString()).toBe('PAYSLIP');
  await expect(found.getData(new Uint8ArrayWriter(), { password: 'other' })).rejects.toThrow();
});

test('an entry that fails ends the archive with its error', async () => {
  function* bytes() {
    yield Buffer.from('START');
    throw new Error('the source is gone');
  }
  await expect(collect(zipped([{ name: 'a', bytes: bytes() }]))).rejects.toThrow('the source is gone');
});

test('input is read only as fast as the archive is', async () => {
  let pieces = 0;
  function* endless() {
    for (; pieces < 5000; pieces++) yield randomBytes(65_536);
  }
  let size = 0;
  for await (const piece of zipped([{ name: 'a', bytes: endless() }])) {
    size += piece.length;
    if (size > 1_000_000) break;
  }
  expect(pieces).toBeLessThan(500);
});
