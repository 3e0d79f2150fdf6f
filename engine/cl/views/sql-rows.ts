import type { Database, SqlValue } from '../../core/store/database.js';
import type { Arrangement, Cell, RowSource } from './list.js';

export interface Condition {
  sql: string;
  values: SqlValue[];
}

export function allOf(conditions: readonly Condition[]): Condition {
  return {
    sql: conditions.map(({ sql }) => `(${sql})`).join(' AND ') || 'TRUE',
    values: conditions.flatMap(({ values }) => values),
  };
}

export interface SqlList<Stored, Row> {
  select: string;
  /** A function can choose an index for each read, and add conditions that lead to it. */
  from: string | ((arrangement: Arrangement) => { from: string; conditions: Condition[] });
  /** For the parameters in `from`. */
  fromValues?: readonly SqlValue[];
  /** Asked for at each read, so that a change of authority applies at once. */
  where(): Condition[];
  /** The list's own order: ascending expressions that are never NULL. The last is unique. Give them an index. */
  order: readonly string[];
  /** For each column of the list, an expression that is never NULL and gives what the column shows. */
  columns: Record<string, string>;
  toRow(stored: Stored): Row;
}

export function likePattern(filter: string): string {
  const escaped = filter.replace(/\*$/, '').replace(/[\\%_]/g, '\\$&');
  return filter.endsWith('*') ? `${escaped}%` : `%${escaped}%`;
}

/** The rows of a list of any length. It seeks by key, so the last page costs no more than the first. */
export function sqlRows<Stored, Row>(db: Database, list: SqlList<Stored, Row>): RowSource<Row> {
  const expression = (column: string): string => {
    const sql = list.columns[column];
    if (!sql) throw new Error(`the column ${column} has no SQL`);
    return sql;
  };
  return ({ sort, filters = {}, from, backward = false, limit }) => {
    // A collation would keep SQLite from using the index of the list's own order.
    const isOwnOrder = !sort || (list.order.length === 1 && expression(sort.column) === 'id' && list.order[0] === 'id');
    const order = isOwnOrder ? list.order : [`${expression(sort.column)} COLLATE NOCASE`, ...list.order.slice(-1)];
    const isAscending = backward === (sort?.descending ?? false);
    const source = typeof list.from === 'string' ? { from: list.from, conditions: [] } : list.from({ sort, filters });
    const conditions = [...source.conditions, ...list.where()];
    for (const [column, filter] of Object.entries(filters)) {
      conditions.push({ sql: `${expression(column)} LIKE ? ESCAPE '\\'`, values: [likePattern(filter)] });
    }
    if (from) {
      const comparison = `${isAscending ? '>' : '<'}${from.inclusive ? '=' : ''}`;
      const places = from.key.map(() => '?').join(', ');
      conditions.push({
        sql: `(${order.slice(0, from.key.length).join(', ')}) ${comparison} (${places})`,
        values: [...from.key],
      });
    }
    const where = allOf(conditions);
    const sql = `SELECT ${list.select}, json_array(${order.join(', ')}) AS list_key FROM ${source.from} WHERE ${where.sql}
      ORDER BY ${order.map((term) => (isAscending ? term : `${term} DESC`)).join(', ')} LIMIT ?`;
    return db
      .all<Stored & { list_key?: string }>(sql, ...(list.fromValues ?? []), ...where.values, limit)
      .map((stored) => {
        const key = JSON.parse(stored.list_key ?? '') as Cell[];
        // As the last property, it goes without slowing the object down.
        delete stored.list_key;
        return { key, row: list.toRow(stored) };
      });
  };
}
