import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyDecoder, secondRoute } from '#screens/terminal/keys.js';

const decode = (text) => new KeyDecoder().feed(Buffer.from(text));
const tilde = (...codes) => codes.map((code) => `\x1b[${code}~`);
const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, index) => `F${first + index}`);
const F6_TO_F12 = tilde(17, 18, 19, 20, 21, 23, 24);
const DEC = tilde(25, 26, 28, 29, 31, 32, 33, 34);
const TERMINALS = {
  'xterm, tmux and Windows Terminal': [
    ...[...'PQRS'].map((letter) => `\x1bO${letter}`),
    ...tilde(15),
    ...F6_TO_F12,
    ...[...'PQRS'].map((letter) => `\x1b[1;2${letter}`),
    ...tilde(...[15, 17, 18, 19, 20, 21, 23, 24].map((code) => `${code};2`)),
  ],
  PuTTY: [...tilde(11, 12, 13, 14, 15), ...F6_TO_F12, ...DEC],
  'macOS Terminal': [...[...'PQRS'].map((letter) => `\x1bO${letter}`), ...tilde(15), ...F6_TO_F12, ...DEC],
  'the Linux console': [...[...'ABCDE'].map((letter) => `\x1b[[${letter}`), ...F6_TO_F12, ...DEC],
  rxvt: [...tilde(11, 12, 13, 14, 15), ...F6_TO_F12, ...DEC, '\x1b[23$', '\x1b[24$', '\x1b[11^', '\x1b[12^'],
};

test.for(Object.entries(TERMINALS))('the function keys of %s', ([, sequences]) => {
  expect(decode(sequences.join(''))).toEqual(upTo(sequences.length));
});

test('every function key has a route without Shift, and F13 to F24 also have that of tn5250', () => {
  const routes = upTo(24)
    .map((key) => secondRoute(key).replace('Esc ', '\x1b'))
    .join('');
  expect(routes).toMatch(/^[\x1b0-9a-z=-]+$/);
  expect(decode(routes)).toEqual(upTo(24));
  expect(decode([...'!@#$%^&*()_+'].map((key) => `\x1b${key}`).join(''))).toEqual(upTo(24, 13));
  expect(decode('\x1bO2P\x1bO1;2S')).toEqual(['F13', 'F16']);
});

test('CR LF is one Enter, and a pasted line end is none', () => {
  expect(decode('\r\n\r\n\n')).toEqual(['Enter', 'Enter', 'Enter']);
  expect(decode('\x1b[200~DLTSPLF\rID(1)\r\n\x1b[201~')).toEqual([{ text: 'DLTSPLF ID(1)' }]);
});

test('cutting the input anywhere changes nothing', () => {
  const pieces = fc.constantFrom(
    ...Object.values(TERMINALS).flat(),
    '\r\n',
    '\t',
    '\x1b[Z',
    '\x1b3',
    'é請',
    'a',
    '\x1b[200~x\ry\x1b[201~',
    '\x1b[?1;2c',
  );
  const flat = (keys) => keys.flatMap((key) => (key.text ? [...key.text] : key));
  const property = fc.property(fc.array(pieces), fc.integer({ min: 1, max: 5 }), (typed, size) => {
    const bytes = Buffer.from(typed.join(''));
    const decoder = new KeyDecoder();
    const keys = [];
    for (let at = 0; at < bytes.length; at += size) keys.push(...decoder.feed(bytes.subarray(at, at + size)));
    expect(flat(keys)).toEqual(flat(decode(typed.join(''))));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
