import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Database } from '../../core/store/database.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import type { PageRun } from '../../spool/desk/search/match-pages.js';
import { type IndexState, indexState } from './index-state.js';

export const INDEX_FILE = 'search.db';

/** A row of `pages` is one page, and its rowid is the reading's id above these bits and the page's number in them. */
const PAGE_BITS = 24;
export const MOST_PAGES = 2 ** PAGE_BITS - 1;
const ROW = `((? << ${PAGE_BITS}) + ?)`;

/** Raise it with any change to the tokens or the tables, and every site rebuilds its index. */
const FORMAT = 1;

// It holds no text and no positions: a search reads the few pages that have its tokens.
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS stamp (format INTEGER NOT NULL, build TEXT NOT NULL, batches INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS readings (id INTEGER PRIMARY KEY, is_whole INTEGER NOT NULL);
  CREATE INDEX IF NOT EXISTS readings_in_part ON readings (id) WHERE NOT is_whole;
  CREATE VIRTUAL TABLE IF NOT EXISTS pages
    USING fts5(words, content='', contentless_delete=1, detail=none, tokenize=ascii)`;

/** Whether an error says that the file is no good, as against a full disk. */
export function isDamage(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && /^SQLITE_(CORRUPT|NOTADB|CANTOPEN|ERROR)/.test(error.code);
}

export function removeIndexFile(directory: string): void {
  for (const suffix of ['-wal', '-shm', '']) rmSync(join(directory, INDEX_FILE + suffix), { force: true });
}

/** One connection to the index. Only worker threads open it, and only the indexer's writes. */
export class IndexFile {
  private readonly statements = new Map<string, Sqlite.Statement>();

  private constructor(
    private readonly sqlite: Sqlite.Database,
    readonly state: IndexState,
  ) {}

  /** Nothing if the file is missing, is damaged, or does not go with the database. */
  static open(db: Database, use: 'read' | 'write'): IndexFile | undefined {
    const state = indexState(db);
    if (!state) return undefined;
    const path = join(db.directory, INDEX_FILE);
    const isNew = use === 'write' && state.batches === 0;
    if (isNew) closeSync(openSync(path, 'a', 0o600));
    let sqlite: Sqlite.Database | undefined;
    try {
      sqlite = new Sqlite(path, { readonly: use === 'read', fileMustExist: true });
      const file = new IndexFile(sqlite, state);
      if (isNew) file.create();
      if (use === 'write') sqlite.pragma('synchronous = FULL');
      // A batch is written here first, so a crash can leave this file one ahead. That batch is then done again.
      const sql = 'SELECT 1 FROM stamp WHERE format = ? AND build = ? AND batches - ? IN (0, 1)';
      if (file.prepare(sql).get(FORMAT, state.build, state.batches)) return file;
    } catch (error) {
      if (!isDamage(error)) {
        sqlite?.close();
        throw error;
      }
    }
    sqlite?.close();
    return undefined;
  }

  private create(): void {
    const { sqlite } = this;
    if (sqlite.pragma('page_count', { simple: true }) === 0) sqlite.pragma('auto_vacuum = INCREMENTAL');
    sqlite.pragma('journal_mode = WAL');
    sqlite.exec(SCHEMA);
    // Fewer and larger segments need less merging.
    sqlite.exec(`INSERT INTO pages (pages, rank) VALUES ('hashsize', ${8 * 1024 * 1024})`);
    this.prepare('INSERT INTO stamp SELECT ?, ?, 0 WHERE NOT EXISTS (SELECT 1 FROM stamp)').run(
      FORMAT,
      this.state.build,
    );
  }

  private prepare(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private column(sql: string, ...values: unknown[]): number[] {
    return this.prepare(sql)
      .pluck()
      .all(...values) as number[];
  }

  /** Whether the reading is in the index, with all its pages. */
  isWhole(readingId: number): boolean {
    return this.column('SELECT is_whole FROM readings WHERE id = ?', readingId)[0] === 1;
  }

  readings(): number[] {
    return this.column('SELECT id FROM readings');
  }

  /** Those that could not be read to their ends. */
  readingsInPart(): number[] {
    return this.column('SELECT id FROM readings WHERE NOT is_whole');
  }

  /** Those with a page that meets an FTS5 query. A `most` of -1 is no limit. */
  readingsWith(match: string, most: number): number[] {
    return this.column(`SELECT DISTINCT rowid >> ${PAGE_BITS} FROM pages WHERE pages MATCH ? LIMIT ?`, match, most);
  }

  /** The pages of a span that meet an FTS5 query. */
  runsWith(match: string, { readingId, first, count }: PageSpan): PageRun[] {
    const sql = `SELECT rowid & ${MOST_PAGES} FROM pages
      WHERE pages MATCH ? AND rowid BETWEEN ${ROW} AND ${ROW} ORDER BY rowid`;
    const runs: PageRun[] = [];
    for (const number of this.column(sql, match, readingId, first, readingId, first + count - 1)) {
      const [run, page] = [runs.at(-1), number - first + 1];
      if (run?.last === page - 1) run.last = page;
      else runs.push({ first: page, last: page });
    }
    return runs;
  }

  begin(): void {
    this.sqlite.exec('BEGIN IMMEDIATE');
  }

  addPage(readingId: number, page: number, tokens: readonly string[]): void {
    const sql = `INSERT INTO pages (rowid, words) VALUES (${ROW}, ?)`;
    this.prepare(sql).run(readingId, page, this.state.spelling.write(tokens));
  }

  addReading(readingId: number, isWhole: boolean): void {
    this.prepare('REPLACE INTO readings VALUES (?, ?)').run(readingId, Number(isWhole));
  }

  /** Forgets a reading, but for those of its pages that are in `kept`. */
  forget(readingId: number, kept: readonly PageSpan[] = []): void {
    if (this.column('SELECT 1 FROM readings WHERE id = ?', readingId).length === 0) return;
    const remove = this.prepare(`DELETE FROM pages WHERE rowid BETWEEN ${ROW} AND ${ROW}`);
    let next = 1;
    for (const { first, count } of kept.toSorted((a, b) => a.first - b.first)) {
      remove.run(readingId, next, readingId, first - 1);
      next = Math.max(next, first + count);
    }
    remove.run(readingId, next, readingId, MOST_PAGES);
    if (kept.length === 0) this.prepare('DELETE FROM readings WHERE id = ?').run(readingId);
  }

  commit(): void {
    this.prepare('UPDATE stamp SET batches = ?').run(this.state.batches + 1);
    this.sqlite.exec('COMMIT');
    this.sqlite.pragma('incremental_vacuum');
  }

  /** What SQLite finds wrong with the file, its FTS5 table included. */
  faults(): string[] {
    const found = this.sqlite.prepare('PRAGMA integrity_check(5)').pluck().all() as string[];
    return found.filter((text) => text !== 'ok');
  }

  /** What was not committed is rolled back. */
  close(): void {
    this.sqlite.close();
  }
}
