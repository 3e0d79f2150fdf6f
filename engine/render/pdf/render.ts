import type { Pages } from '../../core/page/model.js';
import type { RenderOptions } from '../renderer.js';
import { placeOnSheet } from '../sheet.js';
import { pageContent } from './content.js';
import { decimal, PdfFile, textString } from './file.js';

const standardFont = (name: string): string => `<</Type/Font/Subtype/Type1/BaseFont/${name}/Encoding/WinAnsiEncoding>>`;

/** A searchable PDF, with each page fitted to the paper. */
export async function* renderPdf(pages: Pages, options: RenderOptions): AsyncGenerator<Buffer> {
  const file = new PdfFile();
  const [catalog, tree, resources, info] = [file.reserve(), file.reserve(), file.reserve(), file.reserve()];
  const kids: number[] = [];
  const missing = new Set<string>();
  yield file.header();
  for await (const page of pages) {
    const placement = placeOnSheet(page, options.paper);
    const [content, kid] = [file.reserve(), file.reserve()];
    const box = `/MediaBox[0 0 ${decimal(placement.width)} ${decimal(placement.height)}]`;
    yield file.stream(content, pageContent(page, placement, missing));
    yield file.object(
      kid,
      `<</Type/Page/Parent ${tree} 0 R${box}/Resources ${resources} 0 R/Contents ${content} 0 R>>`,
    );
    kids.push(kid);
  }
  yield file.object(resources, `<</Font<</R${standardFont('Courier')}/B${standardFont('Courier-Bold')}>>>>`);
  yield file.object(tree, `<</Type/Pages/Count ${kids.length}/Kids[${kids.map((kid) => `${kid} 0 R`).join(' ')}]>>`);
  yield file.object(catalog, `<</Type/Catalog/Pages ${tree} 0 R>>`);
  yield file.object(info, `<</Producer(Greenbar)${options.title ? `/Title${textString(options.title)}` : ''}>>`);
  yield file.trailer(catalog, info);
  if (missing.size > 0)
    options.warn(`The PDF shows ? for characters that Courier lacks: ${[...missing].slice(0, 20).join(' ')}`);
}
