import { textOf } from '../core/page/lines.js';
import type { Pages } from '../core/page/model.js';
import { renderLineData } from './line-data/render.js';
import type { RenderOptions } from './renderer.js';

/** UTF-8 with LF line ends, and one form feed between pages. */
export async function* renderText(pages: Pages, options?: RenderOptions): AsyncGenerator<Buffer> {
  if (options?.lineData) return yield* renderLineData(pages, options.lineData, options.warn);
  let separator = '';
  for await (const page of pages) {
    yield Buffer.from(separator + textOf(page));
    separator = '\f';
  }
}
