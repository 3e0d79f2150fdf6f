import { fit } from '../../../engine/core/text.js';
import { spooledFileList } from '../../../engine/spool/file-list.js';
import { columnsOfView } from '../../../engine/spool/headings/fields.js';
import { placeColumns } from '../../panels/list/list-screen.js';

/** The heading of a view on one line, from its first column, and how many of its fields a screen has no room for. */
export function headingLine(view: readonly string[], screenWidth: number): { text: string; hidden: number } {
  const placed = placeColumns(spooledFileList, columnsOfView(view), [], screenWidth);
  const first = placed[0]?.start ?? 0;
  let text = '';
  for (const { heading, start, width, align } of placed) {
    const whole = heading.replace('\n', ' ');
    text =
      text.padEnd(start - first) +
      fit(whole.length <= width ? whole : (heading.split('\n').at(-1) ?? ''), width, align);
  }
  return { text: text.trimEnd(), hidden: view.length - placed.length };
}
