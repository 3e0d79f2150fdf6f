import { linesOf } from '../../core/page/lines.js';
import type { Pages } from '../../core/page/model.js';
import type { RenderOptions } from '../renderer.js';
import { extractAutomatically } from './detect/extract.js';
import type { TableSettings } from './settings.js';
import { Scratch, Spill } from './spill.js';
import type { Extract } from './table.js';
import { type TableType, written } from './write.js';

/** Reads the pages once. Finding a layout and typing columns take more passes, which go over the kept text. */
export async function extractOf(
  pages: Pages,
  settings: TableSettings,
  scratch: Scratch,
  warn: (text: string) => void,
): Promise<Extract> {
  const texts = new Spill<string[]>(scratch);
  for await (const page of pages) texts.add(linesOf(page).map(({ text }) => text));
  return extractAutomatically(texts, settings, scratch, warn);
}

export async function* renderTable(type: TableType, pages: Pages, options: RenderOptions): AsyncGenerator<Uint8Array> {
  const { table: settings = {}, warn } = options;
  const scratch = new Scratch();
  try {
    const extract = await extractOf(pages, settings, scratch, warn);
    yield* written({ ...extract, title: extract.title ?? options.title }, type, settings, warn);
  } finally {
    scratch.close();
  }
}
