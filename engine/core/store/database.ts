import { closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { isDiskFull } from '../explain.js';
import { DiskReserve } from './disk-reserve.js';
import { Memo } from './memo.js';

export type SqlValue = string | number | bigint | Uint8Array | null;

interface Waiting {
  work: () => unknown;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

type Statement = Sqlite.Statement<SqlValue[]>;

interface Prepared {
  statement: Statement;
  /** The memos of the tables that it may write to. */
  outdates: Memo<unknown>[];
}

const CACHED_STATEMENTS = 1000;
const RECLAIM_STEPS = 32;
const PAGES_PER_RECLAIM_STEP = 256;

/** The site's SQLite database. A write is on disk when `run`, `transaction` or `commit` returns. */
export class Database {
  private readonly statements = new Map<string, Prepared>();
  /** By table, the last INSERT that was put together. */
  private readonly inserts = new Map<string, { columns: string[]; sql: string }>();
  private readonly memos: { tables: RegExp; memo: Memo<unknown> }[] = [];
  private readonly inTransaction: (work: () => unknown) => unknown;
  private announcements: (() => void)[] = [];
  private group: Waiting[] = [];

  private constructor(
    private readonly sqlite: Sqlite.Database,
    readonly reserve: DiskReserve,
  ) {
    this.inTransaction = sqlite.transaction((work: () => unknown) => work());
    if (!sqlite.readonly) reserve.reclaim = () => this.reclaim();
  }

  /** Opens the one connection that writes. The caller must own the directory. */
  static open(directory: string): Database {
    try {
      return Database.openOnce(directory);
    } catch (error) {
      // Even opening takes room, for the log and its index.
      if (!isDiskFull(error) || !new DiskReserve(directory).release()) throw error;
      return Database.openOnce(directory);
    }
  }

  private static openOnce(directory: string): Database {
    const path = join(directory, 'greenbar.db');
    // SQLite gives its journal files the mode of the database, so this keeps all three private.
    closeSync(openSync(path, 'a', 0o600));
    const sqlite = new Sqlite(path);
    try {
      // Auto-vacuum can be chosen only while the file is empty, and switching to WAL writes its first page.
      if (sqlite.pragma('page_count', { simple: true }) === 0) sqlite.pragma('auto_vacuum = INCREMENTAL');
      sqlite.pragma('journal_mode = WAL');
      sqlite.pragma('synchronous = FULL');
      sqlite.pragma('foreign_keys = ON');
      // This is for what savepoints keep to roll back with. No recovery reads it, and each commit would make a file of it.
      sqlite.pragma('temp_store = MEMORY');
    } catch (error) {
      sqlite.close();
      throw error;
    }
    return new Database(sqlite, new DiskReserve(directory));
  }

  /** Opens a connection for a worker thread. */
  static openForReading(directory: string): Database {
    const sqlite = new Sqlite(join(directory, 'greenbar.db'), { readonly: true });
    // A task reads content once from end to end, so the usual cache of 16 MB would only fill up.
    sqlite.pragma('cache_size = -2000');
    return new Database(sqlite, new DiskReserve(directory));
  }

  /** The data directory. */
  get directory(): string {
    return dirname(this.sqlite.name);
  }

  /**
   * A memo that is emptied by every write that names one of `tables`, and by every rollback. A write that reaches
   * them by a trigger or a cascade goes unseen, so list the table that it starts from too.
   */
  memo<Value>(...tables: string[]): Memo<Value> {
    const memo = new Memo<Value>();
    this.memos.push({ tables: new RegExp(`\\b(${tables.join('|')})\\b`, 'i'), memo });
    this.statements.clear();
    return memo;
  }

  private clearMemos(): void {
    for (const { memo } of this.memos) memo.clear();
  }

  /** Call it for each use of a statement. */
  private prepare(sql: string): Statement {
    let prepared = this.statements.get(sql);
    if (!prepared) {
      if (this.statements.size >= CACHED_STATEMENTS) this.statements.clear();
      const statement = this.sqlite.prepare<SqlValue[]>(sql);
      const touched = statement.readonly ? [] : this.memos.filter(({ tables }) => tables.test(sql));
      prepared = { statement, outdates: touched.map(({ memo }) => memo) };
      this.statements.set(sql, prepared);
    }
    for (const memo of prepared.outdates) memo.clear();
    return prepared.statement;
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.prepare(sql).all(...values) as Row[];
  }

  /** Row by row. The connection can write nothing until the last, so use one that only reads. */
  each<Row>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.sqlite.prepare<SqlValue[], Row>(sql).iterate(...values);
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SqlValue[]): Value | undefined {
    const row = this.get<Record<string, Value>>(sql, ...values);
    return row && Object.values(row)[0];
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.write(sql, values).changes;
  }

  /** Inserts one row, given by column name, and returns its id. */
  insert(table: string, row: Record<string, SqlValue>): number {
    return Number(this.write(this.insertInto(table, Object.keys(row)), Object.values(row)).lastInsertRowid);
  }

  private insertInto(table: string, columns: string[]): string {
    const last = this.inserts.get(table);
    if (last?.columns.length === columns.length && last.columns.every((name, index) => name === columns[index]))
      return last.sql;
    const sql = `INSERT INTO ${table} (${columns.join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`;
    this.inserts.set(table, { columns, sql });
    return sql;
  }

  private write(sql: string, values: SqlValue[]): Sqlite.RunResult {
    const run = (): Sqlite.RunResult => this.prepare(sql).run(...values);
    return this.sqlite.inTransaction ? run() : this.transaction(run);
  }

  /** Runs several statements, as a migration has. */
  script(sql: string): void {
    this.clearMemos();
    this.sqlite.exec(sql);
  }

  /** Runs `work` whole or not at all. It nests. On a full disk it may run twice, so change only the database in it. */
  transaction<Result>(work: () => Result): Result {
    if (this.sqlite.inTransaction) return this.attempt(work);
    let result: Result;
    try {
      result = this.attempt(work);
    } catch (error) {
      if (!isDiskFull(error) || !this.reserve.release()) throw error;
      result = this.attempt(work);
    }
    for (const announce of this.announcements.splice(0)) announce();
    return result;
  }

  private attempt<Result>(work: () => Result): Result {
    const earlier = this.announcements.length;
    try {
      return this.inTransaction(work) as Result;
    } catch (error) {
      this.announcements.length = earlier;
      this.clearMemos();
      throw error;
    }
  }

  /** Like `transaction`, but shares one sync of the disk with all other work that arrives at the same moment. */
  commit<Result>(work: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.group.length === 0) setImmediate(() => this.commitGroup());
      this.group.push({ work, resolve: (result) => resolve(result as Result), reject });
    });
  }

  private commitGroup(): void {
    const group = this.group.splice(0);
    if (group.length === 0) return;
    try {
      const replies = this.transaction(() => group.map((waiting) => this.runMember(waiting)));
      for (const reply of replies) reply();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  private runMember({ work, resolve, reject }: Waiting): () => void {
    try {
      const result = this.attempt(work);
      return () => resolve(result);
    } catch (error) {
      // Some errors make SQLite roll back everything, the other members' work included.
      if (!this.sqlite.inTransaction || isDiskFull(error)) throw error;
      return () => reject(error);
    }
  }

  /** Runs `announce` once the current transaction is durable, and never if it is rolled back. */
  afterCommit(announce: () => void): void {
    if (this.sqlite.inTransaction) this.announcements.push(announce);
    else announce();
  }

  /** Gives up to `pages` free pages back to the file system, and says whether more are left. */
  shrink(pages: number): boolean {
    this.sqlite.pragma(`incremental_vacuum(${pages})`);
    if (this.sqlite.pragma('freelist_count', { simple: true }) !== 0) return true;
    // The file gets shorter only at a checkpoint.
    this.sqlite.pragma('wal_checkpoint(PASSIVE)');
    return false;
  }

  /** Gives back some of what the database holds and does not use, such as the space of a file that was refused. */
  private reclaim(): void {
    if (this.sqlite.inTransaction) return;
    for (let step = 0; this.emptyLog() && step < RECLAIM_STEPS; step++) {
      if (this.sqlite.pragma('freelist_count', { simple: true }) === 0) return;
      this.shrink(PAGES_PER_RECLAIM_STEP);
    }
  }

  /** The size of the database, in bytes. */
  get size(): number {
    return this.value<number>('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size') ?? 0;
  }

  /** Writes the whole database afresh, which leaves nothing of what was deleted. It needs room for two copies. */
  rewrite(): void {
    this.reserve.requireRoom(2 * this.size);
    // The copy is a temporary store, and may be larger than memory.
    this.sqlite.pragma('temp_store = FILE');
    try {
      this.sqlite.exec('VACUUM');
    } finally {
      this.sqlite.pragma('temp_store = MEMORY');
    }
  }

  /** Moves the write-ahead log into the database and cuts it to nothing. Returns false if a reader is in the way. */
  emptyLog(): boolean {
    const patience = this.sqlite.pragma('busy_timeout', { simple: true });
    this.sqlite.pragma('busy_timeout = 0');
    try {
      return this.sqlite.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
    } finally {
      this.sqlite.pragma(`busy_timeout = ${patience}`);
    }
  }

  close(): void {
    this.commitGroup();
    try {
      // SQLite does this only for the last connection, and a worker's may linger.
      if (!this.sqlite.readonly) this.emptyLog();
    } catch {
      // The log is as safe as the database, and the next start reads it.
    }
    this.sqlite.close();
  }
}
