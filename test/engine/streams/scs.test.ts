import { expect, test } from 'vitest';
import { ebcdic, hex, read, styled } from '../../support/reading.js';

const scs = (source, ccsid = 37) => read(ebcdic(source, ccsid), { format: 'scs', ccsid });

test.each([
  ['absolute moves', '<34 C0 05>A<34 C4 03>B<34 C0 01>C', ['    A\n\nC    B\n']],
  ['relative moves', 'A<34 C8 02>B<34 4C 02>C', ['A  B\n\n    C\n']],
  ['operands that look like controls', '<34 C0 0C>A<34 C0 15>B', [`${' '.repeat(11)}A        B\n`]],
  ['a move to the current line', '<00 34 C4 01 34 C4 01>A<00>B', ['AB\n']],
  ['a move to an earlier line', 'A\n\nB\r<34 C4 02>C', ['A\n\nB\n', '\nC\n']],
  ['a line feed', 'A<25>B', ['A\n B\n']],
  ['form feeds', '\fA\f\fB\f', ['A\n', '', 'B\n']],
  ['tab stops', '<2B C1 06 50 01 50 05 0A>A<05>B<05>C<05>D', ['A   B    C D\n']],
  ['an indent', '<2B C1 05 50 01 50 03 39>A\nB<06>C', ['  A\n  B\nC\n']],
  ['vertical stops and channels', '<2B C2 06 42 01 42 03 05>A\r<0B>B\r<04 83>C\r<04 81>D', ['A\n\nB\n\nC\n', 'D\n']],
  ['a top margin in lines', '<2B C2 03 42 03>A\fB', ['\n\nA\n', '\n\nB\n']],
  ['a left margin', 'A\n<2B D2 04 11 01 20>B\nC', ['A\n  B\n  C\n']],
  ['double spacing', '<2B D2 03 09 04>A\nB', ['A\n\nB\n']],
  ['transparent data', 'A<35 03 C2 0C C3>D', ['AB CD\n']],
  ['the end of the form', '<2B C2 02 02>A\nB\nC\nD\n\fE', ['A\nB\n', 'C\nD\n', 'E\n']],
  ['a line below the form', '<2B C2 02 02>A\r<34 C4 04>B', ['A\n\n\nB\n']],
  ['a page size in twips', '<2B D2 06 40 2F D0 01 E0>A\nB\nC', ['A\nB\n', 'C\n']],
])('%s', async (_name, source, texts) => {
  expect(await scs(source)).toMatchObject({ texts, warnings: [] });
});

test.each([
  ['<2B D1 03 8A 00>A<2B D1 03 8E 00>B', ['*A*', 'B']],
  ['<2B D4 03 0A 01>A B<2B D4 02 0E>C', ['_A B_', 'C']],
  ['<2B D1 07 05 00 2E 00 90 01>A<2B D1 07 05 00 0B 00 90 01>B', ['*A*', 'B']],
  ['<28 41 F4>A<28 00 00>B', ['_A_', 'B']],
  ['one two<23>', ['one ', '_two_']],
  ['TOTAL\rTOTAL\r_____', ['_*TOTAL*_']],
  ['<2B D4 04 72 61 01>AB<2B D4 02 76>', ['AB', '{//}']],
])('emphasis in %s', async (source, runs) => {
  expect(styled((await scs(source)).pages[0])).toEqual(runs);
});

test('pitch, line density and size in characters make the page', async () => {
  const { pages } = await scs('<2B C1 02 C6 2B C2 02 58 2B D2 04 29 00 0F 2B C6 02 09>A\n<34 C0 0B>B');
  const [first, second] = pages[0].runs;
  expect(pages[0]).toMatchObject({ width: expect.closeTo(13.2 * 72), height: 11 * 72 });
  expect([second.x, second.y - first.y]).toEqual([expect.closeTo(48), expect.closeTo(9)]);
});

test('text that is clear of its neighbour on paper does not overprint it after a change of pitch', async () => {
  const { texts, pages } = await scs('<2B D2 04 29 00 14>CONDENSED TEXT<2B D2 04 29 00 0A 34 C0 0A>WIDE');
  expect(texts).toEqual(['CONDENSED TEXT WIDE\n']);
  expect(pages[0].runs[1].x).toBeCloseTo(9 * 7.2);
});

test('a superscript is raised and stays on its line', async () => {
  const { texts, pages } = await scs('m<09>2<38>!');
  expect(texts).toEqual(['m2!\n']);
  expect(pages[0].runs.map(({ y }) => Math.sign(y - pages[0].runs[0].y))).toEqual([0, -1, 0]);
});

test('double-byte characters fill two cells, and shifts none unless the data says so', async () => {
  expect((await scs('A機B', 1399)).pages[0].runs.map(({ column }) => column)).toEqual([1, 2, 4]);
  expect((await scs('<2B FD 04 03 00 01>A機B', 1399)).texts).toEqual(['A 機 B\n']);
  const { texts, pages } = await scs('αβA', 939);
  expect(texts).toEqual(['αβA\n']);
  expect(pages[0].runs.at(-1).x).toBeCloseTo(4 * 7.2);
});

test('double-byte text in a single-byte code page is pointed out', async () => {
  const { warnings } = await read(hex('C1 0E 45 79 0F 15'), { format: 'scs', ccsid: 37 });
  expect(warnings).toEqual([expect.stringMatching(/offset 1\..*--ccsid/)]);
});

test('unknown controls are skipped by their length and counted', async () => {
  expect(await scs('A<2B D9 04 0C 15 C1>B<17>C<03 02 1B 45>D')).toMatchObject({
    texts: ['ABCD\n'],
    warnings: [
      '2 unknown controls skipped, the first at offset 1 (2B D9 04 0C).',
      '1 block of data for an ASCII printer not shown, at offset 10.',
    ],
  });
});

test('a stream that ends inside a control keeps its pages', async () => {
  expect(await scs('A\fB<2B D2 06 40 2F>')).toMatchObject({
    texts: ['A\n', 'B\n'],
    warnings: ['The data ends inside a control, at offset 3.'],
  });
});
