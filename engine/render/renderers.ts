import { batched } from '../core/bytes.js';
import { Failure } from '../core/messages.js';
import type { Pages } from '../core/page/model.js';
import { renderHtml } from './html/render.js';
import { pagesToPrint } from './impose/pages-to-print.js';
import { renderForLinePrinter } from './line-printer.js';
import { renderPcl } from './pcl/render.js';
import { renderPdf } from './pdf/render.js';
import { renderPostScript } from './ps/render.js';
import type { Renderer, RenderOptions } from './renderer.js';
import { TABLE_RENDERERS } from './tables/renderers.js';
import { renderText } from './text.js';

/** By the name that `convert --to` takes, which is also the file name extension. */
const RENDERERS: Record<string, Renderer> = {
  pdf: renderPdf,
  html: renderHtml,
  txt: renderText,
  pcl: renderPcl,
  ps: renderPostScript,
  prn: renderForLinePrinter,
  ...TABLE_RENDERERS,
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
  return batched(rendererFor(type)(printing ? pagesToPrint(pages, type, printing) : pages, options));
}
