import { decode, encode, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import type { Page } from '../../core/page/model.js';
import { cellsOf, widthOf } from '../../core/text.js';
import type { Placement } from '../sheet.js';
import { decimal } from './file.js';

const COURIER_WIDTH = 0.6;
const ASCII = /^[\x20-\x7e]*$/;

/** Text as a string in Courier's encoding. A character that Courier lacks is added to `missing`. */
function courierString(text: string, missing: Set<string>): string {
  const toByte = (cell: string): string => {
    const composed = cell.normalize('NFC') || ' ';
    const bytes = encode(composed, WINDOWS_1252);
    if (bytes.length === 1 && decode(bytes, WINDOWS_1252) === composed) return bytes.toString('latin1');
    missing.add(cell);
    return '?';
  };
  const bytes = ASCII.test(text) ? text : cellsOf(text).map(toByte).join('');
  return `(${bytes.replace(/[()\\]/g, '\\$&')})`;
}

/** The drawing operators of one page. */
export function pageContent(page: Page, { height, scale, left, top }: Placement, missing: Set<string>): Buffer {
  let text = '';
  let underlines = '';
  let currentFont = '';
  for (const run of page.runs) {
    const { size, pitch = size * COURIER_WIDTH } = run.font;
    const font = `/${run.bold ? 'B' : 'R'} ${decimal(size)} Tf ${decimal((100 * pitch) / (size * COURIER_WIDTH))} Tz\n`;
    if (font !== currentFont) text += font;
    currentFont = font;
    text += `1 0 0 1 ${decimal(run.x)} ${decimal(-run.y)} Tm${courierString(run.text, missing)}Tj\n`;
    if (!run.underline) continue;
    const bar = [run.x, -run.y - size * 0.17, widthOf(run.text) * pitch, size * 0.05];
    underlines += `${bar.map(decimal).join(' ')} re f\n`;
  }
  const placement = `${scale.toFixed(5)} 0 0 ${scale.toFixed(5)} ${decimal(left)} ${decimal(height - top)} cm\n`;
  return Buffer.from(`${placement}BT\n${text}ET\n${underlines}`, 'latin1');
}
