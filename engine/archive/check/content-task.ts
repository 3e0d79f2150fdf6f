import { isDeepStrictEqual } from 'node:util';
import { explain } from '../../core/explain.js';
import type { Database } from '../../core/store/database.js';
import type { Task } from '../../core/workers/task.js';
import { contentGone, storedBytes } from '../../spool/content/chunks.js';
import { indexPages } from '../../spool/content/indexing.js';
import { pageStart } from '../../spool/content/page-index.js';
import { readingOf, resourceFolderOf } from '../../spool/content/stored-pages.js';
import type { Checkpoint } from '../../streams/format.js';

export interface ReadingFault {
  readingId: number;
  /** An index can be made again from the data. */
  kind: 'data' | 'index';
  problem: string;
}

export interface Progress {
  done: number;
  faults: ReadingFault[];
}

interface Stored {
  id: number;
  contentId: number;
}

const WRONG_INDEX = 'Its page index does not match its data.';
const READINGS_PER_REPORT = 100;
const sizeOf = (db: Database, contentId: number): number | undefined =>
  db.value<number>('SELECT size FROM contents WHERE id = ?', contentId);

/** A reader may stop before the end, or pass over a fault, so every chunk is unpacked for its own sake. */
async function readData(db: Database, contentId: number): Promise<string | undefined> {
  const before = sizeOf(db, contentId);
  let size = 0;
  for await (const bytes of storedBytes(db, contentId).from(0)) size += bytes.length;
  const hasMore = db.get('SELECT 1 FROM chunks WHERE content_id = ? AND offset >= max(?, 1)', contentId, size);
  const isGrowing = before !== sizeOf(db, contentId);
  return isGrowing || (size === before && !hasMore)
    ? undefined
    : 'Its data does not have the length that was recorded.';
}

function isStored(db: Database, readingId: number, page: number, { offset, state }: Checkpoint): boolean {
  return isDeepStrictEqual(pageStart(db, readingId, page), {
    offset,
    state: JSON.parse(JSON.stringify(state ?? null)),
  });
}

async function hasRightIndex(db: Database, id: number): Promise<boolean> {
  const { contentId, options, pages } = readingOf(db, id);
  let page = 0;
  for await (const { starts } of indexPages(storedBytes(db, contentId), options, resourceFolderOf(db))) {
    if (!starts.every((start) => isStored(db, id, ++page, start))) return false;
  }
  return page === pages && db.value('SELECT count(*) FROM page_index WHERE reading_id = ?', id) === pages;
}

async function faultOf(db: Database, { id, contentId }: Stored): Promise<Omit<ReadingFault, 'readingId'> | undefined> {
  // The index of an open file is behind its data, and is made afresh when the file closes.
  const isOpen = db.get('SELECT 1 FROM spooled_files WHERE is_open AND reading_id = ?', id);
  try {
    const problem = await readData(db, contentId);
    if (problem) return { kind: 'data', problem };
    return isOpen || (await hasRightIndex(db, id)) ? undefined : { kind: 'index', problem: WRONG_INDEX };
  } catch (error) {
    const { id: messageId, text } = explain(error);
    if (messageId === 'GBR3510') return { kind: 'index', problem: WRONG_INDEX };
    return { kind: 'data', problem: messageId === contentGone().escape.id ? 'Its data is missing.' : text };
  }
}

/** Reads everything that is stored, and compares each page index with what the reader finds now. */
export const contentTask: Task<null, Progress> = {
  moduleUrl: import.meta.url,
  name: 'contentTask',
  async *run(_, { db }) {
    // What arrives during the check is left out, or a busy site would never see its end.
    const newest = db.value<number>('SELECT max(id) FROM readings') ?? 0;
    const sql = `SELECT id, content_id AS contentId FROM readings
      WHERE id > ? AND id <= ? AND holders > 0 ORDER BY id LIMIT ${READINGS_PER_REPORT}`;
    for (let last = 0, done = 0; ; ) {
      const batch = db.all<Stored>(sql, last, newest);
      if (batch.length === 0) return;
      const faults: ReadingFault[] = [];
      for (const reading of batch) {
        const fault = await faultOf(db, reading);
        if (fault) faults.push({ ...fault, readingId: reading.id });
        last = reading.id;
      }
      done += batch.length;
      yield { done, faults };
    }
  },
};
