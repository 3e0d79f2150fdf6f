import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bufferSource } from '#engine/core/bytes.js';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { textOf } from '#engine/core/page/lines.js';
import { render } from '#engine/render/renderers.js';
import { readPages } from '#engine/streams/formats.js';
import { collect } from '../../support/files.js';
import { ebcdic, hex, read } from '../../support/reading.js';

const SETTINGS = { seed: 3, numRuns: 40 };
const WORDS = ['TOTAL', 'Größe ', '12.00-', '  ', '___', '日本', '😊', 'e\u0301', 'x'.repeat(700), ' '.repeat(900)];
const TEXT_CONTROLS = ['\n', '\n', '\r\n', '\r', '\f', '\t', '\b', '\0', '\x85', '\x1b[1m', '\x1b[0m', '\ufeff'];
const RECORD_STARTS = ['\n1', '\n ', '\n0', '\n-', '\n+', '\n2', '\nC', '\n003 ', '\n   2', '\n\x09', '\n\x01'];
const SCS_CONTROLS = [
  ...['15', '15', '0C', '0D', '25', '05', '39', '16', '09', '23', '0E', '0F', '0B', '00', '34 C0 34', '34 C4 0C'],
  ...['34 C4 02', '34 C8 15', '34 4C 03', '35 02 0C C1', '03 01 0C', '04 82', '2B D1 03 8A 00', '2B D4 03 0A 01'],
  ...['2B D4 02 0E', '2B D2 04 29 00 0F', '2B C6 02 09', '2B C2 05 04 02 04 03', '2B C1 05 50 03 50 09'],
  ...['2B D2 04 11 05 A0', '2B D2 06 40 2F D0 05 A0', '2B D2 03 45 FF', '2B D2 03 09 03', '2B D2 04 49 05 A0'],
];

/** Streams of these pieces, with some random bytes. Most are longer than a reader looks ahead. */
function streamsOf(pieces) {
  const noise = fc.uint8Array({ minLength: 1, maxLength: 3 }).map((bytes) => Buffer.from(bytes));
  const piece = fc.oneof({ weight: 60, arbitrary: fc.constantFrom(...pieces) }, { weight: 1, arbitrary: noise });
  return fc.array(piece, { minLength: 150, maxLength: 300 }).map((all) => Buffer.concat(all));
}

const lineData = (options) => [
  options,
  streamsOf([...WORDS, ...TEXT_CONTROLS, ...RECORD_STARTS].map((piece) => encode(piece, options.ccsid))),
];

describe.each([
  lineData({ format: 'text', ccsid: 1208, fallbackCcsid: 1252, linesPerPage: 5 }),
  lineData({ format: 'text', ccsid: 1202, returnEndsLine: true }),
  lineData({ format: 'fcfc', ccsid: 1208, channels: { 2: [4, 9] } }),
  lineData({ format: 'fcfc', ccsid: 939, recordLength: 33, linesPerPage: 9 }),
  lineData({ format: 'prtctl', ccsid: 37 }),
  lineData({ format: 'machine', ccsid: 1252, linesPerPage: 7 }),
  [
    { format: 'machine', ccsid: 37, hasDescriptors: true },
    streamsOf(
      ['00 06 00 00 09 C1', '00 05 00 00 8B', '00 06 00 00 89 C2', `01 04 00 00 11 ${'C3'.repeat(255)}`].map(hex),
    ),
  ],
  [{ format: 'scs', ccsid: 1399 }, streamsOf([...WORDS.map((word) => ebcdic(word, 1399)), ...SCS_CONTROLS.map(hex)])],
])('%j', (options, streams) => {
  const readAll = async (source, from?) => {
    const warnings = [];
    const entries = await collect(readPages({ source, options, from, warn: (text) => warnings.push(text) }));
    return { entries, warnings };
  };

  test('cutting a stream into chunks anywhere changes nothing', async () => {
    const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 900 })), {
      minLength: 1,
    });
    const property = fc.asyncProperty(streams, sizes, async (bytes, cuts) => {
      const source = {
        *from(start) {
          for (let [at, turn] = [start, 0]; at < bytes.length; at += cuts[turn++ % cuts.length]) {
            yield bytes.subarray(at, at + cuts[turn % cuts.length]);
          }
        },
      };
      expect(JSON.stringify(await readAll(source))).toBe(JSON.stringify(await readAll(bufferSource(bytes))));
    });
    await fc.assert(property, SETTINGS);
  });

  test("reading from any page's checkpoint gives that page and those after it", async () => {
    const property = fc.asyncProperty(streams, async (bytes) => {
      const source = bufferSource(bytes);
      const { entries } = await readAll(source);
      for (const [index, { start }] of entries.entries()) {
        const resumed = [];
        for await (const entry of readPages({ source, options, from: JSON.parse(JSON.stringify(start)), warn() {} })) {
          if (resumed.push(entry) === 2) break;
        }
        expect(JSON.stringify(resumed)).toBe(JSON.stringify(entries.slice(index, index + 2)));
      }
    });
    await fc.assert(property, SETTINGS);
  });
});

test('any bytes are read to their end, whatever they are taken for', async () => {
  const formats = fc.constantFrom('auto', 'text', 'fcfc', 'prtctl', 'machine', 'scs');
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 600, size: 'max' }), formats, async (bytes, format) => {
    for (const text of (await read(bytes, { format })).texts) expect(text).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f]/);
  });
  await fc.assert(property, { ...SETTINGS, numRuns: 300 });
});

/** Each visible character with its place and its style. */
const inkOf = (page) =>
  page.runs.flatMap(({ text, line, column, bold, underline }) =>
    [...text].flatMap((character, at) => (character === ' ' ? [] : [[line, column + at, character, bold, underline]])),
  );

test.each(['fcfc', 'prtctl'])('pages that are written as %s and read again are the same', async (control) => {
  const pieces = ['TOTAL', '1', '0 ', ' ', '   ', '+', '\n', '\n', '\n\n\n\n\n', '\f', '\x1b[1m', '\x1b[4m', '\x1b[0m'];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: 'max' }).map((all) => `A${all.join('')}`);
  const property = fc.asyncProperty(texts, async (text) => {
    const { pages } = await read(text, { format: 'text' });
    const lineData = { control, ccsid: 1208, lineEnd: '\n' };
    const again = await read(Buffer.concat(await collect(render('txt', pages, { lineData }))), { format: control });
    expect(again.texts).toEqual(pages.map(textOf));
    expect(again.pages.map(inkOf)).toEqual(pages.map(inkOf));
  });
  await fc.assert(property, { ...SETTINGS, numRuns: 200 });
});

test.each([
  ['one line', 'text', Buffer.from('x')],
  ['one page', 'text', Buffer.from('x\n')],
  ['overstrike', 'text', Buffer.from('a\bb\b')],
  ['overprinted records', 'fcfc', Buffer.from('+ab\n+ba\n')],
  ['underlined blanks', 'scs', hex('2B D4 03 0A 01 40')],
  ['line feeds', 'scs', hex('C1 25')],
])('a stream of %s without end still gives pages', async (_name, format, unit) => {
  const chunk = Buffer.alloc(unit.length * 8192, unit);
  let taken = 0;
  const source = {
    *from() {
      for (; taken < 2_000_000; taken += chunk.length) yield chunk;
    },
  };
  const options = { format, ccsid: format === 'scs' ? 37 : 1208 };
  for await (const _first of readPages({ source, options, warn() {} })) break;
  expect(taken).toBeLessThan(1_100_000);
});

test('a line that is folded loses nothing', async () => {
  const { texts, warnings } = await read(`x${'é'.repeat(9000)}\n`);
  expect(texts.join('').replaceAll('\n', '')).toBe(`x${'é'.repeat(9000)}`);
  expect(warnings).toEqual([expect.stringContaining('fold')]);
});
