import { batched } from '../core/bytes.js';
import { Failure } from '../core/messages.js';
import type { Pages } from '../core/page/model.js';
import type { Renderer, RenderOptions } from './renderer.js';
import type { TableType } from './tables/write.js';

/** Loaded when first used, so that a command loads no renderer but its own. */
function lazily(load: () => Promise<Renderer>): Renderer {
  return async function* (pages, options) {
    yield* (await load())(pages, options);
  };
}

export const TABLE_TYPES: readonly TableType[] = ['xlsx', 'csv', 'tsv', 'xml', 'json'];

function table(type: TableType): Renderer {
  return lazily(async () => (await import('./tables/conversion.js')).renderTable.bind(undefined, type));
}

/** By the name that `convert --to` takes, which is also the file name extension. */
const RENDERERS: Record<string, Renderer> = {
  pdf: lazily(async () => (await import('./pdf/render.js')).renderPdf),
  html: lazily(async () => (await import('./html/render.js')).renderHtml),
  txt: lazily(async () => (await import('./text.js')).renderText),
  pcl: lazily(async () => (await import('./pcl/render.js')).renderPcl),
  ps: lazily(async () => (await import('./ps/render.js')).renderPostScript),
  prn: lazily(async () => (await import('./line-printer.js')).renderForLinePrinter),
  ...Object.fromEntries(TABLE_TYPES.map((type) => [type, table(type)])),
};

export function rendererFor(type: string): Renderer {
  const renderer = Object.hasOwn(RENDERERS, type) ? RENDERERS[type] : undefined;
  if (renderer) return renderer;
  throw new Failure('GBR0201', `Greenbar cannot convert to ${type}.`, {
    cause: 'It has no converter for that type of document.',
    remedy: `Use one of ${Object.keys(RENDERERS).join(', ')}.`,
  });
}

export function render(type: string, pages: Pages, options: RenderOptions): AsyncIterable<Buffer> {
  const { printing } = options;
  const renderer = rendererFor(type);
  if (!printing) return batched(renderer(pages, options));
  const imposing = lazily(async () => {
    const { pagesToPrint } = await import('./impose/pages-to-print.js');
    return () => renderer(pagesToPrint(pages, type, printing), options);
  });
  return batched(imposing(pages, options));
}
