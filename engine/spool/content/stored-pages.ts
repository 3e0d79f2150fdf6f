import { join } from 'node:path';
import type { StoredText } from '../../core/encryption/keyring.js';
import type { Page } from '../../core/page/model.js';
import type { Database } from '../../core/store/database.js';
import type { ReadOptions } from '../../streams/format.js';
import { readPages } from '../../streams/formats.js';
import { contentGone, storedBytes } from './chunks.js';
import { damagedIndex, loadWarnings, pageStart } from './page-index.js';

export interface Reading {
  id: number;
  contentId: number;
  /** Of the content, in bytes. */
  size: number;
  options: ReadOptions;
  pages: number;
  warnings: string[];
}

/** Some pages of a reading, counted from 1. It is plain data, and so can be given to a worker. */
export interface PageSpan {
  readingId: number;
  first: number;
  count: number;
}

/** It is outside ifs/, so that no user can change the forms on other people's invoices. */
export function resourceFolderOf(db: Database): string {
  return join(db.directory, 'afp-resources');
}

export function readingOf(db: Database, id: number): Reading {
  const sql = `SELECT readings.id, content_id AS contentId, size, options, pages, warnings
    FROM readings JOIN contents ON contents.id = content_id WHERE readings.id = ?`;
  const stored = db.get<Omit<Reading, 'options' | 'warnings'> & { options: string; warnings: StoredText | null }>(
    sql,
    id,
  );
  if (!stored) throw contentGone();
  return { ...stored, options: JSON.parse(stored.options), warnings: loadWarnings(db, stored.warnings) };
}

/** Starts at the page index, so any page opens as fast as the first. It works on a worker's connection too. */
export async function* storedPages(db: Database, { readingId, first, count }: PageSpan): AsyncGenerator<Page> {
  const { contentId, options, pages } = readingOf(db, readingId);
  if (count <= 0 || first < 1 || first > pages) return;
  const from = pageStart(db, readingId, first);
  if (!from) throw damagedIndex();
  let left = count;
  const request = { source: storedBytes(db, contentId), options, from, resourceFolder: resourceFolderOf(db) };
  // Its warnings were recorded when it was indexed.
  for await (const { page } of readPages({ ...request, warn: () => {} })) {
    yield page;
    if (--left === 0) return;
  }
}
