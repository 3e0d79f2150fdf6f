import fc from 'fast-check';
import ipp from 'ipp';
import { expect, test } from 'vitest';
import { ByteReader } from '#engine/core/byte-reader.js';
import { readIpp } from '#engine/core/ipp/decode.js';
import { encodeIpp } from '#engine/core/ipp/encode.js';
import { attribute, PREAMBLE } from '#engine/core/ipp/message.js';

async function* pieces(bytes) {
  for (let at = 0; at < bytes.length; at += 7) yield bytes.subarray(at, at + 7);
}
const read = (bytes) => readIpp(new ByteReader(pieces(bytes)));

const size = attribute.collection({ 'x-dimension': attribute.integer(21000), 'y-dimension': attribute.integer(29700) });
const job = {
  'job-name': attribute.name('März 😊'),
  finishings: attribute.enum(3, 4),
  'page-ranges': attribute.range({ lower: 2, upper: 5 }),
  'media-col': attribute.collection({ 'media-size': size, 'media-type': attribute.keyword('plain') }),
  'printer-resolution': attribute.resolution({ across: 600, down: 300, unit: 3 }),
  'date-time-at-creation': attribute.dateTime(new Date('2026-06-15T10:20:30Z')),
};
const groups = [
  { tag: 1, attributes: PREAMBLE },
  { tag: 2, attributes: job },
];
const message = { version: [2, 0], code: 2, requestId: 7, groups };

test('a message reads back as it was written, and another parser agrees', async () => {
  const bytes = encodeIpp(message);
  expect(await read(bytes)).toEqual(message);
  expect(ipp.parse(bytes)['job-attributes-tag']).toMatchObject({
    'job-name': 'März 😊',
    'page-ranges': [2, 5],
    'media-col': { 'media-size': { 'x-dimension': 21000 }, 'media-type': 'plain' },
  });
});

test('a damaged message is read or refused, and never hangs or crashes the reader', async () => {
  const whole = encodeIpp(message);
  const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(damage, async (changes) => {
    const bytes = Buffer.from(whole);
    for (const [at, value] of changes) bytes[at] = value;
    await read(bytes).catch((error) => expect(error.escape?.id).toBe('GBR2801'));
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
  await expect(read(whole.subarray(0, -1))).rejects.toThrow('ends too soon');
});
