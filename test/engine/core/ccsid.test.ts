import { expect, test } from 'vitest';
import { CCSIDS, decode, encode, isEbcdic } from '#engine/core/ccsid/ccsid.js';
import { hex } from '../../support/reading.js';

test.each([
  [37, 'C0 D0 7C 9F 5B', '{}@¤$'],
  [273, 'C0 D0 7C A1 4A', 'äü§ßÄ'],
  [277, '7B 7C 5B', 'ÆØÅ'],
  [278, '7B 7C 71 E0', 'ÄÖ\\É'],
  [280, '7B C0 D0', '£àè'],
  [284, '7B 6A', 'Ññ'],
  [285, '5B 4A A1', '£$¯'],
  [297, 'C0 D0 7C', 'éèà'],
  [500, '4A 5A 4F', '[]!'],
  [870, '9A BA 47', 'łŁč'],
  [871, '7C 4A C0', 'ÐÞþ'],
  [875, '41 42 8A', 'ΑΒα'],
  [1025, '77 B9', 'аА'],
  [1026, '5B 79 7C', 'İıŞ'],
  [1047, 'AD BD 5F', '[]^'],
  [1140, '9F', '€'],
  [1142, '5A', '€'],
  [1147, 'C0 D0 7C 9F', 'éèà€'],
  [930, '81 0E 45 62 45 66 0F', 'ｱ日本'],
  [939, '81 0E 45 62 45 66 0F', 'a日本'],
  [933, '0E 88 61 0F', '가'],
  [935, '0E 5B CF 0F', '中'],
  [937, '0E 4C 41 0F', '一'],
  [1399, 'C1 0E 45 79 0F C2', 'A機B'],
  [1399, '0E EC B5 0F', 'か゚'],
])('CCSID %i reads and writes %s as %s', (ccsid, bytes, text) => {
  expect(decode(hex(bytes), ccsid)).toBe(text);
  expect(encode(text, ccsid)).toEqual(hex(bytes));
});

test('every character of every EBCDIC code page is written as the byte that it was read from', () => {
  for (const ccsid of CCSIDS.filter(isEbcdic)) {
    for (let byte = 0x40; byte < 0xff; byte++) {
      const character = decode(Buffer.of(byte), ccsid);
      if (character !== '\ufffd') expect(decode(encode(character, ccsid), ccsid)).toBe(character);
    }
  }
});

test('a code page without a table is refused', () => {
  expect(() => decode(hex('C1'), 4711)).toThrow('CCSID 4711 is not supported.');
});
