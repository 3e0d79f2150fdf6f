import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { convertStream } from '#engine/convert/convert-stream.js';
import { bufferSource } from '#engine/core/bytes.js';
import { submit } from '#engine/intake/submit.js';
import { collect } from '../support/files.js';
import { signOn } from '../support/operator.js';
import { openSite, pagesOfText } from '../support/site.js';

async function viewing(text, { parameters = '', ...size } = {}) {
  const site = await openSite();
  const { id } = await site.submit(text);
  const operator = await signOn(site, 'QSECOFR', size);
  await operator.enter(`DSPSPLF ID(${id}) ${parameters}`).sees('Display Spooled File');
  return { site, operator };
}

const WIDE = `${'KEY'.padEnd(10)}${'MIDDLE'.padStart(60)}${'LAST'.padStart(62)}\n`;

test('the control field goes to a page, by lines, to the ends and across', async () => {
  const { operator } = await viewing(pagesOfText(300, 40));
  for (const [control, shown] of [
    ['p250', '250/1'],
    ['P-5', '245/1'],
    ['+7', '245/8'],
    ['-10', '244/39'],
    ['12', '244/12'],
    ['B', '300/25'],
    ['T', '1/1'],
  ]) {
    await operator.enter(control).sees(new RegExp(`Page/Line +${shown}\n`));
  }
  await operator.enter('W6').sees('Columns     6 - 83', /^ 1 LINE 1$/m);
  await operator.enter('P999').sees('only 300 pages', 'PAGE 300'.slice(5));
  await operator.enter('xyz').sees('xyz is not a control');
});

test('paging down shows every line once, and paging up misses none', async () => {
  const { operator } = await viewing(pagesOfText(5, 15));
  const onScreen = () => operator.lines.filter((line) => line.startsWith(' PAGE')).map((line) => line.trim());
  const turn = async (key) => {
    const before = operator.screen;
    operator.type(key);
    await expect.poll(() => operator.screen).not.toBe(before);
    return onScreen();
  };
  const down = onScreen();
  while (operator.screen.includes('More...')) down.push(...(await turn('{PageDown}')));
  expect(down).toEqual(
    pagesOfText(5, 15)
      .split(/[\n\f]+/)
      .filter(Boolean),
  );
  const up = new Set(onScreen());
  while (!up.has('PAGE 1 LINE 1')) for (const line of await turn('{PageUp}')) up.add(line);
  expect(up.size).toBe(75);
});

test('scanning goes forward, backward, to the first and the last, and round the end', async () => {
  const { operator } = await viewing(pagesOfText(400, 30));
  await operator.type('{Tab}77 line 30{F16}').sees('Found on page 77, line 30, column 6.');
  await operator.type('{F16}').sees('Found on page 177,');
  expect(operator.lines[operator.cursor.row - 1]).toBe(' PAGE 177 LINE 30');
  expect(operator.cell(operator.cursor.row, operator.cursor.column).isInverse()).toBeTruthy();
  await operator.type('{F15}').sees('Found on page 77,');
  await operator.type('77 line 30 l{F15}').sees('Found on page 377,');
  await operator.type('{F16}').sees('Found on page 77,', 'went on from the top');
  await operator.type('line 2 f{F16}').sees('Found on page 1, line 2,');
  await operator.type('nowhere{Enter}').sees('nowhere was not found in the file');
});

test('scan options narrow a search by case and by columns', async () => {
  const { operator } = await viewing('total    Total\n         TOTAL\n');
  await operator.type('{F14}*yes{Enter}{Tab}TOTAL{F16}').sees('Found on page 1, line 2, column 10.');
  await operator.type('{F14}*no{Tab}{Tab}{Tab}5{Enter}total f{F16}').sees('Found on page 1, line 1, column 10.');
});

test('all hits are listed, and one can be picked', async () => {
  const { operator } = await viewing(pagesOfText(30, 20));
  await operator.type('{Tab}9 line 20{F21}').sees('All Hits', '3 hits', 'PAGE 29 LINE 20');
  await operator.type('{Tab}1{Enter}').sees(/Page\/Line +19\/18/, 'Line 20, column 7');
});

test('PAGE and FIND open on a hit', async () => {
  const { operator } = await viewing(pagesOfText(30, 20), { parameters: "PAGE(12) FIND('line 19')" });
  await operator.sees('Found on page 12, line 19');
});

test('bold and underline show as printed, and F10 shows what is printed over other text', async () => {
  const { operator } = await viewing('TOTAL\rTOTAL\nDUE\r___\nOOO\r///\n');
  await operator.sees('F10 shows them');
  expect(operator.cell(6, 2).isBold()).toBeTruthy();
  expect(operator.cell(7, 2).isUnderline()).toBeTruthy();
  expect(operator.cell(8, 2).isBold() || operator.cell(8, 2).isUnderline()).toBeFalsy();
  await operator.type('{F10}').sees(/^ OOO\nO\/\/\/$/m, /^S +POS\(1\) .*10 cpi, bold/m);
});

test("hex shows each character's bytes in the file's code page", async () => {
  const { operator } = await viewing(Buffer.from('c1c240f14040f215', 'hex'));
  await operator.type('{F22}').sees(' AB 1  2\n CC4F44F\n 1201002');
});

test('a wide report is windowed, folded, or shown whole on 132 columns', async () => {
  const { operator } = await viewing(WIDE);
  await operator.type('{F20}').sees('Columns     55 - 132', /MIDDLE +LAST/);
  await operator.type('{F19}{F11}').sees(/KEY +MIDDLE\n +LAST/);
  operator.type('{F11}').resize(132, 27);
  await operator.sees('Columns     1 - 132', new RegExp(`^${WIDE}`, 'm'));
});

test('frozen headings and columns stay while the rest moves', async () => {
  const rows = Array.from({ length: 50 }, (_, row) => WIDE.replace('KEY  ', `K${row}`.padEnd(5))).join('');
  const { operator } = await viewing(`NAME${'AMOUNT'.padStart(128)}\n${rows}`);
  await operator.type(`${'{Down}'.repeat(4)}${'{Left}'.repeat(15)}`).sees('Line 2, column 6');
  await operator.type('{F23}{PageDown}{F20}').sees(/^ NAME +AMOUNT\n K15 +MIDDLE +LAST$/m, 'Frozen');
});

test('display options are saved for one user only', async () => {
  const { site, operator } = await viewing('ONE\n\nTWO\n\fTHREE\n');
  await operator.sees(' ONE\n\n TWO\n --- Page 2 ---');
  await operator.type('{F13}*combined{Tab}*yes{Tab}*no{Tab}*no{Tab}{Tab}*none{Tab}*yes{Enter}').sees('options saved');
  await operator
    .type('{F3}')
    .enter('DSPSPLF ID(1)')
    .sees(/^ Control\/Find.*\n ONE\n TWO\n THREE\n/);
  await operator.enter('three').sees('Found on page 2');

  await site.cl('CRTUSRPRF OPER USRCLS(*SYSOPR)');
  const other = await signOn(site, 'OPER');
  await other.enter('DSPSPLF ID(1)').sees('Display Spooled File', ' ONE\n\n TWO');
  expect(await site.as('OPER').refusal('CHGVWROPT *SYSTEM RULER(*NO)')).toMatchObject({ id: 'CPF2218' });
});

test('wide and combining characters keep their columns, and nothing in a report reaches the terminal as a control', async () => {
  const filler = 'An ordinary line, so that this is taken for text.\n'.repeat(12);
  const { operator } = await viewing(`請求書 |\ne\u0301e\u0301     |\n\u009b2J\u202e\x1b]0;x\x07\n${filler}`);
  await operator.sees('請求書');
  expect([operator.cell(6, 9).getChars(), operator.cell(7, 9).getChars()]).toEqual(['|', '|']);
  expect(operator.output).not.toMatch(/[\u009b\u202e\x07]|\x1b\]/);
  await operator.enter('W2').sees(/^ {2}求書 \|$/m);
});

test('a file that is still open is followed as it grows', async () => {
  const site = await openSite();
  const pipe = new PassThrough();
  const submitted = submit(site.session, pipe, {});
  const arrives = (text, pages) => {
    pipe.write(text);
    const pagesNow = async () => {
      site.clock.advance(1000);
      return (await site.rows('WRKSPLF'))[0]?.pages;
    };
    return expect.poll(pagesNow).toBe(pages);
  };
  await arrives(pagesOfText(2, 30), 2);
  const operator = await signOn(site);
  await operator.enter('DSPSPLF ID(1)').sees('still open');
  await operator.type('{F18}').sees('Following the file', 'PAGE 2 LINE 30');
  await arrives('\fLATEST NEWS\n', 3);
  await operator.sees('LATEST NEWS');
  pipe.end();
  await submitted;
  await operator.seesNo('Following the file');
});

test('the pages in view are printed or saved', async () => {
  const { site, operator } = await viewing(pagesOfText(9, 10), { parameters: 'PAGE(4)' });
  await operator.type('{F6}qprint2{Enter}').sees('2 pages');
  const [reprint] = await site.rows('WRKOUTQ QPRINT2');
  expect((await site.rows(`DSPSPLF ID(${reprint.id})`))[0].text).toBe('PAGE 4 LINE 1');
  await operator.type('{F7}/seen.txt{Enter}').sees('copied');
  const saved = readFileSync(join(site.directory, 'ifs/seen.txt'), 'utf8');
  expect(saved).toBe(pagesOfText(9, 10).split('\f').slice(3, 5).join('\f'));
});

test('a PDF is read and searched like any report', async () => {
  const source = bufferSource(Buffer.from(pagesOfText(30, 2)));
  const pdf = Buffer.concat(await collect(await convertStream(source, {}, 'pdf', { warn() {} })));
  const { operator } = await viewing(pdf);
  await operator.sees('PAGE 1 LINE 2', 'Total pages 30');
  await operator.type('{Tab}29 line 2{Enter}').sees('Found on page 29', 'PAGE 30 LINE 1');
});
