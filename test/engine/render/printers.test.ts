import { expect, test } from 'vitest';
import { impose } from '#engine/render/impose/impose.js';
import { withPrintText } from '#engine/render/impose/print-text.js';
import { render } from '#engine/render/renderers.js';
import { drawnPage, reportPage, runOf } from '../../support/drawn-page.js';
import { collect, pdfText } from '../../support/files.js';

async function rendered(type, pages, printing = {}) {
  const warnings = [];
  const bytes = Buffer.concat(await collect(render(type, pages, { printing, warn: (text) => warnings.push(text) })));
  return { bytes, text: bytes.toString('latin1'), warnings };
}

test.each([
  [undefined, 132, 792, undefined],
  [undefined, 80, 612, undefined],
  ['cor', 80, 792, undefined],
  [0, 132, 612, undefined],
  [90, 80, 792, undefined],
  [180, 80, 612, 180],
  [270, 132, 792, 180],
])('with rotation %s, %i columns go on paper that is %i wide', async (rotation, columns, width, turn) => {
  const [side] = await collect(impose([reportPage('X'.repeat(columns), columns)], { rotation }));
  const [{ x, font, rotation: turned }] = side.runs;
  expect([side.width, turned]).toEqual([width, turn]);
  const ends = [x, x + (turn ? -1 : 1) * columns * font.pitch];
  expect(Math.min(...ends)).toBeGreaterThanOrEqual(17.9);
  expect(Math.max(...ends)).toBeLessThanOrEqual(width - 17.9);
});

test('four pages to a side read across and then down, in PDF too', async () => {
  const pages = ['A', 'B', 'C', 'D', 'E'].map((text) => reportPage(text));
  const [side] = await collect(impose(pages, { pagesPerSide: 4 }));
  expect(side.runs.map(({ x, y }) => [x > 396, y > 306].map(Number).join(''))).toEqual(['00', '10', '01', '11']);
  const sides = await pdfText((await rendered('pdf', pages, { pagesPerSide: 4 })).bytes);
  expect(sides.map((text) => text.replace(/\s/g, ''))).toEqual(['ABCD', 'E']);
});

test('margins place the front and the back at full size', async () => {
  const settings = { duplex: 'long-edge', frontMargin: { down: 1, across: 1 }, backMargin: { down: 0, across: 0.5 } };
  const sides = await collect(impose([reportPage('A', 80), reportPage('B', 80)], settings));
  expect(sides.map(({ runs: [{ x, y, font }] }) => [x, y, font.pitch].join())).toEqual(['72,84,7.2', '36,12,7.2']);
});

test('print text is centred at the foot, and never lands on other text', () => {
  expect(withPrintText(reportPage('A', 80), 'SECRET').runs[1]).toMatchObject({ line: 62, column: 38 });
  const full = withPrintText({ ...reportPage('A', 80), runs: [runOf('LAST', 66)] }, 'SECRET');
  expect(full.runs[1].line).toBe(67);
  expect(full.height).toBeGreaterThan(full.runs[1].y);
});

test('PCL sets up the paper, and draws or warns of everything on a page', async () => {
  const { text, warnings } = await rendered('pcl', [drawnPage()], { duplex: 'short-edge', drawer: 2 });
  expect(text.startsWith('\x1bE\x1b&l2S\x1b&l4H\x1b&l2A\x1b(19U\x1b&l0O')).toBe(true);
  expect(text).toContain('\x1b&a540h1440V\x1b*c1440h720v0P');
  expect(text).toContain('\x1b*c90h360v0P');
  expect(text).toContain('Gr\xf6\xdfe');
  expect(text).toContain('\x1b(9E\x1b&k12H\xc8\x1b(19U');
  expect(text).toMatch(/\x1b&a270P.*TURNED\x1b&a0P/);
  // The ink is the top left of the bitmap, which the turn takes to the top right.
  expect([text.match(/\x1b\*b75W\0{37}\x0f\xff{37}/g).length, text.match(/\x1b\*b0W/g).length]).toEqual([300, 300]);
  expect(warnings).toEqual([expect.stringContaining('no colour')]);
});

test("a report's text cannot become a command", async () => {
  const page = reportPage('A\x1bE) showpage (B');
  expect((await rendered('pcl', [page])).text.match(/\x1bE/g)).toHaveLength(2);
  expect((await rendered('ps', [page])).text.match(/\) showpage/g)).toBeNull();
});

test('a line printer overprints, in its own code page, and says what it lacks', async () => {
  const page = {
    ...reportPage(''),
    runs: [runOf('Ä€', 1), runOf('SUM', 2, { column: 3, bold: true, underline: true })],
  };
  const { text, warnings } = await rendered('prn', [page], { ccsid: 437 });
  expect(text).toBe('\x8e?\r\n  SUM\r  SUM\r  ___\r\f');
  expect(warnings).toEqual([expect.stringContaining('€')]);
});
