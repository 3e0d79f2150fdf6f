import type { Page } from '../core/page/model.js';

const PAPERS = { letter: [612, 792], a4: [595.28, 841.89] } as const;
/** Few printers can print nearer to the edge than a quarter of an inch. */
const MARGIN = 18;

/** Where a page goes on a sheet of paper. `left` and `top` are its corner, after scaling. */
export interface Placement {
  width: number;
  height: number;
  scale: number;
  left: number;
  top: number;
}

/** @compat Like PAGRTT(*AUTO): a page wider than it is long is turned, and one that is too large is reduced. */
export function placeOnSheet(page: Page, paper: keyof typeof PAPERS = 'letter'): Placement {
  const [short, long] = PAPERS[paper];
  const [width, height] = page.width > page.height ? [long, short] : [short, long];
  const scale = Math.min(1, (width - 2 * MARGIN) / page.width, (height - 2 * MARGIN) / page.height);
  return { width, height, scale, left: (width - page.width * scale) / 2, top: MARGIN };
}
