import type { Finding } from '../../core/checks.js';
import type { Database } from '../../core/store/database.js';
import { holdingColumns } from '../../spool/content/holders.js';

type Row = Record<string, string | number | null>;
type Named = Pick<Finding, 'object' | 'fileId'>;

const fileName = (row: Row): string => `${row.name} of ${row.owner}`;

const NAMES: Record<string, (row: Row) => Named> = {
  spooled_files: (row) => ({
    object: `File ${row.id} ${fileName(row)} on ${row.queue_library}/${row.queue}`,
    fileId: Number(row.id),
  }),
  finished_files: (row) => ({ object: `File ${row.id} ${fileName(JSON.parse(String(row.file)))} in the reprint bin` }),
  bundle_entries: (row) => ({ object: `File ${fileName(row)} in bundle ${row.bundle}` }),
  mail_parts: (row) => ({ object: `Mail ${row.message}` }),
};

function plainName(table: string, row: Row): Named {
  const words = ['File', row.id, row.name && fileName(row), 'among the', table.replaceAll('_', ' ')];
  return { object: words.filter(Boolean).join(' ') };
}

/** Everything that would show the pages of a reading, as an operator knows it. */
export function holdersOf(db: Database, readingId: number): Named[] {
  return holdingColumns(db).flatMap(({ table, column }) =>
    db
      .all<Row>(`SELECT * FROM ${table} WHERE ${column} = ?`, readingId)
      .map((row) => NAMES[table]?.(row) ?? plainName(table, row)),
  );
}
