import type { Context } from '../../../cl/command.js';
import { allOf, type Condition } from '../../../cl/views/sql-rows.js';
import type { SqlValue } from '../../../core/store/database.js';
import type { Finding } from '../places.js';
import type { Query } from './query.js';
import { type Candidate, scanFiles } from './scan.js';
import { bare } from './terms.js';
import { type ReadingsWith, WordIndex } from './word-index.js';

const FILES_AT_A_TIME = 200;
const ROWS_AT_A_TIME = 5000;

/** A table of files whose pages are at hand. */
export interface FileTable {
  name: string;
  seen: Condition;
  readable: Condition;
  readingColumn: string;
  /** Between them these hold every attribute that a word can match. */
  attributeColumns: readonly string[];
  select(where: string, ...values: SqlValue[]): Omit<Candidate, 'mayRead'>[];
}

/** For spooled_files, and for any table with the kept columns. */
export const ATTRIBUTE_COLUMNS = ['name', 'owner', 'user_data', 'form_type', 'queue', 'job_name', 'extras'];

/** LIKE cannot answer for a date, a qualified name, or text that JSON escapes or that it would not fold. */
export const BEYOND_LIKE = /[^!-~]|["\\/]|^\d{4}-\d\d-\d\d$/;

/** Holds for every file that has the word, and for few others. */
function mayHold(table: FileTable, word: string, readings: number[] | null): Condition {
  const text = bare(word);
  if (readings === null || BEYOND_LIKE.test(text)) return { sql: 'TRUE', values: [] };
  const inAttributes = table.attributeColumns.map((column) => ` OR ${column} LIKE ?`);
  return {
    sql: `${table.readingColumn} IN (SELECT value FROM json_each(?))${inAttributes.join('')}`,
    values: [JSON.stringify(readings), ...table.attributeColumns.map(() => `%${text}%`)],
  };
}

/** A batch may be empty. Others get their turn between batches, so none looks at more than a few thousand rows. */
function* batches(table: FileTable, wanted: Condition, { site }: Context): Generator<Candidate[]> {
  const { name, readable } = table;
  const lowestSql = `SELECT id FROM ${name} WHERE id < ? ORDER BY id DESC LIMIT 1 OFFSET ${ROWS_AT_A_TIME}`;
  const foundSql = `id >= ? AND id < ? AND ${wanted.sql} ORDER BY id DESC LIMIT ${FILES_AT_A_TIME}`;
  const openSql = `SELECT id FROM ${name} WHERE id IN (SELECT value FROM json_each(?)) AND (${readable.sql})`;
  for (let before = Number.MAX_SAFE_INTEGER; before > 0; ) {
    const lowest = site.db.value<number>(lowestSql, before) ?? 0;
    const found = table.select(foundSql, lowest, before, ...wanted.values);
    const ids = found.map(({ file }) => file.id);
    const open = ids.length > 0 ? site.db.all<{ id: number }>(openSql, JSON.stringify(ids), ...readable.values) : [];
    const openIds = new Set(open.map(({ id }) => id));
    yield found.map((each) => ({ ...each, mayRead: openIds.has(each.file.id) }));
    before = found.length < FILES_AT_A_TIME ? lowest : Math.min(...ids);
  }
}

/** The places of one search all ask the index the same. */
const asked = new WeakMap<Query, Promise<ReadingsWith>>();

function readingsFor(query: Query, { site, signal }: Context): Promise<ReadingsWith> {
  const { words, inPages } = query;
  if (!inPages) return Promise.resolve(words.map(() => []));
  const readings = asked.get(query) ?? site.use(WordIndex).readingsWith(words, signal);
  asked.set(query, readings);
  return readings;
}

/** Searches the files that the index cannot rule out, newest first. */
export async function* searchTable(table: FileTable, query: Query, context: Context): AsyncGenerator<Finding> {
  const readings = await readingsFor(query, context);
  const possible = allOf(query.words.map((word, index) => mayHold(table, word, readings[index] ?? null)));
  // The index has no say over a file that the user may not read, or the count of such files would tell of its pages.
  const worthALook = {
    sql: `(${possible.sql}) OR NOT (${table.readable.sql})`,
    values: [...possible.values, ...table.readable.values],
  };
  yield* scanFiles(batches(table, allOf([table.seen, worthALook]), context), query, context);
}
