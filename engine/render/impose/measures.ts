// What the PCL and PostScript renderers both need to know of a run or a colour.

import { MONO_WIDTH, standardWidth } from '../../core/page/metrics.js';
import type { Box, Colour, TextRun } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';

/** At most two decimals, and never an exponent. */
export function short(value: number): string {
  return String(Math.round(value * 100) / 100 + 0);
}

/** The width of one column, or nothing for proportional text. */
export function pitchOf({ font, width, text }: TextRun): number | undefined {
  if (font.pitch) return font.pitch;
  if (font.family !== 'mono') return undefined;
  return width ? width / Math.max(1, widthOf(text)) : font.size * MONO_WIDTH;
}

export function lengthOf(run: TextRun): number {
  const pitch = pitchOf(run);
  return run.width ?? (pitch ? widthOf(run.text) * pitch : naturalLength(run.text, run));
}

/** How long some text is in a printer's own proportional font. */
export function naturalLength(text: string, { font, bold, italic }: TextRun): number {
  return standardWidth(text, { family: font.family, bold, italic }) * font.size;
}

export function underlineOf(run: TextRun): Box {
  const { x, y } = run;
  const [length, gap, thickness] = [lengthOf(run), run.font.size * 0.12, run.font.size * 0.05];
  switch (run.rotation ?? 0) {
    case 0:
      return { x, y: y + gap, width: length, height: thickness };
    case 90:
      return { x: x - gap - thickness, y, width: thickness, height: length };
    case 180:
      return { x: x - length, y: y - gap - thickness, width: length, height: thickness };
    case 270:
      return { x: x + gap, y: y - length, width: thickness, height: length };
  }
}

/** Red, green and blue, from 0 to 1. */
export function componentsOf(colour: Colour = '#000000'): [number, number, number] {
  const part = (at: number): number => Number.parseInt(colour.slice(at, at + 2), 16) / 255;
  return [part(1), part(3), part(5)];
}

/** From 0 for white to 1 for black. */
export function darknessOf([red, green, blue]: readonly [number, number, number]): number {
  return 1 - (0.3 * red + 0.59 * green + 0.11 * blue);
}
