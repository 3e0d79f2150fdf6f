import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bufferSource } from '#engine/core/bytes.js';
import { specialsOf } from '#engine/core/page/specials.js';
import { render } from '#engine/render/renderers.js';
import { detect } from '#engine/streams/formats.js';
import * as afp from '../../support/afp.js';
import { CORPUS, collect, hasCorpus, NO_CORPUS, temporaryFolder } from '../../support/files.js';
import { openSite } from '../../support/site.js';

const { at, bytes, control, document, ebcdic, environment, field, font, line, mapped, name, named } = afp;
const { object, page, readAfp, resources, say, text, three, triplet, two } = afp;

const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 2)]));
const onePage = async (...parts) => {
  const { pages, words, warnings } = await readAfp(document(page(parts)));
  return { ...pages[0], words: words[0], warnings, page: pages[0] };
};
const withFonts = (fonts, ...parts) => document(object('af', '', environment(fonts), parts));
const overlay = (...parts) => object('df', 'X', environment([], 300), parts);
const dots = { columns: 8, rows: 2, data: bytes('f00f') };

describe('text', () => {
  test('each font has its own code page', async () => {
    const fonts = [
      mapped(3, named('C0H20000', 'T1V10273')),
      mapped(4, named('C0N400D0', 'T1001025')),
      mapped(5, named('C0H20000', 'T10300')),
    ];
    const kanji = control(0xda, ebcdic('日本', 939).subarray(1, -1));
    const stream = withFonts(
      fonts,
      text(at(0, 99), font(3), say('Größe ', 273), font(4), say('Счёт ', 1025), font(5), kanji),
    );
    const { pages, words, warnings } = await readAfp(stream);
    expect([words, warnings]).toEqual([['Größe Счёт 日本'], []]);
    expect(pages[0].runs[1]).toMatchObject({ bold: true, font: { family: 'serif', size: 14 } });
  });

  test("IBM i's font ids give the code page and the pitch", async () => {
    const id = mapped(3, triplet(2, '8400', two(697), two(37), two(222), two(96)));
    const { pages } = await readAfp(withFonts(id, text(at(0, 99), font(3), say('[OK]', 37))));
    expect(pages[0].runs).toMatchObject([{ text: '[OK]', font: { pitch: 4.8, name: 'FGID 222' } }]);
  });

  test('an inline font brings its encoding and its widths', async () => {
    const codePage = object('87', '', field('8c87', name('LA020000'), '0001', name('LE110000'), '0002'));
    const descriptor = field('a689', name('HELVETICA', 32), '0705 0000', two(200));
    const metrics = field('a789', '0105 0000 0202 03e8 03e8 0000 0000 00 0a');
    const widths = field('8c89', name('LA020000'), two(900), name('LE110000'), two(400));
    const inline = resources({ T1OWN: codePage, C0OWN: object('89', '', descriptor, metrics, widths) });
    const stream = withFonts(mapped(3, named('C0OWN', 'T1OWN')), text(at(0, 99), font(3), control(0xda, '0102')));
    const { pages, warnings } = await readAfp(bytes(inline, stream));
    expect(pages[0].runs).toMatchObject([{ text: 'Aé', bold: true, ...near({ width: 26 }), font: { size: 20 } }]);
    expect(warnings).toEqual([]);
  });

  test('runs join or part by the gap between them', async () => {
    const kerned = text(
      at(0, 99),
      font(1),
      say('W'),
      control(0xc8, two(-3)),
      say('AVE'),
      control(0xc8, two(9)),
      say('by'),
    );
    expect((await onePage(kerned)).words).toBe('WAVE by');
    const squeezed = text(at(0, 99), font(1), say('one '), control(0xc8, two(-8)), say('two'));
    expect((await onePage(squeezed)).words).toBe('one two');
  });

  test('text is read by where it is, not by when it came', async () => {
    const form = text(at(0, 240), font(2), say('Name:        Date:'));
    expect((await onePage(line('foot', 0, 900), form, text(at(144, 240), font(2), say('Ann')))).words).toBe(
      'Name: Ann Date: foot',
    );
  });

  test.each([1, 2])('text struck twice in font %i is bold, and is there once', async (id) => {
    const { runs } = await onePage(text(font(id), at(240, 240), say('Total'), at(241, 240), say('Total')));
    expect(runs).toMatchObject([{ text: 'Total', bold: true }]);
  });

  test('margins, new lines, repeats, underlines and bare text', async () => {
    const settings = [control(0xc0, two(48)), control(0xd0, two(40)), control(0xd8)];
    const { runs } = await onePage(
      text(font(2), settings, ebcdic('bare'), control(0xd8), control(0x76, 1), control(0xee, two(5), ebcdic('ab'))),
    );
    expect(runs).toMatchObject([
      { text: 'bare', line: 1, column: 3, underline: false },
      { text: 'ababa', line: 2, column: 3, underline: true },
    ]);
  });

  test('rules and text take the colour in force', async () => {
    const green = control(0x80, '0001 00000000 08080800 008000');
    const drawn = text(
      at(100, 200),
      green,
      control(0xe4, two(50), two(10), 0),
      control(0x74, two(2)),
      control(0xe6, two(-20), two(2), 0),
      say('x'),
    );
    const { graphics, runs } = await onePage(drawn);
    expect(graphics).toMatchObject([
      { colour: '#008000', ...near({ x: 30, y: 60, width: 15, height: 3 }) },
      { colour: '#ff0000', ...near({ x: 30, y: 54, width: 0.6, height: 6 }) },
    ]);
    expect(runs[0].colour).toBe('#ff0000');
  });

  test('turned text is measured from its own corner, and a page that is all turned is set upright', async () => {
    const turned = text(control(0xf6, '2d00 5a00'), at(100, 200), font(1), say('side'));
    const mixed = await onePage(turned, line('the upright text'));
    expect(mixed.runs[1]).toMatchObject({ text: 'side', rotation: 90, ...near({ x: 552, y: 30 }) });
    expect(await onePage(turned)).toMatchObject({
      width: 792,
      height: 612,
      runs: [{ rotation: 0, ...near({ x: 30, y: 60 }) }],
    });
  });
});

describe('resources', () => {
  test('an overlay has its own units, and can hold a page segment', async () => {
    const logo = object('5f', '', afp.image(dots));
    const form = overlay(line('Form', 300, 300), field('af5f', name('S1LOGO'), three(600), three(0)));
    const { pages } = await readAfp(
      bytes(resources({ O1FORM: form, S1LOGO: logo }), document(page(afp.includeOverlay('O1FORM', 240, 0)))),
    );
    expect(pages[0].runs).toMatchObject([{ text: 'Form', ...near({ x: 144, y: 72 }) }]);
    expect(pages[0].graphics).toMatchObject([
      { ...near({ x: 216, width: 2.4 }), bitmap: { colours: 'mask', data: dots.data } },
    ]);
    expect(
      specialsOf(pages[0])
        .map(({ kind }) => kind)
        .sort(),
    ).toEqual(['font', 'image', 'overlay', 'page segment']);
  });

  test('joined print files each keep their own resources', async () => {
    const files = Array.from({ length: 12 }, (_, n) => [
      resources({ O1: overlay(line(`Form${n}`)) }),
      document(page(afp.includeOverlay('O1', 0, 0))),
    ]);
    const { words, read } = await readAfp(bytes(files));
    expect(words).toEqual(files.map((_, n) => `Form${n}`));
    expect(read.at(-1).start.state.stretches).toHaveLength(8);
  });

  test("a form definition's overlays go on fronts and backs in turn", async () => {
    const overlays = field('b1df', '0c000000', '01000000', name('FRONT'), '02000000', name('BACK'));
    const copies = field('a288', '0001 0001 0001', '0002 0002 0002');
    const map = object(
      'cc',
      'M',
      object('c5', '', overlays, copies, field('a788', '01ff f402 f201'), field('a788', '02ff f402 f202')),
    );
    const inline = resources({ F1: object('cd', '', map), FRONT: overlay(line('front')), BACK: overlay(line('back')) });
    const stream = bytes(inline, document(page(), page(), page()));
    const { words, read } = await readAfp(stream);
    expect(words).toEqual(['front', 'back', 'front']);
    expect((await readAfp(stream, { from: read[1].start })).words).toEqual(['back', 'front']);
  });

  test('a site finds them in its resource folder, and a file says what it lacks', async () => {
    const site = await openSite();
    mkdirSync(join(site.directory, 'afp-resources'));
    writeFileSync(join(site.directory, 'afp-resources/o1head.ovl'), overlay(line('Letterhead')));
    const { id } = await site.submit(
      document(page(afp.includeOverlay('O1HEAD', 0, 0), afp.includeOverlay('O1GONE', 0, 0))),
    );
    const { view, rows } = await site.cl(`DSPSPLF ID(${id})`);
    expect(rows.at(-1).text.trim()).toBe('Letterhead');
    expect(view.remarks.map((remark) => remark.text)).toEqual([expect.stringContaining('Overlay O1GONE is not drawn')]);
  });

  test('a name cannot lead out of the folder', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'inner'));
    writeFileSync(join(folder, 'X'), overlay(line('outside')));
    const { words } = await readAfp(document(page(afp.includeOverlay('../X', 0, 0))), {
      resourceFolder: join(folder, 'inner'),
    });
    expect(words).toEqual(['']);
  });
});

const box = object(
  'bb',
  '',
  afp.area(
    { x: 240, y: 240, width: 200, height: 100 },
    field('a6bb', 'f612 5000 0000 0960 0960 0000', two(0), two(200), two(0), two(100)),
  ),
  field('eebb', '0a02 6800 c00a 2000', two(0), two(0), two(100), two(50), '6000'),
);
const shading = object(
  '7b',
  '',
  field('a77b', three(10), three(0)),
  field('a67b', Buffer.alloc(14), '0960 0960'),
  field('ac7b', '0000 0000 0008 0002 0010 0003'),
  field('ee7b', 'aa55'),
);

describe('objects', () => {
  test('a bar code has its bars, its data and its caption', async () => {
    const { page: read, words } = await onePage(afp.barcode(0x11, 2, ebcdic('INV-4711')));
    expect(words).toBe('INV-4711');
    expect(specialsOf(read)).toContainEqual(expect.objectContaining({ kind: 'bar code', text: 'Code 128: INV-4711' }));
  });

  test.each([
    [0x02, 2, '1234'],
    [0x03, 0, '03600029145'],
    [0x05, 0, '4210000526'],
    [0x06, 0, '12'],
    [0x07, 0, '12345'],
    [0x08, 0, '9638507'],
    [0x0a, 1, '123'],
    [0x0b, 2, '123'],
    [0x0d, 1, 'A123B'],
    [0x11, 3, '0112345678901231'],
    [0x18, 0, '12345'],
    [0x1a, 0, 'LU178XE2B'],
    [0x1a, 1, '1231FZ13'],
    [0x1b, 0, '6540123789-A'],
    [0x21, 0, 'AB'],
    [0x22, 0, '01234567094987654321'],
    [0x1c, 0, 'data', '80 0000 0000 0000 0000 00'],
    [0x1e, 0, 'data', '80 04 ff 02 0000'],
  ])('bar code type %i, modifier %i, is encoded', async (type, modifier, data, parameters = '') => {
    const { graphics, warnings } = await onePage(afp.barcode(type, modifier, bytes(parameters, ebcdic(data))));
    expect([warnings, graphics[0].data]).toEqual([[], data]);
    expect(graphics[0].bars.length).toBeGreaterThan(5);
  });

  test('a graphic is drawn with its y axis upwards', async () => {
    const [shape] = (await onePage(box)).graphics;
    expect(shape.fill).toBe('#ff0000');
    expect([shape.figures[0][0], shape.figures[0][2]]).toMatchObject([
      near({ x: 72, y: 102 }),
      near({ x: 102, y: 87 }),
    ]);
  });

  test("an old image's cell is repeated to fill its rectangle", async () => {
    expect((await onePage(shading)).graphics).toMatchObject([
      { x: 3, bitmap: { columns: 16, data: bytes('aaaa 5555 aaaa') } },
    ]);
  });

  test.each([
    [afp.image({ ...dots, compression: 8 }), /Image PICTURE is not drawn.*ABIC/],
    [afp.image({ ...dots, compression: 0x82, data: bytes('0000') }), /Image PICTURE is damaged/],
    [afp.barcode(0x1d, 0, ebcdic('1')), /bar code of type 1D.*not drawn/],
    [afp.barcode(0x09, 0, ebcdic('12')), /not drawn: EAN-13 must be 12 or 13 digits/],
    [
      object('92', 'TERMS', afp.area({ width: 9, height: 9 }), field('ee92', Buffer.from('%PDF-1.4'))),
      /TERMS.*holds a PDF/,
    ],
    [bytes(field('a6ff'), field('a6ff')), /2 unknown structured fields were skipped \(D3A6FF\)/],
    [text(control(0x50, 1)), /1 unknown text control was skipped \(50\)/],
    [bytes(mapped(3, named('C0BARS01')), text(font(3), say('x'))), /Font C0BARS01 cannot be drawn/],
    [bytes(mapped(3, named('C0H20000', 'T1OURS')), text(font(3), say('x'))), /T1OURS is not known.*CCSID 500/],
  ])('what cannot be drawn is named, and the rest is read (%#)', async (part, warning) => {
    const { warnings, words } = await onePage(part, line('rest', 0, 2000));
    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect(words).toMatch(/rest$/);
  });

  test('a few bytes cannot ask for endless text', async () => {
    const repeats = Array.from({ length: 400 }, () => control(0xee, two(65_000), ebcdic('x  ')));
    expect((await onePage(text(font(2), repeats))).warnings).toEqual([expect.stringContaining('more than 200000')]);
  });

  test('a fax-compressed image prints in PCL as the same image uncompressed does', async () => {
    const pcl = async (picture) => {
      const { page: read } = await onePage(afp.image({ columns: 8, rows: 1, ...picture }));
      return Buffer.concat(await collect(render('pcl', [read], { warn: expect.unreachable })));
    };
    // Four white pixels and four black ones.
    expect(await pcl({ compression: 0x80, data: bytes('b600') })).toEqual(await pcl({ data: bytes('0f') }));
  });

  test('an overlay that includes itself ends', async () => {
    const { warnings } = await readAfp(
      bytes(resources({ O1: overlay(afp.includeOverlay('O1', 0, 0)) }), document(page(afp.includeOverlay('O1', 0, 0)))),
    );
    expect(warnings).toEqual([expect.stringContaining('includes itself')]);
  });
});

describe('the stream', () => {
  const sheet = (n) => page(afp.includeOverlay('O1', 0, 0), line(`Page ${n}`, 240, 900), afp.image(dots), box, shading);
  const stream = bytes(resources({ O1: overlay(line('Form')) }), document(sheet(1), sheet(2), sheet(3)));
  const WORDS = ['Form Page 1', 'Form Page 2', 'Form Page 3'];
  const records = [];
  for (let start = 0; start < stream.length; start += records.at(-1).length) {
    records.push(stream.subarray(start, start + 1 + stream.readUInt16BE(start + 1)));
  }

  test.each([
    ['as it is', (record) => record],
    ['with line ends', (record) => [record, '0d0a']],
    ['with record descriptors', (record) => [two(record.length + 4), '0000', record]],
    ['without 5A', (record) => record.subarray(1)],
  ])('is recognised and read %s, from any page', async (_how, save) => {
    const saved = bytes(records.map(save));
    expect((await detect(bufferSource(saved))).format).toBe('afp');
    const { read, words, warnings } = await readAfp(saved);
    expect([words, warnings]).toEqual([WORDS, []]);
    for (const [index, { start }] of read.entries()) {
      expect((await readAfp(saved, { from: JSON.parse(JSON.stringify(start)) })).read).toEqual(read.slice(index));
    }
  });

  test('EBCDIC text that spells the id of a field is not taken for it', async () => {
    expect((await detect(bufferSource(ebcdic('  Lyon'.padEnd(0x4040).repeat(2))))).format).not.toBe('afp');
  });

  test('cut short, it shows what came and says where it ends', async () => {
    const end = stream.indexOf(ebcdic('Page 2')) + 4;
    const { words, warnings } = await readAfp(stream.subarray(0, end));
    expect(words).toEqual(['Form Page 1', 'Form Page']);
    expect(warnings[0]).toContain(`cut short at offset ${end}`);
    expect((await readAfp(bytes(records.slice(0, -1)))).warnings).toEqual([expect.stringContaining('cut short')]);
  });

  test('damage is skipped up to the next field', async () => {
    const [before, after] = [bytes(records.slice(0, 20)), bytes(records.slice(20))];
    const { words, warnings } = await readAfp(bytes(before, Buffer.from('not AFP at all'), after));
    expect([words, warnings]).toEqual([WORDS, [expect.stringContaining(`offset ${before.length} is damaged`)]]);
  });

  test('where it is cut into chunks changes nothing, and no damage stops it', async () => {
    const damage = fc.array(fc.tuple(fc.nat(stream.length - 1), fc.nat(255)), { maxLength: 12 });
    const sizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 });
    const property = fc.asyncProperty(damage, sizes, fc.nat(600), async (changes, chunkSizes, cut) => {
      const data = Buffer.from(stream.subarray(0, stream.length - cut));
      for (const [offset, value] of changes) data[offset] = value;
      function* from(offset) {
        for (let start = offset, index = 0; start < data.length; start += chunkSizes[index++ % chunkSizes.length]) {
          yield data.subarray(start, start + chunkSizes[index % chunkSizes.length]);
        }
      }
      const whole = await readAfp(data);
      expect(await readAfp(data, { source: { from } })).toEqual(whole);
      await collect(render('pdf', whole.pages, { cjkFont: null, warn() {} }));
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  test.for(['image', 'landscape-report', 'table-coloured-rules', 'two-fonts'])(
    "the corpus's %s",
    async (file, { skip }) => {
      skip(!hasCorpus, NO_CORPUS);
      const { words, warnings } = await readAfp(readFileSync(join(CORPUS, `afp/${file}.afp`)));
      const expected = readFileSync(join(CORPUS, `afp/${file}.words.txt`), 'utf8').split('\f');
      expect([words, warnings]).toEqual([expected.map((each) => each.trim().replace(/\s+/g, ' ')), []]);
    },
  );
});
