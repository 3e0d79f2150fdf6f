import { type ByteSource, batched } from '../core/bytes.js';
import { Failure } from '../core/messages.js';
import type { Page } from '../core/page/model.js';
import type { RenderOptions } from '../render/renderer.js';
import { render, rendererFor } from '../render/renderers.js';
import type { Hints } from '../streams/format.js';
import { detect, readPages } from '../streams/formats.js';
import { printerLanguageOf } from '../streams/printer-data.js';

export function noPages(format: string): Failure {
  return new Failure('GBR0701', `The input has no pages (read as ${format}).`, {
    cause: 'It is empty, or holds nothing that Greenbar can draw.',
    remedy: 'If it is in another format, name that with --from.',
  });
}

/** Converts bytes that are not spooled. It needs no site, and refuses before it has given any output. */
export async function convertStream(
  source: ByteSource,
  hints: Hints,
  type: string,
  { resourceFolder, onPages, ...options }: RenderOptions & { resourceFolder?: string; onPages?(pages: number): void },
): Promise<AsyncIterable<Buffer>> {
  rendererFor(type);
  const reading = await detect(source, hints);
  if (printerLanguageOf(reading) === type) return batched(source.from(0));
  for (const assumption of reading.assumed ?? []) options.warn(assumption);
  const read = readPages({ source, options: reading, resourceFolder, warn: options.warn })[Symbol.asyncIterator]();
  const first = await read.next();
  if (first.done) {
    throw noPages(reading.format);
  }
  async function* pages(): AsyncGenerator<Page> {
    let count = 0;
    for (let next = first; !next.done; next = await read.next()) {
      onPages?.(++count);
      yield next.value.page;
    }
  }
  return render(type, pages(), options);
}
