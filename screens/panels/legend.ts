import { type Canvas, HEADING } from '../display/canvas.js';

const GAP = '   ';

/** Puts entries such as "F3=Exit" on as few lines as will hold them. */
export function packed(entries: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const entry of entries) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + GAP.length + entry.length <= width)
      lines[lines.length - 1] = last + GAP + entry;
    else lines.push(entry);
  }
  return lines;
}

export function drawMore(canvas: Canvas, row: number, hasMore: boolean): void {
  canvas.right(row, hasMore ? 'More...' : 'Bottom', HEADING);
}
