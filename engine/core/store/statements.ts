import type Sqlite from 'better-sqlite3';
import { Memo } from './memo.js';

export type SqlValue = string | number | bigint | Uint8Array | null;

type Row = Record<string, unknown>;

const CACHED_STATEMENTS = 1000;

/** The library takes longer to name the columns of each row than SQLite takes to find it, so rows come as arrays. */
class Statement {
  private readonly columns: string[];
  private readonly emptyRow: Row;

  constructor(
    private readonly prepared: Sqlite.Statement<SqlValue[], unknown[]>,
    /** The memos of the tables that it may write to. */
    readonly outdates: Memo<unknown>[],
  ) {
    this.columns = prepared.reader ? prepared.columns().map(({ name }) => name) : [];
    this.emptyRow = Object.fromEntries(this.columns.map((name) => [name, null]));
    if (prepared.reader) prepared.raw();
  }

  private named(cells: unknown[]): Row {
    const { columns } = this;
    const row = { ...this.emptyRow };
    for (let index = 0; index < columns.length; index++) row[columns[index] as string] = cells[index];
    return row;
  }

  first(values: SqlValue[]): unknown[] | undefined {
    return this.prepared.get(...values);
  }

  get(values: SqlValue[]): Row | undefined {
    const cells = this.first(values);
    return cells && this.named(cells);
  }

  all(values: SqlValue[]): Row[] {
    return this.prepared.all(...values).map((cells) => this.named(cells));
  }

  run(values: SqlValue[]): Sqlite.RunResult {
    return this.prepared.run(...values);
  }
}

/** The prepared statements of one connection, and the memos that their writes make out of date. */
export class Statements {
  private readonly prepared = new Map<string, Statement>();
  /** By table, the last INSERT that was put together. */
  private readonly inserts = new Map<string, { columns: string[]; sql: string }>();
  private readonly memos: { tables: RegExp; harmless?: string; memo: Memo<unknown> }[] = [];

  constructor(private readonly sqlite: Sqlite.Database) {}

  memo<Value>(tables: string[], harmless?: string): Memo<Value> {
    const memo = new Memo<Value>();
    this.memos.push({ tables: new RegExp(`\\b(${tables.join('|')})\\b`, 'i'), harmless, memo });
    this.prepared.clear();
    return memo;
  }

  clearMemos(): void {
    for (const { memo } of this.memos) memo.clear();
  }

  /** For when tables may have gained columns. */
  forget(): void {
    this.clearMemos();
    this.prepared.clear();
  }

  /** Call it for each use of a statement. */
  use(sql: string): Statement {
    const statement = this.prepared.get(sql) ?? this.prepare(sql);
    for (const memo of statement.outdates) memo.clear();
    return statement;
  }

  private prepare(sql: string): Statement {
    if (this.prepared.size >= CACHED_STATEMENTS) this.prepared.clear();
    const prepared = this.sqlite.prepare<SqlValue[], unknown[]>(sql);
    const touched = this.memos.filter(
      ({ tables, harmless }) => !prepared.readonly && sql !== harmless && tables.test(sql),
    );
    const statement = new Statement(
      prepared,
      touched.map(({ memo }) => memo),
    );
    this.prepared.set(sql, statement);
    return statement;
  }

  insertInto(table: string, columns: string[]): string {
    const last = this.inserts.get(table);
    if (last?.columns.length === columns.length && last.columns.every((name, index) => name === columns[index]))
      return last.sql;
    const sql = `INSERT INTO ${table} (${columns.join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`;
    this.inserts.set(table, { columns, sql });
    return sql;
  }
}
