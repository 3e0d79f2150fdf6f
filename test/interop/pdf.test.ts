// PDFs as qpdf, Poppler and ZBar see them. Ghostscript makes the images.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { convertStream } from '#engine/convert/convert-stream.js';
import { bufferSource } from '#engine/core/bytes.js';
import { CCSIDS, decode, isEbcdic } from '#engine/core/ccsid/ccsid.js';
import { decodeCcitt } from '#engine/core/page/ccitt.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import * as afp from '../support/afp.js';
import { CORPUS, collect, hasCorpus, NO_CORPUS, temporaryFolder } from '../support/files.js';
import { greenbar, run } from '../support/program.js';
import { openSite } from '../support/site.js';

const CJK_FONT = '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc';

async function tool(command, args, input = '') {
  const result = await run(command, args, { input });
  expect(result.status, result.stderr).toBe(0);
  return result;
}

async function pdfFrom(data, options = {}) {
  const [path, warnings] = [join(temporaryFolder(), 'out.pdf'), []];
  const document = await convertStream(bufferSource(Buffer.from(data)), {}, 'pdf', {
    ...options,
    warn: (text) => warnings.push(text),
  });
  writeFileSync(path, Buffer.concat(await collect(document)));
  await tool('qpdf', ['--check', path]);
  expect(warnings).toEqual([]);
  return path;
}

async function bySpec(data, attributes, files = {}) {
  const { site, submit, cl, directory } = await openSite();
  for (const [path, bytes] of Object.entries(files))
    await site.use(StreamFiles).write(path, [bytes], { owner: 'QSECOFR' });
  await cl(`CRTPDFSPC S ${attributes}`);
  await cl(`SPLETOPDF '/out.pdf' ID(${(await submit(data)).id}) SPECNAME(S)`);
  return join(directory, 'ifs/out.pdf');
}

const textIn = async (path, ...flags) => (await tool('pdftotext', ['-layout', ...flags, path, '-'])).stdout;
const pngOf = async (path, resolution, page = 1) =>
  (await tool('pdftoppm', ['-r', `${resolution}`, '-f', `${page}`, '-l', `${page}`, '-png', path])).bytes;
const ghostscript = async (program, ...flags) =>
  (await tool('gs', ['-q', '-dBATCH', '-dNOPAUSE', '-sOutputFile=-', ...flags, '-c', program])).bytes;

/** Gives the colour at a place, in points. */
async function colours(path) {
  const { data, width } = PNG.sync.read(await pngOf(path, 72));
  return (x, y) => data.toString('hex', 4 * (y * width + x), 4 * (y * width + x) + 3);
}

const isDark = (colour) => colour < '80';

async function scanned(path) {
  writeFileSync(`${path}.png`, await pngOf(path, 200));
  return (await tool('zbarimg', ['-q', '--nodbus', `${path}.png`])).stdout.trim().split('\n').sort();
}

test('every single-byte character of every EBCDIC code page has a glyph, and comes back out', async () => {
  const codes = Array.from({ length: 190 }, (_, index) => Buffer.of(0x41 + index));
  const all = CCSIDS.filter(isEbcdic).flatMap((ccsid) => codes.map((code) => decode(code, ccsid)));
  const characters = [...new Set(all)].filter((character) => /^[^\p{C}\s\ufffd]$/u.test(character));
  const text = characters.join('').replace(/.{60}/gu, '$&\n');
  const path = await pdfFrom(text, { cjkFont: CJK_FONT });
  const extracted = await textIn(path);
  expect(characters.length).toBeGreaterThan(500);
  expect(characters.filter((character) => !extracted.includes(character))).toEqual([]);
  expect(readFileSync(path).length).toBeLessThan(150_000);
});

test('convert takes a CJK font, and says when it needs one', async () => {
  const [input, path] = ['請求書 청구서 发票 OK\n', join(temporaryFolder(), 'cjk.pdf')];
  expect((await greenbar(['convert', '-', path, '--cjk-font', 'none'], { input })).stderr).toContain('--cjk-font');
  expect((await greenbar(['convert', '-', path, '--cjk-font', CJK_FONT], { input })).stderr).toBe('');
  expect((await textIn(path)).trim()).toBe(input.trim());
  expect((await tool('pdffonts', [path])).stdout).toMatch(/WenQuanYi.* yes +yes +yes/);
});

test('overprinted bold extracts as one line', async () => {
  expect((await textIn(await pdfFrom('Total due 12.50\rTotal due\nnext\n'))).trim()).toBe('Total due 12.50\nnext');
});

test('AES-256 covers text, fonts, forms and bookmarks', async () => {
  const form = await ghostscript(
    '/Times-Roman 20 selectfont 50 50 moveto (Letterhead) show showpage',
    '-sDEVICE=pdfwrite',
  );
  const attributes = "USRPWD('pä ss') OWNPWD(Boss) ALLOW(*PRINT) FRONTOVL('/f.pdf') BOOKMARK((1 1 9)) WATERMARK(COPY)";
  const path = await bySpec('Płaca 1200\n', attributes, { '/f.pdf': form });
  expect((await run('qpdf', ['--check', path])).stderr).toContain('invalid password');
  const { stdout } = await tool('qpdf', ['--check', '--password=pä ss', path]);
  for (const fact of ['R = 6', 'AESv3', 'print high resolution: allowed', 'extract for any purpose: not allowed']) {
    expect(stdout).toContain(fact);
  }
  expect((await textIn(path, '-opw', 'Boss')).trim().split(/\s+/)).toEqual(['Płaca', '1200', 'Letterhead']);
});

test('bar codes made from text scan', async () => {
  const fields = [
    '1 1 9 *CODE128',
    '1 1 9 *CODE39 2 1',
    '1 1 9 *CODE93 3 1',
    '1 1 9 *QR 4 1',
    '9 1 12 *EAN13 5 1',
    '9 1 12 *ITF 6 1',
  ];
  const path = await bySpec(
    `INV-4711${'\n'.repeat(8)}400638133393\n`,
    `GREENBAR(*GREEN) BARCODE((${fields.join(') (')}))`,
  );
  const codes = ['CODE-128', 'CODE-39', 'CODE-93', 'QR-Code'].map((kind) => `${kind}:INV-4711`);
  expect(await scanned(path)).toEqual([...codes, 'EAN-13:4006381333931', 'I2/5:400638133393'].sort());
});

test("AFP's bar codes scan", async () => {
  const symbols = [
    afp.barcode(0x01, 1, afp.ebcdic('AB-12')),
    afp.barcode(0x11, 2, afp.ebcdic('Inv^4711'), { y: 600 }),
    afp.barcode(0x09, 0, afp.ebcdic('400638133393'), { y: 900 }),
    afp.barcode(0x0c, 2, afp.ebcdic('1234567'), { y: 1200, turn: '2d00' }),
    afp.barcode(0x20, 2, afp.bytes('80 00 00 01 0000000000', afp.ebcdic('pay:12.50')), { y: 2200 }),
  ];
  expect(await scanned(await pdfFrom(afp.document(afp.page(symbols))))).toEqual([
    'CODE-128:Inv^4711',
    'CODE-39:AB-12',
    'EAN-13:4006381333931',
    'I2/5:12345670',
    'QR-Code:pay:12.50',
  ]);
});

test('green bars, an image overlay and a watermark are where they were asked for', async () => {
  const red = await ghostscript('1 0 0 setrgbcolor clippath fill showpage', '-sDEVICE=png16m', '-g20x20');
  const attributes =
    "ORIENT(*PORTRAIT) MARGINS(0.5 0.5) FIT(*NONE) GREENBAR(*GREEN 3) FRONTOVL('/r.png' 1 2 1) WATERMARK(I *BLUE 100)";
  const at = await colours(await bySpec('x\n', attributes, { '/r.png': red }));
  expect([at(500, 50), at(500, 90), at(180, 100), at(220, 100), at(306, 396)]).toEqual([
    'dcf0dc',
    'ffffff',
    'ff0000',
    'ffffff',
    '0030c0',
  ]);
});

const LEFT_HALF = '0 0 120 120 rectfill showpage';
test.each([
  ['G3', 0x80, 'faxg3'],
  ['G3 in two dimensions', 0x81, 'faxg32d'],
  ['G4', 0x82, 'faxg4'],
  ["IBM's MMR", 0x01, 'faxg4'],
  ['JPEG', 0x83, 'jpeg'],
])('an AFP image in %s is drawn the right way round', async (_name, compression, device) => {
  const data = await ghostscript(LEFT_HALF, `-sDEVICE=${device}`, '-r72', '-g240x120');
  const image = (place) => afp.image({ columns: 240, rows: 120, compression, data, ...place });
  const at = await colours(await pdfFrom(afp.document(afp.page(image({}), image({ x: 600, turn: '2d00' })))));
  expect([at(18, 18), at(54, 18), at(162, 18), at(162, 54)].map(isDark)).toEqual([true, false, true, false]);
});

test.each([
  ['g3', 'faxg3'],
  ['g3-2d', 'faxg32d'],
  ['g4', 'faxg4'],
])('every run length decodes in %s', async (kind, device) => {
  const [size, picture] = [
    2704,
    '0 1 2703 { dup 0 exch 3 -1 roll 37 mul 2704 mod 1 rectfill } for 900 900 700 0 360 arc stroke showpage',
  ];
  const flags = ['-r72', `-g${size}x${size}`, '-dAdjustWidth=0'];
  const plain = (await ghostscript(picture, '-sDEVICE=pbmraw', ...flags)).subarray((-size * size) / 8);
  const { pixels, goodRows } = decodeCcitt(
    await ghostscript(picture, `-sDEVICE=${device}`, ...flags),
    kind,
    size,
    size,
  );
  expect([goodRows, plain.equals(pixels)]).toEqual([size, true]);
});

test('a TIFF in a container is drawn', async () => {
  const path = join(temporaryFolder(), 'scan.tif');
  await ghostscript(LEFT_HALF, '-sDEVICE=tiffg4', '-r72', '-g240x120', '-dMaxStripSize=900', `-sOutputFile=${path}`);
  const container = afp.object(
    '92',
    'SCAN',
    afp.area({ width: 240, height: 120 }),
    afp.field('ee92', readFileSync(path)),
  );
  const at = await colours(await pdfFrom(afp.document(afp.page(container))));
  expect([at(18, 30), at(54, 30)].map(isDark)).toEqual([true, false]);
});

test.for(['image', 'landscape-report', 'table-coloured-rules', 'two-fonts'])(
  '%s.afp looks like its reference',
  async (name, { skip }) => {
    skip(!hasCorpus, NO_CORPUS);
    const paths = [await pdfFrom(readFileSync(join(CORPUS, `afp/${name}.afp`))), join(CORPUS, `afp/${name}.pdf`)];
    const [ours, theirs] = await Promise.all(paths.map(async (path) => PNG.sync.read(await pngOf(path, 72))));
    expect([ours.width, ours.height]).toEqual([theirs.width, theirs.height]);
    // AFP rounds every position, so a mark may be a pixel from where the reference has it.
    const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => 4 * (down * ours.width + across)));
    const shareUnmatched = (one, other) => {
      let [marks, unmatched] = [0, 0];
      for (let at = 0; at < one.length; at++) {
        if (one[at] > 230) continue;
        marks++;
        if (!around.some((step) => other[at + step] < 255 && Math.abs(other[at + step] - one[at]) < 90)) unmatched++;
      }
      return unmatched / marks;
    };
    expect(Math.max(shareUnmatched(ours.data, theirs.data), shareUnmatched(theirs.data, ours.data))).toBeLessThan(0.03);
  },
);
