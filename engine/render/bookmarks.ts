import type { Line } from '../core/page/lines.js';
import { sliceColumns } from '../core/text.js';
import type { PdfLayout, TextPosition } from './pdf/settings.js';

export function textAt(lines: readonly Line[], { line, column, length }: TextPosition): string {
  return sliceColumns(lines[line - 1]?.text ?? '', column - 1, column - 1 + length).trim();
}

export interface Bookmark {
  /** As it stands on the page. */
  value: string;
  title: string;
  /** Whatever number the document knows the page by. */
  page: number;
  children: Bookmark[];
}

/** A bookmark for each page on which the text at a position changes. */
export class Bookmarks {
  readonly top: Bookmark[] = [];

  constructor(private readonly levels: NonNullable<PdfLayout['bookmarks']>) {}

  /** A level that is blank on this page goes on as it was. */
  note(lines: readonly Line[], page: number): void {
    let siblings = this.top;
    for (const level of this.levels) {
      const value = textAt(lines, level);
      if (value !== '' && value !== siblings.at(-1)?.value) {
        const title = [level.label, value.replace(/\s+/g, ' ')].filter(Boolean).join(' ');
        siblings.push({ value, title, page, children: [] });
      }
      const current = siblings.at(-1);
      if (!current) return;
      siblings = current.children;
    }
  }
}
