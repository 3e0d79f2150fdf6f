import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { ebcdic, fixed, hex, read, styled } from '../../support/reading.js';

const PAGES = ['HEAD\nA\n\nB\n\n\nC\n', 'NEXT\n'];
const REPORTS = {
  fcfc: [
    ['1', 'HEAD'],
    [' ', 'A'],
    ['0', 'B'],
    ['-', 'C'],
    ['+', '_'],
    ['1', 'NEXT'],
  ],
  prtctl: [
    ['001 ', 'HEAD'],
    ['   1', 'A'],
    ['   2', 'B'],
    ['007 ', 'C'],
    ['   0', '_'],
    ['001 ', 'NEXT'],
  ],
  machine: [
    [0x8b, ''],
    [0x09, 'HEAD'],
    [0x11, 'A'],
    [0x19, 'B'],
    [0x01, 'C'],
    [0x89, '_'],
    [0x09, 'NEXT'],
  ],
};

const FRAMINGS = {
  lines: (record, ccsid) => [record, encode('\n', ccsid)],
  'fixed records': (record, ccsid) => [record, encode(' '.repeat(133 - record.length), ccsid)],
  'variable records': (record) => [Buffer.of(0, record.length + 4, 0, 0), record],
};

const CASES = Object.keys(REPORTS).flatMap((format) =>
  Object.keys(FRAMINGS).flatMap((framing) => [37, 1208].map((ccsid) => [format, framing, ccsid])),
);

test.each(CASES)('%s as %s in CCSID %i is detected and read', async (format, framing, ccsid) => {
  const controlOf = (code) => (format === 'machine' ? Buffer.of(code) : encode(code, ccsid));
  const records = REPORTS[format].map(([code, text]) => Buffer.concat([controlOf(code), encode(text, ccsid)]));
  const result = await read(Buffer.concat(records.flatMap((record) => FRAMINGS[framing](record, ccsid))));
  expect(result).toMatchObject({ options: { format, ccsid }, texts: PAGES, warnings: [], assumed: [] });
  expect(styled(result.pages[0]).at(-1)).toBe('_C_');
});

test('records before the first page skip are a page, but empty lines are not', async () => {
  expect((await read(' BANNER\n1HEAD\n0A\n')).texts).toEqual(['BANNER\n', 'HEAD\n\nA\n']);
  expect((await read('\n\n1HEAD\n0A\n')).texts).toEqual(['HEAD\n\nA\n']);
  expect((await read('0A\n\n B\n', { format: 'fcfc' })).texts).toEqual(['\nA\n\nB\n']);
});

test('a channel skips to its next line, on the next page if need be', async () => {
  const channels = { 2: [3], 3: [4, 6] };
  const { texts, warnings } = await read('1A\n2B\n3C\n3D\n2E\n', { format: 'fcfc', channels });
  expect(texts).toEqual(['A\n\nB\nC\n\nD\n', '\n\nE\n']);
  expect(warnings).toEqual([]);
});

test('a channel without a line follows IBM i, with a warning', async () => {
  const { pages, warnings } = await read('1HEAD\n2B\nCFOOT\n', { format: 'fcfc' });
  expect(pages[0].runs.map(({ line }) => line)).toEqual([1, 2, 60]);
  expect(warnings).toEqual([expect.stringMatching(/^2 skips .* offset 6\. .*--channels/)]);
});

test('an unknown carriage control spaces one line, and is counted', async () => {
  const { texts, warnings } = await read('1HEAD\n0A\n B\n C\n?D\n');
  expect(texts).toEqual(['HEAD\n\nA\nB\nC\nD\n']);
  expect(warnings).toEqual([expect.stringMatching(/^1 unknown carriage control .* offset 15 \(3F\)/)]);
});

test('a tab that stands for the control and the blanks after it keeps the columns', async () => {
  expect((await read('1HEAD\n0       A\n\tB\n')).texts).toEqual(['HEAD\n\n       A\n       B\n']);
});

test('a record that is cut short is shown, with its offset', async () => {
  const data = ebcdic(fixed(['1HEAD', ' A', '0B', '1NEXT', ' LAST LINE'], 133)).subarray(0, 537);
  expect(await read(data)).toMatchObject({
    texts: ['HEAD\nA\n\nB\n', 'NEXT\nLAST\n'],
    warnings: ['The data ends inside a record, at offset 537.'],
  });
});

test('a control byte in a fixed record keeps its column and ends no line', async () => {
  const data = ebcdic(`1A<25>B<00>C${' '.repeat(74)}${fixed([' D'], 80)}`);
  const { texts, warnings } = await read(data, { format: 'fcfc', recordLength: 80 });
  expect(texts).toEqual(['A B C\nD\n']);
  expect(warnings).toEqual(['1 unknown control skipped, at offset 2 (25).']);
});

test('a record length is set aside when a transfer has added line ends', async () => {
  const { texts, assumed } = await read('1HEAD\r\n0A\r\n', { recordLength: 133 });
  expect(texts).toEqual(['HEAD\n\nA\n']);
  expect(assumed).toEqual([expect.stringContaining('record length has no effect')]);
});

test('double-byte text is read in records, and a shift ends with its record', async () => {
  const data = hex('F1 C1 0E 45 79 0F C2 25 40 0E 45 62 25 F0 C3 25');
  expect((await read(data, { ccsid: 1399 })).texts).toEqual(['A機B\n日\n\nC\n']);
});
