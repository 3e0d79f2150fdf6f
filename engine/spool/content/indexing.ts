import { type ByteSource, bufferSource } from '../../core/bytes.js';
import type { Task } from '../../core/workers/task.js';
import type { Checkpoint, ReadOptions } from '../../streams/format.js';
import { readPages } from '../../streams/formats.js';
import { storedBytes } from './chunks.js';
import { resourceFolderOf } from './stored-pages.js';

/** The starts of the next pages, with every warning so far. */
export interface IndexBatch {
  starts: Checkpoint[];
  warnings: string[];
}

const PAGES_PER_BATCH = 1000;
const MOST_WARNINGS = 20;

export async function* indexPages(
  source: ByteSource,
  options: ReadOptions,
  resourceFolder?: string,
): AsyncGenerator<IndexBatch> {
  const warnings = new Set<string>();
  const warn = (text: string): void => {
    if (warnings.size < MOST_WARNINGS) warnings.add(text);
  };
  const starts: Checkpoint[] = [];
  for await (const { start } of readPages({ source, options, resourceFolder, warn, wantsStartsOnly: true })) {
    if (starts.push(start) === PAGES_PER_BATCH) yield { starts: starts.splice(0), warnings: [...warnings] };
  }
  yield { starts, warnings: [...warnings] };
}

export const indexTask: Task<{ contentId: number; options: ReadOptions }, IndexBatch> = {
  moduleUrl: import.meta.url,
  name: 'indexTask',
  run: ({ contentId, options }, { db }) => indexPages(storedBytes(db, contentId), options, resourceFolderOf(db)),
};

/** For content that is not stored yet. */
export const indexBytesTask: Task<{ bytes: Uint8Array; options: ReadOptions }, IndexBatch> = {
  moduleUrl: import.meta.url,
  name: 'indexBytesTask',
  run: ({ bytes, options }, { db }) => indexPages(bufferSource(Buffer.from(bytes)), options, resourceFolderOf(db)),
};
