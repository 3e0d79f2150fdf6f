import type { Box, Colour, Point } from '../../core/page/model.js';
import { componentsOf, darknessOf, short } from '../impose/measures.js';

export const ESC = '\x1b';
const DECIPOINTS = 10;

/** Places things on one side of a sheet. PCL counts across from its logical page, which starts inside the paper. */
export class Cursor {
  constructor(private readonly inset: number) {}

  /** A sign would make a move relative, so nothing goes left of the logical page. */
  moveTo({ x, y }: Point): string {
    const decipoints = (points: number): string => short(Math.max(0, points) * DECIPOINTS);
    return `${ESC}&a${decipoints(x - this.inset)}h${decipoints(y)}V`;
  }

  fill(box: Box, colour?: Colour): string {
    const percent = Math.round(100 * darknessOf(componentsOf(colour)));
    const pattern = percent === 100 ? '0P' : percent === 0 ? '1P' : `${percent}g2P`;
    const width = box.width - Math.max(0, this.inset - box.x);
    if (width <= 0) return '';
    return `${this.moveTo(box)}${ESC}*c${short(width * DECIPOINTS)}h${short(box.height * DECIPOINTS)}v${pattern}`;
  }

  /** The part of a box that can be reached. */
  within(box: Box): Box {
    const [x, y] = [Math.max(box.x, this.inset), Math.max(box.y, 0)];
    return { x, y, width: box.x + box.width - x, height: box.y + box.height - y };
  }
}
