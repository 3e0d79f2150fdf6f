import { closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { keepDiskResponsive } from '../atomic-file.js';
import { isDiskFull } from '../explain.js';
import { DiskReserve } from './disk-reserve.js';
import type { Memo } from './memo.js';
import { type SqlValue, Statements } from './statements.js';

export type { SqlValue };

interface Waiting {
  work: () => unknown;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

/** A small file changes two dozen pages, and its commit writes each of them whole. A database keeps its first size. */
const PAGE_SIZE = 2048;
const LOG_BYTES_BEFORE_CHECKPOINT = 4 * 1024 * 1024;
/** How many turns of the event loop a group of commits may wait, as long as each brings it more. */
const MOST_TURNS_GATHERING = 8;
const RECLAIM_STEPS = 32;
const PAGES_PER_RECLAIM_STEP = 256;

/** The site's SQLite database. A write is on disk when `run`, `transaction` or `commit` returns. */
export class Database {
  private readonly statements: Statements;
  private readonly inTransaction: (work: () => unknown) => unknown;
  private announcements: (() => void)[] = [];
  private group: Waiting[] = [];
  private isGroupGrowing = false;

  private constructor(
    private readonly sqlite: Sqlite.Database,
    readonly reserve: DiskReserve,
  ) {
    keepDiskResponsive(this.directory);
    this.statements = new Statements(sqlite);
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
      // These can be chosen only while the file is empty, and switching to WAL writes its first page.
      if (sqlite.pragma('page_count', { simple: true }) === 0) {
        sqlite.pragma(`page_size = ${PAGE_SIZE}`);
        sqlite.pragma('auto_vacuum = INCREMENTAL');
      }
      sqlite.pragma('journal_mode = WAL');
      const pageSize = sqlite.pragma('page_size', { simple: true }) as number;
      sqlite.pragma(`wal_autocheckpoint = ${LOG_BYTES_BEFORE_CHECKPOINT / pageSize}`);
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
    return this.statements.memo(tables);
  }

  /** Like `memo`, for one that outlives `harmless`: a statement that changes nothing that it holds. */
  memoDespite<Value>(harmless: string, ...tables: string[]): Memo<Value> {
    return this.statements.memo(tables, harmless);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.statements.use(sql).get(values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statements.use(sql).all(values) as Row[];
  }

  /** Row by row. The connection can write nothing until the last, so use one that only reads. */
  each<Row>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.sqlite.prepare<SqlValue[], Row>(sql).iterate(...values);
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SqlValue[]): Value | undefined {
    return this.statements.use(sql).first(values)?.[0] as Value | undefined;
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.write(sql, values).changes;
  }

  /** Inserts one row, given by column name, and returns its id. */
  insert(table: string, row: Record<string, SqlValue>): number {
    const sql = this.statements.insertInto(table, Object.keys(row));
    return Number(this.write(sql, Object.values(row)).lastInsertRowid);
  }

  private write(sql: string, values: SqlValue[]): Sqlite.RunResult {
    if (this.sqlite.inTransaction) return this.statements.use(sql).run(values);
    return this.transaction(() => this.statements.use(sql).run(values));
  }

  /** Runs several statements, as a migration has. */
  script(sql: string): void {
    this.statements.forget();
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
      this.statements.clearMemos();
      throw error;
    }
  }

  /** Like `transaction`, but shares one sync of the disk with all other work that arrives at the same moment. */
  commit<Result>(work: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.group.length === 0) this.gather(MOST_TURNS_GATHERING);
      this.expectCommit();
      this.group.push({ work, resolve: (result) => resolve(result as Result), reject });
    });
  }

  /** Says that work for `commit` is on its way, so that a group may wait a turn for it. */
  expectCommit(): void {
    this.isGroupGrowing = true;
  }

  /** Senders that were answered together come back a moment apart. A turn that finds none of them waits for nothing. */
  private gather(turnsLeft: number): void {
    setImmediate(() => {
      const waits = this.isGroupGrowing && turnsLeft > 0;
      this.isGroupGrowing = false;
      if (waits) this.gather(turnsLeft - 1);
      else this.commitGroup();
    });
  }

  private commitGroup(): void {
    const group = this.group.splice(0);
    if (group.length === 0) return;
    try {
      const [{ work, resolve }] = group as [Waiting];
      // One that is alone needs no savepoint to keep its failure from the others.
      if (group.length === 1) return resolve(this.transaction(work));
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
