import type { Database } from '../../core/store/database.js';

export interface HoldingColumn {
  table: string;
  column: string;
}

/**
 * Every column named reading_id, or ending in _reading_id, holds the reading that it names, once for each row.
 * Finding them in the schema means that no table can be forgotten. One that leads its table's primary key, as in
 * page_index, only describes the reading.
 */
export function holdingColumns(db: Database): HoldingColumn[] {
  const sql = `SELECT tables.name AS "table", columns.name AS "column"
    FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
    WHERE tables.type = 'table' AND columns.pk <> 1
      AND (columns.name = 'reading_id' OR columns.name GLOB '*_reading_id')`;
  return db.all<HoldingColumn>(sql);
}

/** SQL that gives `id` once for each hold on a reading. */
export function holdsSql(db: Database): string {
  return holdingColumns(db)
    .map(({ table, column }) => `SELECT ${column} AS id FROM ${table} WHERE ${column} IS NOT NULL`)
    .join(' UNION ALL ');
}
