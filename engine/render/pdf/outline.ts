import type { Line } from '../../core/page/lines.js';
import { sliceColumns } from '../../core/text.js';
import { type PdfFile, reference } from './file.js';
import type { PdfLayout, TextPosition } from './settings.js';

export function textAt(lines: readonly Line[], { line, column, length }: TextPosition): string {
  return sliceColumns(lines[line - 1]?.text ?? '', column - 1, column - 1 + length).trim();
}

interface Item {
  object: number;
  /** As it stands on the page. */
  value: string;
  title: string;
  page: number;
  children: Item[];
}

/** A bookmark for each page on which the text at a position changes. */
export class Outline {
  private readonly top: Item[] = [];

  constructor(
    private readonly levels: NonNullable<PdfLayout['bookmarks']>,
    private readonly file: PdfFile,
  ) {}

  /** `page` is the page's object. A level that is blank on it goes on as it was. */
  note(lines: readonly Line[], page: number): void {
    let siblings = this.top;
    for (const level of this.levels) {
      const value = textAt(lines, level);
      if (value !== '' && value !== siblings.at(-1)?.value) {
        const title = [level.label, value.replace(/\s+/g, ' ')].filter(Boolean).join(' ');
        siblings.push({ object: this.file.reserve(), value, title, page, children: [] });
      }
      const current = siblings.at(-1);
      if (!current) return;
      siblings = current.children;
    }
  }

  /** Writes the items, and returns the entries by which their parent finds them. */
  private writeItems(items: readonly Item[], parent: number, isOpen: boolean): string {
    const link = (key: string, item: Item | undefined): string => (item ? `/${key} ${reference(item.object)}` : '');
    for (const [index, { object, title, page, children }] of items.entries()) {
      const family = `/Parent ${reference(parent)}${link('Prev', items[index - 1])}${link('Next', items[index + 1])}`;
      const target = `/Dest[${reference(page)}/Fit]`;
      this.file.object(
        `<</Title${this.file.text(title)}${target}${family}${this.writeItems(children, object, false)}>>`,
        object,
      );
    }
    if (items.length === 0) return '';
    return `${link('First', items[0])}${link('Last', items.at(-1))}/Count ${isOpen ? items.length : -items.length}`;
  }

  /** Returns the catalog's entries, or nothing if no page had text at the first level. */
  write(): string | undefined {
    if (this.top.length === 0) return undefined;
    const root = this.file.reserve();
    this.file.object(`<</Type/Outlines${this.writeItems(this.top, root, true)}>>`, root);
    return `/Outlines ${reference(root)}/PageMode/UseOutlines`;
  }
}
