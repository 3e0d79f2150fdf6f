import { decimals, type PdfFile, rgb } from './file.js';
import type { FontFiles } from './font-files.js';
import type { PdfLayout } from './settings.js';

/** Outlines are drawn at this size, and then scaled to the sheet. */
const EM = 1000;
const CAP_HEIGHT = 730;
const SHARE_OF_DIAGONAL = 0.7;
const OPERATORS: Record<string, string> = { moveTo: 'm', lineTo: 'l', bezierCurveTo: 'c', closePath: 'h' };

/** PDF has no quadratic curves, and this is the cubic one that is the same. */
function cubic([fromX = 0, fromY = 0]: number[], [x1 = 0, y1 = 0, x = 0, y = 0]: number[]): number[] {
  return [(fromX + 2 * x1) / 3, (fromY + 2 * y1) / 3, (x + 2 * x1) / 3, (y + 2 * y1) / 3, x, y];
}

function outlinesOf(text: string, files: FontFiles): { path: string; length: number } {
  let path = '';
  let length = 0;
  for (const character of text.normalize('NFC')) {
    const { source, glyph } = files.glyphFor(character, { family: 'sans', bold: true });
    const scale = EM / source.unitsPerEm;
    let pen: number[] = [];
    for (const { command, args } of glyph.path.commands) {
      const points = args.map((value, index) => value * scale + (index % 2 === 0 ? length : 0));
      const operator = OPERATORS[command];
      path += operator ? `${decimals(...points)} ${operator}\n` : `${decimals(...cubic(pen, points))} c\n`;
      pen = points.slice(-2);
    }
    length += glyph.advanceWidth * scale;
  }
  return { path, length };
}

/**
 * Words across a sheet whose top left corner is the origin. They are outlines and not text, so that
 * they stay out of whatever is searched or copied.
 */
export function loadWatermark(
  { text, colour, opacity }: NonNullable<PdfLayout['watermark']>,
  files: FontFiles,
  file: PdfFile,
): (width: number, height: number) => string {
  const { path, length } = outlinesOf(text, files);
  if (path === '') return () => '';
  const box = `/Type/XObject/Subtype/Form/BBox[${decimals(-EM, -EM, length + EM, 2 * EM)}]/Resources<<>>`;
  const form = file.name('XObject', file.stream(box, `${rgb(colour)} rg\n${path}f\n`));
  const state = file.name('ExtGState', file.object(`<</ca ${decimals(opacity)}>>`));
  return (width, height) => {
    const diagonal = Math.hypot(width, height);
    const scale = (SHARE_OF_DIAGONAL * diagonal) / Math.max(length, 3 * EM);
    const [cos, sin] = [(scale * width) / diagonal, (scale * height) / diagonal];
    const turn = `${[cos, sin, -sin, cos].map((value) => value.toFixed(6)).join(' ')} ${decimals(width / 2, -height / 2)}`;
    return `q ${state} gs ${turn} cm 1 0 0 1 ${decimals(-length / 2, -CAP_HEIGHT / 2)} cm ${form} Do Q\n`;
  };
}
