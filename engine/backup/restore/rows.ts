import { Failure } from '../../core/messages.js';
import type { Database } from '../../core/store/database.js';
import type { Row } from '../records.js';

/** Inserts rows that came from a set. Their names go into SQL, so each must be one that the database has. */
export class RowWriter {
  private readonly columns = new Map<string, Set<string>>();

  constructor(private readonly db: Database) {}

  insert(table: string, row: Row): void {
    let known = this.columns.get(table);
    if (!known) {
      const columns = this.db.all<{ name: string }>('SELECT name FROM pragma_table_info(?)', table);
      known = new Set(columns.map(({ name }) => name));
      this.columns.set(table, known);
    }
    const names = Object.keys(row);
    if (names.length === 0 || names.some((name) => !known.has(name))) {
      throw new Failure('GBR3813', `The backup has a row of ${table} that does not fit this release.`, {
        cause: 'The set was altered, or was made by another release. Nothing was changed.',
        remedy: 'Use another backup, or the release that made this one.',
      });
    }
    const sql = `REPLACE INTO ${table} ("${names.join('", "')}") VALUES (${names.map(() => '?').join(', ')})`;
    this.db.run(sql, ...Object.values(row));
  }
}
