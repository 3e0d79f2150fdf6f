import type { Bookmark } from '../bookmarks.js';
import { type PdfFile, reference } from './file.js';

function link(key: string, object: number | undefined): string {
  return object === undefined ? '' : `/${key} ${reference(object)}`;
}

/** Writes one level, and returns the entries by which its parent finds it. */
function writeLevel(file: PdfFile, bookmarks: readonly Bookmark[], parent: number, isOpen: boolean): string {
  if (bookmarks.length === 0) return '';
  const items = bookmarks.map((bookmark) => ({ ...bookmark, object: file.reserve() }));
  for (const [index, { object, title, page, children }] of items.entries()) {
    const family =
      link('Parent', parent) + link('Prev', items[index - 1]?.object) + link('Next', items[index + 1]?.object);
    const below = writeLevel(file, children, object, false);
    file.object(`<</Title${file.text(title)}/Dest[${reference(page)}/Fit]${family}${below}>>`, object);
  }
  const count = isOpen ? items.length : -items.length;
  return `${link('First', items[0]?.object)}${link('Last', items.at(-1)?.object)}/Count ${count}`;
}

/** Writes bookmarks that know their pages by object number, and returns the catalog's entries for them. */
export function writeOutline(file: PdfFile, bookmarks: readonly Bookmark[]): string {
  if (bookmarks.length === 0) return '';
  const root = file.reserve();
  file.object(`<</Type/Outlines${writeLevel(file, bookmarks, root, true)}>>`, root);
  return `/Outlines ${reference(root)}/PageMode/UseOutlines`;
}
