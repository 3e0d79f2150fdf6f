import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { hex, read, styled } from '../../support/reading.js';

const TEXT = 'Müller & Söhne   12 €\n\n  Café René\n\fPage two\n';
const FCFC = '1Müller & Söhne   12 €\n0  Café René\n1Page two\n';
const PAGES = ['Müller & Söhne   12 €\n\n  Café René\n', 'Page two\n'];

const WAYS_OF_SAVING = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE with a mark': (text) => encode(`\ufeff${text}`, 1202),
  'UTF-16BE with a mark': (text) => encode(`\ufeff${text}`, 1200),
  'UTF-16LE and CRLF': (text) => encode(text.replaceAll('\n', '\r\n'), 1202),
  'UTF-16BE': (text) => encode(text, 1200),
  'UTF-32LE with a mark': (text) => encode(`\ufeff${text}`, 1234),
  'UTF-32BE': (text) => encode(text, 1232),
  'Windows-1252': (text) => encode(text, 1252),
  'decomposed accents': (text) => text.normalize('NFD'),
  'no-break spaces': (text) => text.replaceAll(' ', '\xa0'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR CR LF': (text) => text.replaceAll('\n', '\r\r\n'),
  'LF CR': (text) => text.replaceAll('\n', '\n\r'),
  CR: (text) => text.replaceAll('\n', '\r'),
  NEL: (text) => text.replaceAll('\n', '\x85'),
  'line separators': (text) => text.replaceAll('\n', '\u2028'),
  'no last line end': (text) => text.trimEnd(),
  'padded lines': (text) => text.replaceAll('\n', '    \n'),
  'a leading form feed': (text) => `\f${text}`,
  'a mark and a leading form feed': (text) => `\ufeff\f${text}`,
  'a trailing form feed': (text) => `${text}\f\r\n`,
  'Ctrl-Z': (text) => `${text}\x1a`,
  'zero bytes at the end': (text) => `${text}\0\0\0\0\0\0\0\0`,
  'colour codes': (text) => `\x1b[31m${text}\x1b[0m`,
};

test.each(Object.entries(WAYS_OF_SAVING))('a report saved with %s reads the same', async (_way, save) => {
  for (const report of [TEXT, FCFC]) expect(await read(save(report))).toMatchObject({ texts: PAGES, warnings: [] });
});

test('mixed line ends all end lines', async () => {
  expect((await read('one\r\ntwo\rthree\nfour\n')).texts).toEqual(['one\ntwo\nthree\nfour\n']);
});

test('a code page that had to be guessed is named, with the flag that changes it', async () => {
  expect((await read(encode('Größe 12\n', 1252))).assumed).toEqual([expect.stringMatching(/1252.*--ccsid/)]);
  expect((await read(encode('╔════╗\n', 437))).texts).toEqual(['╔════╗\n']);
  expect(await read(encode('Größe 12\n', 850), { ccsid: 850 })).toMatchObject({ texts: ['Größe 12\n'], assumed: [] });
});

test('Windows-1252 that starts only after the sample is still read, with a warning', async () => {
  const { texts, warnings } = await read(encode(`${'plain\n'.repeat(12_000)}Café\n`, 1252));
  expect(texts.at(-1)).toMatch(/Café\n$/);
  expect(warnings).toEqual([expect.stringContaining('offset 72000')]);
});

test('a stray byte in UTF-8 does not spoil the rest of its line', async () => {
  const { texts, warnings } = await read(Buffer.concat([Buffer.from('Grüße für Zo'), hex('EB 0A')]));
  expect(texts).toEqual(['Grüße für Zoë\n']);
  expect(warnings).toHaveLength(1);
});

test('text without blanks is not taken for EBCDIC', async () => {
  const line = `${'請求書の合計金額'.repeat(5)}\n`;
  expect((await read(line.repeat(200))).options).toMatchObject({ format: 'text', ccsid: 1208 });
  expect((await read(encode(line.repeat(3), 943), { ccsid: 943 })).assumed).toEqual([]);
});

test('tabs stop at every eighth column', async () => {
  expect((await read('A\tB\n12345678\tC\n')).texts).toEqual(['A       B\n12345678        C\n']);
});

test.each([
  ['TOTAL\rTOTAL\n', ['*TOTAL*']],
  ['TOTAL\r_____\n', ['_TOTAL_']],
  ['_____\rTOTAL\n', ['_TOTAL_']],
  ['TOTAL DUE\r_________\n', ['_TOTAL DUE_']],
  ['_\bT_\bO_\b _\bB\n', ['_TO B_']],
  ['A\bAB\bB c\n', ['*AB *', 'c']],
  ['MY_ID\r_____\n', ['_MY_ID_']],
  ['Sign\r________\n', ['_Sign_', '____']],
  ['日本\r____\n', ['_日本_']],
  ['VOID\r////\n', ['VOID', '{////}']],
  ['\x1b[1mbold\x1b[0m plain\n', ['*bold*', ' plain']],
])('overstrike in %j', async (text, runs) => {
  expect(styled((await read(text)).pages[0])).toEqual(runs);
});

test('text without form feeds has 66 lines a page, unless it is told otherwise', async () => {
  const lines = (count) => 'line\n'.repeat(count);
  expect((await read(lines(132))).texts).toEqual([lines(66), lines(66)]);
  expect((await read(`${lines(133)}\f`)).texts).toEqual([lines(66), lines(66), lines(1)]);
  expect((await read(`${lines(66)}\n\n  \n`)).texts).toEqual([lines(66)]);
  expect((await read(`${lines(80)}\fnext`)).texts).toEqual([lines(80), 'next\n']);
  expect((await read(`${lines(2)}\f${lines(3)}`, { linesPerPage: 2 })).texts).toEqual([lines(2), lines(2), lines(1)]);
});

test('an empty page between two others is kept', async () => {
  expect((await read('A\f\fB')).texts).toEqual(['A\n', '', 'B\n']);
});

test('the form is as wide as the report needs', async () => {
  const widthFor = async (columns) => (await read(`${'x'.repeat(columns)}\n\fshort\n`)).pages[1].width / 7.2;
  expect(await Promise.all([60, 100, 190].map(widthFor))).toEqual([80, 132, 198].map((width) => expect.closeTo(width)));
});

test('unknown controls are skipped by their length and counted', async () => {
  const { texts, warnings } = await read('Invoice \x1b(s3Btotal\x1b[2K for June\n');
  expect(texts).toEqual(['Invoice total for June\n']);
  expect(warnings).toEqual(['2 unknown controls skipped, the first at offset 8 (1B 28 73 33 42).']);
});

test('every byte is told from plain text wherever in a word of memory it falls', async () => {
  for (const [byte, shown] of [
    [0x09, ' '],
    [0x1f, ''],
    [0x7e, '~'],
    [0x7f, '\ufffd'],
    [0x80, '€'],
    [0xa3, '£'],
    [0xff, 'ÿ'],
  ]) {
    for (let before = 1; before <= 9; before++) {
      const data = Buffer.from(`${'A'.repeat(before)}${String.fromCharCode(byte)}BBBBBBBB\n`, 'latin1');
      const { texts } = await read(data, { format: 'text', ccsid: 1252 });
      expect(texts[0].replace(/ +/, ' ')).toBe(`${'A'.repeat(before)}${shown}BBBBBBBB\n`);
    }
  }
});
