import { linesOf } from '../../core/page/lines.js';
import type { Pages } from '../../core/page/model.js';
import { type Bookmark, Bookmarks } from '../bookmarks.js';
import type { RenderOptions } from '../renderer.js';
import { Drawings } from './drawing.js';
import { preformatted } from './lines.js';
import { attributes, escaped } from './markup.js';

/** The document can load nothing and run nothing, whatever a report holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const LINE_HEIGHT = 1.2;

const STYLE = `body { margin: 0; padding: 1em; background: #e4e4e4; display: flex; flex-direction: column; gap: 1em; }
section, nav { position: relative; width: fit-content; margin: 0 auto; background: #fff; color: #000; box-shadow: 0 1px 4px #0005; }
nav { order: -1; padding: 0 2em 0 0; font-family: sans-serif; }
pre { margin: 1.5em; font: 10pt/${LINE_HEIGHT} "DejaVu Sans Mono", Consolas, Menlo, monospace; }
svg { display: block; }
text { white-space: pre; }
.over { position: absolute; }
.mono { font-family: "Courier New", Courier, monospace; }
.sans { font-family: Helvetica, Arial, sans-serif; }
.serif { font-family: "Times New Roman", Times, serif; }
.mark { position: absolute; inset: 0; display: grid; place-items: center; overflow: hidden; pointer-events: none; }
.mark::after { content: attr(data-text); font: bold 5em sans-serif; white-space: pre; transform: rotate(-30deg); }
@media print { body { display: block; padding: 0; background: none; } nav { display: none; } section { box-shadow: none; } section + section { break-before: page; } }
`;

function head({ title = 'Report', layout = {} }: RenderOptions): string {
  const { bars, author, subject: description, keywords } = layout;
  const band = (bars?.lines ?? 0) * LINE_HEIGHT;
  const stripes =
    bars &&
    `pre { background: repeating-linear-gradient(${bars.colour} 0 ${band}em, #fff ${band}em ${2 * band}em); }\n`;
  const properties = Object.entries({ generator: 'Greenbar', author, description, keywords });
  return [
    '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    ...properties.filter(([, content]) => content).map(([name, content]) => `<meta${attributes({ name, content })}>`),
    `<title>${escaped(title)}</title>`,
    `<style>\n${STYLE}${stripes ?? ''}</style>\n</head>\n<body>\n`,
  ].join('\n');
}

function contents(bookmarks: readonly Bookmark[]): string {
  if (bookmarks.length === 0) return '';
  const items = bookmarks.map(
    ({ page, title, children }) => `<li><a href="#page-${page}">${escaped(title)}</a>${contents(children)}</li>`,
  );
  return `<ul>\n${items.join('\n')}\n</ul>`;
}

/** One file that needs no other: text pages as preformatted text, and composed pages as drawings. */
export async function* renderHtml(pages: Pages, options: RenderOptions): AsyncGenerator<Buffer> {
  const { watermark, bookmarks: levels = [] } = options.layout ?? {};
  const [drawings, bookmarks] = [new Drawings(), new Bookmarks(levels)];
  const style = watermark && `color:${watermark.colour};opacity:${watermark.opacity}`;
  const mark = watermark ? `<div${attributes({ class: 'mark', 'data-text': watermark.text, style })}></div>` : '';
  let number = 0;
  yield Buffer.from(head(options));
  for await (const page of pages) {
    number++;
    if (levels.length > 0) bookmarks.note(linesOf(page), number);
    const body = page.isComposed || page.graphics?.length ? await drawings.of(page) : preformatted(page);
    yield Buffer.from(`<section id="page-${number}" aria-label="Page ${number}">${body}${mark}</section>\n`);
  }
  // The list is known only now. The style sheet shows it first.
  const navigation = bookmarks.top.length > 0 ? `<nav>${contents(bookmarks.top)}</nav>\n` : '';
  yield Buffer.from(`${navigation}</body>\n</html>\n`);
}
