import fc from 'fast-check';
import * as afp from '../support/afp.js';
import { anyNumber, mutations, repeated } from './mutate.js';

const { at, bytes, control, ebcdic, environment, field, font, line, mapped, name, named } = afp;
const { object, page, say, text, three, two } = afp;

const dots = { columns: 8, rows: 2, data: bytes('f00f') };
const drawing = object(
  'bb',
  '',
  afp.area(
    { x: 240, y: 240, width: 200, height: 100 },
    field('a6bb', 'f612 5000 0000 0960 0960 0000 0000 00c8 0000 0064'),
  ),
  field('eebb', '0a02 6800 c00a 2000 0000 0000 0064 0032 6000', 'c108 0000 0000 0020 0020', '2208 0010 0010 0000 0000'),
  field('eebb', 'c706 0020 0020 0100', 'c50c 0000 0000 0010 0030 0040 0000', 'c306 0010 0010 c1c2', '1901 02'),
);
export const shading = (width = 16, height = 3) =>
  object(
    '7b',
    '',
    field('a77b', three(10), three(0)),
    field('a67b', Buffer.alloc(14), '0960 0960'),
    field('ac7b', '0000 0000 0008 0002', two(width), two(height)),
    field('ee7b', 'aa55'),
  );
const ruledText = text(
  [at(100, 200), font(2), control(0xc0, two(48)), control(0xd0, two(40)), control(0xd8), ebcdic('bare')],
  [control(0x76, 1), control(0xee, two(5), ebcdic('ab')), control(0x80, '0001 00000000 08080800 008000')],
  [control(0xe4, two(50), two(10), 0), control(0xc8, two(9)), control(0xf6, '2d00 5a00'), say('side')],
);
const resources = afp.resources({
  T1OWN: object('87', '', field('8c87', name('LA020000'), '0001', name('LE110000'), '0002')),
  C0OWN: object(
    '89',
    '',
    field('a689', name('HELVETICA', 32), '0705 0000', two(200)),
    field('a789', '0105 0000 0202 03e8 03e8 0000 0000 00 0a'),
    field('8c89', name('LA020000'), two(900), name('LE110000'), two(400)),
  ),
  S1LOGO: object('5f', '', afp.image(dots)),
  O1FORM: object('df', '', environment([], 300), line('Form'), field('af5f', name('S1LOGO'), three(600), three(0))),
  F1: object(
    'cd',
    '',
    object(
      'cc',
      'M',
      object(
        'c5',
        '',
        field('b1df', '0c000000 01000000', name('O1FORM')),
        field('a288', '0001 0001 0001'),
        field('a788', '01ff f402 f201'),
      ),
    ),
  ),
});
const ownFont = object('af', '', environment(mapped(3, named('C0OWN', 'T1OWN'))), text(font(3), control(0xda, '0102')));

const SAMPLES = [
  bytes(resources, afp.document(page(afp.includeOverlay('O1FORM', 240, 0), line('Total 12.00')), ownFont)),
  afp.document(page(ruledText, line('Invoice'), drawing)),
  afp.document(
    page(shading(), afp.image(dots), afp.image({ columns: 8, rows: 1, compression: 0x80, data: bytes('b600') })),
  ),
  afp.document(
    page(afp.barcode(0x11, 2, ebcdic('INV-4711')), afp.barcode(0x1c, 0, bytes('80 0000 0000 0000 0000 00 c1'))),
  ),
];

function fieldsOf(stream) {
  const fields = [];
  for (let start = 0; start < stream.length; start += fields.at(-1).length) {
    fields.push(stream.subarray(start, start + 1 + stream.readUInt16BE(start + 1)));
  }
  return fields;
}

/** A change to one field's data keeps its length right, and so gets past the framing. */
function withChangedField(sample, mutate, place) {
  const fields = fieldsOf(sample);
  const withData = fields.filter((each) => each.length > 9);
  const chosen = withData[place % withData.length];
  const changed = field(chosen.subarray(4, 6), mutate(chosen.subarray(9)).subarray(0, 32_000));
  return Buffer.concat(fields.map((each) => (each === chosen ? changed : each)));
}

function withRepeatedFields(sample, place, count, number) {
  const fields = fieldsOf(sample);
  const start = place % fields.length;
  return Buffer.concat(fields.toSpliced(start, 0, repeated(Buffer.concat(fields.slice(start, start + count)), number)));
}

const sample = fc.constantFrom(...SAMPLES);
const changed = fc.tuple(sample, mutations(), anyNumber).map((all) => withChangedField(...all));

export const afpStreams = fc.oneof(
  fc.tuple(sample, mutations()).map(([stream, mutate]) => mutate(stream)),
  { arbitrary: changed, weight: 3 },
  fc.tuple(changed, anyNumber, fc.integer({ min: 1, max: 12 }), anyNumber).map((all) => withRepeatedFields(...all)),
);
