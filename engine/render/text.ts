import { textOf } from '../core/page/lines.js';
import type { Pages } from '../core/page/model.js';

/** UTF-8 with LF line ends, and one form feed between pages. */
export async function* renderText(pages: Pages): AsyncGenerator<Buffer> {
  let separator = '';
  for await (const page of pages) {
    yield Buffer.from(separator + textOf(page));
    separator = '\f';
  }
}
