import { keyed } from '#engine/core/page/bitmaps.js';

export const runOf = (text, line, more = {}) => ({
  ...{ text, line, column: 1, x: 0, y: line * 12, bold: false, underline: false },
  ...{ font: { family: 'mono', size: 12, pitch: 7.2 }, ...more },
});

export const reportPage = (text, columns = 132) => ({ width: columns * 7.2, height: 792, runs: [runOf(text, 1)] });

/** A letter-size page with something of every kind that the page model has. */
export function drawnPage() {
  const form = { columns: 8, rows: 2, colours: 'mask', bitsPerComponent: 1, compression: 'none' };
  const bitmap = keyed({ ...form, data: Uint8Array.of(0xf0, 0x00) });
  const triangle = [
    { x: 300, y: 300 },
    { x: 400, y: 300 },
    { x: 300, y: 400 },
  ];
  return {
    ...{ width: 612, height: 792, isComposed: true },
    runs: [
      runOf("Größe (50%) it's a-b \\ €5 Čakovec ┌─┐", 5, { x: 72, underline: true }),
      runOf('Wide words here', 7, {
        x: 72,
        font: { family: 'serif', size: 14 },
        width: 120,
        bold: true,
        colour: '#c00000',
      }),
      runOf('TURNED', 9, { x: 500, rotation: 90 }),
    ],
    graphics: [
      { kind: 'rule', x: 72, y: 144, width: 144, height: 72 },
      { kind: 'image', x: 72, y: 288, width: 144, height: 144, bitmap, rotation: 90 },
      {
        kind: 'barcode',
        x: 72,
        y: 500,
        width: 9,
        height: 36,
        symbology: 'x',
        data: '1',
        bars: [{ x: 72, y: 500, width: 9, height: 36 }],
      },
      { kind: 'shape', figures: [triangle], fill: '#000000' },
    ],
  };
}
