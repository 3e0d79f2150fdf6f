import { join } from 'node:path';
import type { Page } from '../../core/page/model.js';
import type { Database } from '../../core/store/database.js';
import type { ReadOptions } from '../../streams/format.js';
import { readPages } from '../../streams/formats.js';
import { contentGone, storedBytes } from './chunks.js';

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
  const stored = db.get<Omit<Reading, 'options' | 'warnings'> & { options: string; warnings: string }>(sql, id);
  if (!stored) throw contentGone();
  return { ...stored, options: JSON.parse(stored.options), warnings: JSON.parse(stored.warnings) };
}

/** Starts at the page index, so any page opens as fast as the first. It works on a worker's connection too. */
export async function* storedPages(db: Database, { readingId, first, count }: PageSpan): AsyncGenerator<Page> {
  const { contentId, options } = readingOf(db, readingId);
  const sql = 'SELECT offset, state FROM page_index WHERE reading_id = ? AND page = ?';
  const start = db.get<{ offset: number; state: string }>(sql, readingId, first);
  if (!start || count <= 0) return;
  const from = { offset: start.offset, state: JSON.parse(start.state) };
  let left = count;
  const request = { source: storedBytes(db, contentId), options, from, resourceFolder: resourceFolderOf(db) };
  // Its warnings were recorded when it was indexed.
  for await (const { page } of readPages({ ...request, warn: () => {} })) {
    yield page;
    if (--left === 0) return;
  }
}
