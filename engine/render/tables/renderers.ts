import type { Renderer } from '../renderer.js';
import type { TableType } from './write.js';

/** Loaded when first used, so that commands that make no table start no slower. */
function lazily(type: TableType): Renderer {
  return async function* (pages, options) {
    yield* (await import('./conversion.js')).renderTable(type, pages, options);
  };
}

export const TABLE_RENDERERS: Record<TableType, Renderer> = {
  xlsx: lazily('xlsx'),
  csv: lazily('csv'),
  tsv: lazily('tsv'),
  xml: lazily('xml'),
  json: lazily('json'),
};
