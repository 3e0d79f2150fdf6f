import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from 'pdf-lib';
import { getDocumentProxy } from 'unpdf';
import { describe, expect, test } from 'vitest';
import { pdfOf } from '#engine/convert/pdf/pdf-of.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { Spool } from '#engine/spool/spool.js';
import * as afp from '../../support/afp.js';
import { collect, pdfText, ROOT } from '../../support/files.js';
import { signOn } from '../../support/operator.js';
import { openSite, pagesOfText } from '../../support/site.js';

async function formPdf(...texts) {
  const form = await PDFDocument.create();
  for (const text of texts) form.addPage([400, 600]).drawText(text, { x: 20, y: 20, size: 9 });
  return Buffer.from(await form.save());
}

async function converting(data = pagesOfText(2)) {
  const site = await openSite();
  const { id } = await site.submit(data);
  const read = (path) => readFileSync(join(site.directory, 'ifs', path));
  const put = (path, bytes, owner = 'QSECOFR') =>
    site.site.use(StreamFiles).write(path, [bytes], { owner, replace: true });
  let count = 0;
  const convert = async (attributes = '', { extension = 'pdf', more = '' } = {}) => {
    await site.cl(`CRTPDFSPC S${++count} ${attributes}`);
    const { messages } = await site.cl(`SPLETOPDF '/${count}.${extension}' ID(${id}) SPECNAME(S${count}) ${more}`);
    const warnings = messages.filter(({ kind }) => kind === 'warning').map(({ text }) => text);
    return { bytes: read(`${count}.${extension}`), warnings };
  };
  return { ...site, id, read, put, convert };
}

const open = (bytes, password) => getDocumentProxy(new Uint8Array(bytes), { password });
async function firstPage(bytes) {
  const page = await (await open(bytes)).getPage(1);
  const { items } = await page.getTextContent();
  return { size: page.view.slice(2).map(Math.round), items: items.filter(({ str }) => str.trim()) };
}

describe('SPLETOPDF', () => {
  test("the manual's example takes the last file of that name", async () => {
    const site = await converting();
    for (const text of ['OLD\n', 'NEW\n']) await site.submit(text, { name: 'QPRINT' });
    await site.cl('CRTPDFSPC O1');
    await site.cl(
      "SPLETOPDF OUTFILE('/MyIFSDir/MyPDF.pfg') SPLFILE(QPRINT) SPLJOB(*CURRENT) SPLNBR(*LAST) SPECNAME(O1)",
    );
    expect(await pdfText(site.read('MyIFSDir/MyPDF.pfg'))).toEqual(['NEW']);
  });

  test('it replaces a file only when told to, and a failure leaves the old one', async () => {
    const { cl, refusal, id, read, put } = await converting();
    await put('/a.txt', Buffer.from('old'));
    expect((await refusal(`SPLETOPDF '/a.txt' ID(${id})`)).id).toBe('CPFA0A0');
    await put('/form.pdf', Buffer.from('%PDF-1.4 and no more'));
    await cl("CRTPDFSPC BAD FRONTOVL('/form.pdf')");
    expect((await refusal(`SPLETOPDF '/a.txt' ID(${id}) SPECNAME(BAD) TOFMT(*PDF) STMFOPT(*REPLACE)`)).id).toBe(
      'GBR2202',
    );
    expect(read('a.txt').toString()).toBe('old');
    await cl(`SPLETOPDF '/a.txt' ID(${id}) STMFOPT(*REPLACE) PAGERANGE(2)`);
    expect(read('a.txt').toString()).toBe('PAGE 2 LINE 1\n');
  });

  test('DTAAUT opens the file to the group or to all, and by default to no one', async () => {
    const { cl, as, site, id } = await converting();
    for (const profile of ['PAY', 'ANN GRPPRF(PAY)', 'BOB GRPPRF(PAY)', 'EVE']) await cl(`CRTUSRPRF ${profile}`);
    const own = await as('ANN').submit('MINE\n');
    const users = async (authorities, use) => {
      await as('ANN').cl(`SPLETOPDF '/p.pdf' ID(${own.id}) DTAAUT(${authorities}) STMFOPT(*REPLACE)`);
      return ['BOB', 'EVE'].filter((user) => {
        try {
          site.use(StreamFiles).authorize(as(user).session, '/p.pdf', use);
          return true;
        } catch {
          return false;
        }
      });
    };
    expect(await users('*IRWXU *IROTH', 'read')).toEqual(['BOB', 'EVE']);
    expect(await users('*IRWXU *IRGRP', 'read')).toEqual(['BOB']);
    expect(await users('*IRWXU *IRGRP', 'write')).toEqual([]);
    expect(await users('*IRWXU *IRWXG *IROTH', 'write')).toEqual(['BOB']);
    expect(await users('*DFT', 'read')).toEqual([]);
    expect((await as('EVE').refusal(`SPLETOPDF '/e.pdf' ID(${id})`)).text).toMatch(/authorized|not found/i);
  });

  test('a file that arrived as a PDF is kept as it is, or has its own pages copied', async () => {
    const original = await formPdf('for Ann', 'for Bob');
    const { convert } = await converting(original);
    expect((await convert()).bytes).toEqual(original);
    const { bytes } = await convert("WATERMARK('COPY')", { more: 'PAGERANGE(2)' });
    expect([await pdfText(bytes), (await firstPage(bytes)).size]).toEqual([['for Bob'], [400, 600]]);
  });

  test('HTML needs no other file, and text in it stays text', async () => {
    const { convert } = await converting('<script>&\nB\bBO\bO\n');
    const { bytes, warnings } = await convert("TITLE('a<b') BOOKMARK((1 1 8)) PAPER(*A4)", { extension: 'html' });
    expect(bytes.toString()).toContain('&lt;script&gt;&amp;\n<b>BO</b>');
    expect(bytes.toString()).not.toMatch(/<script|a<b|https?:/);
    expect(warnings).toEqual(['With TOFMT(*HTML) these have no effect: PAPER.']);
    const picture = afp.image({ columns: 8, rows: 1, data: afp.bytes('f0') });
    const composed = await converting(afp.document(afp.page(picture), afp.page(picture)));
    const html = (await composed.convert('', { extension: 'htm' })).bytes.toString();
    expect([html.match(/data:image\/png/g).length, html.match(/<use /g).length]).toEqual([1, 2]);
  });
});

describe('an option spec', () => {
  test('sets the paper, margins, font and fit', async () => {
    const { convert, put } = await converting(`${'x'.repeat(130)}\n`);
    expect((await firstPage((await convert('PAPER(*A4) ORIENT(*PORTRAIT)')).bytes)).size).toEqual([595, 842]);
    const { size, items } = await firstPage((await convert('PAPERSIZE(10 300MM) MARGINS(1 36PT) FONTSIZE(6)')).bytes);
    expect([size, items[0].transform[0], items[0].transform[4]]).toEqual([[850, 720], 6, 36]);
    expect((await convert('FIT(*NONE)')).warnings).toEqual([expect.stringContaining('runs off the paper')]);
    await put('/own.ttf', readFileSync(join(ROOT, 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf')));
    expect((await convert("FONT('/own.ttf')")).bytes.toString('latin1')).toMatch(/[A-Z]{6}\+DejaVuSerif/);
  });

  test('keeps amounts in line in a proportional font', async () => {
    const { convert } = await converting('Little     1.00\nWWWWWW 1,111.00\n');
    const { items } = await firstPage((await convert('FONT(*TIMES)')).bytes);
    const ends = items.filter(({ str }) => str.endsWith('.00')).map(({ transform, width }) => transform[4] + width);
    expect(ends).toEqual([ends[0], expect.closeTo(ends[0], 1)]);
  });

  test('puts a form under each page and another behind it', async () => {
    const { convert, put } = await converting();
    await put('/form.pdf', await formPdf('Invoice', 'Terms'));
    const { bytes } = await convert("FRONTOVL('/form.pdf') BACKOVL('/form.pdf' 0 0 *AUTO 2)");
    const front = (number) => expect.stringMatching(`^Invoice\\s*PAGE ${number}`);
    expect(await pdfText(bytes)).toEqual([front(1), 'Terms', front(2), 'Terms']);
    expect((await firstPage(bytes)).size).toEqual([400, 600]);
  });

  test('makes bookmarks where the text changes, and sets the properties', async () => {
    const { convert } = await converting(['North\nAnn', 'North\nAnn', 'North\nZoë', 'South\nZoë'].join('\f'));
    const pdf = await open(
      (await convert("BOOKMARK((1 1 9 'Region') (2 1 9)) TITLE('März') AUTHOR('Pay (UK)')")).bytes,
    );
    const outline = await pdf.getOutline();
    expect(outline.map(({ title, items }) => [title, items.map((item) => item.title)])).toEqual([
      ['Region North', ['Ann', 'Zoë']],
      ['Region South', ['Zoë']],
    ]);
    expect(await pdf.getPageIndex(outline[0].items[1].dest[0])).toBe(2);
    expect((await pdf.getMetadata()).info).toMatchObject({ Title: 'März', Author: 'Pay (UK)' });
  });

  test('says on which pages a bar code could not be made, and keeps their text', async () => {
    const { bytes, warnings } = await (await converting()).convert('BARCODE((1 1 6 *EAN13))');
    expect(warnings).toEqual([expect.stringMatching(/No bar code.*line 1, column 1.*2 pages, from page 1/)]);
    expect((await pdfText(bytes))[0]).toBe('PAGE 1 LINE 1');
  });

  test('keeps its password to itself, and never gives the content without it', async () => {
    const { convert, cl, rows, refusal, site, id } = await converting();
    const { bytes } = await convert("USRPWD('Sésame') ALLOW(*PRINT) TITLE('Payslip')");
    await expect(open(bytes)).rejects.toThrow(/password/i);
    expect((await (await open(bytes, 'Sésame')).getMetadata()).info.Title).toBe('Payslip');
    expect(JSON.stringify([await rows('DSPPDFSPC S1'), site.db.all('SELECT * FROM definitions')])).not.toContain(
      'Sésame',
    );
    expect((await refusal(`SPLETOPDF '/a.html' ID(${id}) SPECNAME(S1)`)).id).toBe('GBR2214');

    const settings = { encryption: { userPassword: 'per person' } };
    const mailed = Buffer.concat(await collect(pdfOf(site, site.use(Spool).find(id), 'S1', { settings, warn() {} })));
    await expect(open(mailed, 'Sésame')).rejects.toThrow(/password/i);
    expect(await (await open(mailed, 'per person')).getPermissions()).toEqual([4, 512, 2048]);
    await cl('DLTPDFSPC S1');
  });

  test("cannot show another user's file as its overlay", async () => {
    const { cl, as, put } = await converting();
    await cl('CRTUSRPRF EVE');
    const eve = as('EVE');
    await put('/slip.pdf', await formPdf('secret'));
    expect((await eve.refusal("CRTPDFSPC PEEK FRONTOVL('/slip.pdf')")).id).toBe('CPFA09C');
    await put('/later.pdf', await formPdf('mine'), 'EVE');
    await eve.cl("CRTPDFSPC PEEK FRONTOVL('/later.pdf')");
    await put('/later.pdf', await formPdf('secret'));
    expect((await eve.refusal(`SPLETOPDF '/e.pdf' ID(${(await eve.submit()).id}) SPECNAME(PEEK)`)).id).toBe('CPFA09C');
    expect((await eve.refusal('CRTPDFSPC DEFAULT')).id).toBe('CPF2218');
  });

  test.each([
    ['PAPER(*A4) PAPERSIZE(4 6)', 'GBR2210'],
    ['MARGINS(15 15)', 'GBR2210'],
    ['FONTSIZE(9) FIT(*PAGE)', 'GBR2210'],
    ["FRONTOVL('/none.pdf')", 'CPFA0A9'],
    ['MARGINS(-1)', 'CPD0084'],
  ])('refuses %s', async (attributes, id) => {
    expect((await (await openSite()).refusal(`CRTPDFSPC X ${attributes}`)).id).toBe(id);
  });

  test('named DEFAULT applies where none is named, and is set up from the menu', async () => {
    const site = await converting();
    await site.cl("CRTPDFSPC DEFAULT PAPER(*A5) TEXT('House style')");
    await site.cl(`SPLETOPDF '/d.pdf' ID(${site.id})`);
    expect((await firstPage(site.read('d.pdf'))).size.sort()).toEqual([420, 595]);
    const operator = await signOn(site);
    operator.enter('GO PDF');
    await operator.sees('Manage option specifications');
    operator.enter('2');
    await operator.sees('DEFAULT', '*A5', 'House style');
  });
});

test('characters that no font has are named, with the setting that helps', async () => {
  const { cl, convert, put, refusal } = await converting('請求書 Łódź\n');
  await cl('CHGSYSVAL QCJKFONT *NONE');
  const { bytes, warnings } = await convert();
  expect(warnings).toEqual([expect.stringMatching(/請 求 書.*QCJKFONT/)]);
  expect(await pdfText(bytes)).toEqual(['請求書 Łódź']);
  await put('/no.ttf', Buffer.from('not a font'));
  expect((await refusal("CHGSYSVAL QCJKFONT '/no.ttf'")).id).toBe('GBR2201');
});
