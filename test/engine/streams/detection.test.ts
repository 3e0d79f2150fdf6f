import { gzipSync } from 'node:zlib';
import { PDFDocument } from 'pdf-lib';
import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { printerLanguageOf } from '#engine/streams/printer-data.js';
import { ebcdic, fixed, read } from '../../support/reading.js';
import { reportBytes, reportPages } from '../../support/report.mjs';

test.each([
  ['an indented report', ' HEAD\n line\n line\n'],
  ['a numbered list', '1. Order\n   paper\n2. Load\n   it\n'],
  ['numbers set flush right', '100 bolts\n 20 nuts\n  5 washers\n'],
  ['invoice numbers', '1001 Smith\n1002 Jones\n1003 Brown\n'],
  ['an ordinal', '1st floor\n'],
  ['leading zeros', '0001 Smith\n0002 Jones\n'],
  ['part numbers', '1A001 bolt\n1A002 nut\n1B001 washer\n'],
  ['numbered lines', '001 first\n002 second\n003 third\n'],
  ['rules and bullets', '-----\n- one\n  more\n- two\n'],
  ['lines that start with tabs', '\tone\n\ttwo\n'],
  ['one padded line', 'NAME      AMOUNT    '],
  ['mail addresses', 'a@b.example'],
  ['a size of paper', '4L sheets\n'],
  ['text about PDF', 'A PDF starts with %PDF-1.7 and goes on.\n'],
])('%s is text, and loses nothing', async (_name, text) => {
  const { options, texts } = await read(text);
  expect(options).toMatchObject({ format: 'text', ccsid: 1208 });
  expect(texts).toEqual([`${text.replaceAll('\t', '        ').trimEnd()}\n`]);
});

test('headings that start with a date are still FCFC', async () => {
  const page = (number) => `106/30/26  PAYROLL  PAGE ${number}\n 0042 Smith\n 0043 Jones\n`;
  expect(await read(page(9) + page(10))).toMatchObject({ options: { format: 'fcfc' }, assumed: [] });
});

test('where column 1 could be either, the choice and the flag are named', async () => {
  expect((await read('1HEAD\n line\n')).assumed).toEqual([expect.stringMatching(/as FCFC.*--from text/)]);
  expect((await read('100 bolts\n 20 nuts\n')).assumed).toEqual([expect.stringMatching(/as text.*--from fcfc/)]);
  expect(await read('1HEAD\n line\n', { format: 'text' })).toMatchObject({ texts: ['1HEAD\n line\n'], assumed: [] });
});

test.each(['text', 'fcfc', 'scs'])('a report larger than the sample is known as %s', async (format) => {
  const { options, pages } = await read(Buffer.concat([...reportBytes(12, format)]));
  expect([options.format, pages.length]).toEqual([format, 12]);
});

test.each([81, 97, 121, 133, 151, 256])('records of %i are found, with or without controls', async (length) => {
  const lines = [...reportPages(2)].flatMap((page) => page.lines.map((line, at) => (at ? ' ' : '1') + line));
  const records = (start) => lines.map((line) => line.slice(start, length));
  const withControls = await read(encode(fixed(records(0), length), 37));
  expect(withControls.options).toMatchObject({ format: 'fcfc', recordLength: length, ccsid: 37 });
  const without = await read(fixed(records(1), length - 1));
  expect(without.options).toMatchObject({ format: 'text', recordLength: length - 1 });
  expect(without.assumed).toEqual([expect.stringContaining('--record-length')]);
});

test('the EBCDIC code page is called an assumption only where it matters', async () => {
  expect((await read(ebcdic('TOTAL 12.00\n\f'))).assumed).toEqual([]);
  expect((await read(ebcdic('TOTAL $12\n\f'))).assumed).toEqual([expect.stringMatching(/37.*--ccsid/)]);
  expect((await read(ebcdic('<2B D1 06 01 02 B9 01 11>Größe\n', 273))).texts).toEqual(['Größe\n']);
  expect((await read(ebcdic('합계 금액\n\f', 933))).texts).toEqual(['합계 금액\n']);
});

test('a format of the wrong kind is obeyed, and doubted', async () => {
  const { options, assumed } = await read('This is plain ASCII text\n', { format: 'scs' });
  expect([options.format, assumed]).toEqual(['scs', [expect.stringContaining('does not look like SCS')]]);
});

test('a CCSID of the wrong kind is obeyed, and doubted', async () => {
  const { options, assumed } = await read('This is plain ASCII text\n', { format: 'text', ccsid: 37 });
  expect([options.ccsid, assumed]).toEqual([37, [expect.stringContaining('does not look like CCSID 37')]]);
});

test.each([
  ['ps', '%!PS-Adobe-3.0\nshowpage\n'],
  ['ps', '\x04%!\nshowpage\n'],
  ['ps', '\x1b%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE = POSTSCRIPT\r\n%!\n'],
  ['pcl', '\x1bE\x1b&l1OHello\f'],
  ['pcl', '\x1b%-12345X@PJL\n\x1bEHello'],
  ['zpl', '^XA^FO50,50^FDHello^FS^XZ'],
  ['zpl', '\ufeff\r\n~SD15\r\n^XA\r\n^FDHello^FS^XZ'],
  ['raw', '\x1b%-12345X@PJL ENTER LANGUAGE=PCLXL\n) HP-PCL XL;'],
  ['raw', '\x1b@Receipt\n'],
  ['raw', gzipSync(Buffer.concat([...reportBytes(1)]))],
])('printer data is known as %s, whatever CCSID is given', async (language, data) => {
  for (const hints of [{}, { ccsid: 273 }]) {
    const { options, pages } = await read(data, hints);
    expect([printerLanguageOf(options), pages]).toEqual([language, []]);
  }
});

async function invoicePdf() {
  const document = await PDFDocument.create();
  for (const total of ['12.00', '99.50']) {
    const page = document.addPage([595, 842]);
    page.drawText(total, { x: 300, y: 700, size: 10 });
    page.drawText('Total due', { x: 50, y: 700, size: 10 });
    page.drawText('Invoice', { x: 50, y: 712, size: 10 });
  }
  return Buffer.from(await document.save());
}

test('a PDF gives its pages and their text in reading order', async () => {
  const { options, pages, texts, warnings } = await read(await invoicePdf());
  expect([printerLanguageOf(options), warnings]).toEqual(['pdf', []]);
  expect(texts.map((text) => text.replace(/ +/g, ' '))).toEqual([
    'Invoice\nTotal due 12.00\n',
    'Invoice\nTotal due 99.50\n',
  ]);
  expect(pages[0]).toMatchObject({ width: 595, height: 842 });
});

test('a PDF that is cut short is still a PDF, with a warning that gives the offset', async () => {
  const { options, warnings } = await read((await invoicePdf()).subarray(0, 300));
  expect([options.format, warnings]).toEqual(['pdf', [expect.stringContaining('offset 300')]]);
});
