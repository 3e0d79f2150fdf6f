// Writes AFP for tests. Lengths are in 240ths of an inch, which is 0.3 points.
import { bufferSource } from '#engine/core/bytes.js';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { textOf } from '#engine/core/page/lines.js';
import { detect, readPages } from '#engine/streams/formats.js';
import { collect } from './files.js';

/** Numbers are bytes, and strings are hexadecimal. */
export const bytes = (...parts) =>
  Buffer.concat(
    parts.flat(9).map((part) => {
      if (typeof part === 'number') return Buffer.of(part);
      return typeof part === 'string' ? Buffer.from(part.replaceAll(' ', ''), 'hex') : part;
    }),
  );
export const two = (value) => bytes((value >> 8) & 255, value & 255);
export const three = (value) => bytes((value >> 16) & 255, two(value));
export const ebcdic = (text, ccsid = 500) => encode(text, ccsid);
export const name = (text, length = 8) => ebcdic(text.padEnd(length));

export const field = (id, ...data) => bytes(0x5a, two(8 + bytes(data).length), 0xd3, id, '000000', data);
export const object = (kind, title, ...parts) => bytes(field(`a8${kind}`, name(title)), parts, field(`a9${kind}`));
export const triplet = (id, ...value) => bytes(2 + bytes(value).length, id, value);
const group = (...parts) => bytes(two(2 + bytes(parts).length), parts);

export const control = (type, ...operands) => bytes('2bd3', 2 + bytes(operands).length, type, operands);
export const at = (x, y) => bytes(control(0xc6, two(x)), control(0xd2, two(y)));
export const font = (id) => control(0xf0, id);
export const say = (words, ccsid = 500) => control(0xda, ebcdic(words, ccsid));
export const text = (...controls) => object('9b', '', field('ee9b', controls));

export const mapped = (id, ...triplets) => field('ab8a', group(triplets, triplet(0x24, 5, id)));
export const named = (characterSet, codePage = 'T1V10500') => [
  triplet(2, '8600', name(characterSet)),
  triplet(2, '8500', name(codePage)),
];

/** Font 1 is Helvetica at 10 points and font 2 is Courier at 12. */
export function environment(more = [], perInch = 240) {
  const size = bytes('0000', two(10 * perInch), two(10 * perInch), three(8.5 * perInch), three(11 * perInch));
  const fonts = [mapped(1, named('C0H20000')), mapped(2, named('C04200B0')), more];
  return object('c9', '', fonts, field('a6af', size, '000000'), field('b19b', size, '0000'));
}

export const page = (...parts) => object('af', '', environment(), parts);
export const document = (...parts) => object('a8', 'DOC', parts);
export const resources = (named) =>
  object(
    'c6',
    '',
    Object.entries(named).map(([title, resource]) => object('ce', title, resource)),
  );
export const line = (words, x = 240, y = 240) => text(at(x, y), font(1), say(words));
export const includeOverlay = (title, x, y, turn = '0000') => field('afd8', name(title), three(x), three(y), turn);

export function area({ x = 0, y = 0, width, height, turn = '0000' }, ...more) {
  const size = field('a66b', triplet(0x4b, '0000 0960 0960'), triplet(0x4c, 2, three(width), three(height)));
  const position = field('ac6b', '0117', three(x), three(y), turn, '2d00 00 000000 000000 0000 2d00 00');
  return object('c7', '', size, position, more);
}

export function image({ columns, rows, compression = 3, depth = 1, data, ...place }) {
  const size = bytes('00 0960 0960', two(columns), two(rows));
  const pieces = [];
  for (let start = 0; start < data.length; start += 8000) {
    const piece = data.subarray(start, start + 8000);
    pieces.push(field('eefb', 'fe92', two(piece.length), piece));
  }
  const head = field('eefb', '7000 9101ff 9409', size, '9502', compression, 1, '9601', depth);
  const where = area({ width: columns, height: rows, ...place }, field('a6fb', size));
  return object('fb', 'PICTURE', where, head, pieces, field('eefb', '9300 7100'));
}

export function barcode(type, modifier, data, { y = 240, flags = 0, turn = '0000' } = {}) {
  const descriptor = field('a6eb', '0000 0960 0960 ffff ffff 0000', type, modifier, 'ff ffff 14', two(120), 1, two(3));
  const where = area({ x: 240, y, width: 1600, height: 400, turn }, descriptor);
  return object('eb', '', where, field('eeeb', flags, two(0), two(0), data));
}

export async function readAfp(stream, { source = bufferSource(stream), ...request } = {}) {
  const warnings = [];
  const options = await detect(source, { format: 'afp' });
  const read = await collect(readPages({ source, options, warn: (warning) => warnings.push(warning), ...request }));
  const pages = read.map((each) => each.page);
  const words = pages.map((each) => textOf(each).trim().replace(/\s+/g, ' '));
  return { read, pages, words, warnings };
}
