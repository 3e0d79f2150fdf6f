import { createRequire } from 'node:module';
import type { Font } from 'fontkit';

/** The units of an outline, to the size of its font. */
const UNITS = 1000;

let font: Font | undefined;

function fallbackFont(): Font {
  const require = createRequire(import.meta.url);
  const fontkit = require('fontkit') as typeof import('fontkit');
  font ??= fontkit.openSync(require.resolve('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf')) as Font;
  return font;
}

/** The path of a character that printers' own fonts lack, 600 units wide like Courier's, if DejaVu has it. */
export function outlineOf(cell: string): string | undefined {
  const [character = '', ...marks] = cell.normalize('NFC');
  const code = character.codePointAt(0) ?? 0;
  if (marks.length > 0 || character === '\ufffd' || !fallbackFont().hasGlyphForCodePoint(code)) return undefined;
  const scale = UNITS / fallbackFont().unitsPerEm;
  const steps: string[] = [];
  let [x, y] = [0, 0];
  for (const { command, args } of fallbackFont().glyphForCodePoint(code).path.commands) {
    const points = args.map((value) => value * scale);
    const [a = 0, b = 0, c = 0, d = 0] = points;
    // PostScript has only cubic curves.
    const cubic = [(x + 2 * a) / 3, (y + 2 * b) / 3, (c + 2 * a) / 3, (d + 2 * b) / 3, c, d];
    const operands = command === 'quadraticCurveTo' ? cubic : points;
    const operator = command.endsWith('CurveTo') ? 'curveto' : command.toLowerCase();
    steps.push([...operands.map(Math.round), operator].join(' '));
    [x = 0, y = 0] = points.slice(-2);
  }
  return steps.join('\n');
}
