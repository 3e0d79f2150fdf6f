import type { Database, SqlValue } from '../store/database.js';
import { keyIdOf } from './key.js';
import { keysOf, type StoredText } from './keyring.js';

/** A column whose values are encrypted while encryption is on. */
export interface SealedColumn {
  table: string;
  column: string;
  /** The columns, all integers, of a unique index of the table. */
  keys: readonly string[];
  /** Whether it is written with `sealText`, and not with `seal`. */
  isText: boolean;
  /** What a value is sealed for, from the values of `keys`. */
  place(...keys: number[]): string;
}

export interface Batch {
  /** The last row that was looked at. Nothing at the end of the table. */
  last?: number[];
  converted: number;
  damaged: number;
}

const MOST_ROWS = 500;
const MOST_BYTES = 1024 * 1024;

/** Brings the next few rows under the current key, or out of encryption. Call it in a transaction. */
export function convertBatch(db: Database, sealed: SealedColumn, after: readonly number[] | undefined): Batch {
  const { table, column, keys, isText } = sealed;
  const keyring = keysOf(db);
  const key = keyring.current();
  const [names, marks] = [keys.join(', '), keys.map(() => '?').join(', ')];
  const next = `SELECT ${names}, ${column} AS value FROM ${table} WHERE (${names}) > (${marks}) ORDER BY ${names} LIMIT 1`;
  const batch = { last: after ? [...after] : keys.map(() => -1), converted: 0, damaged: 0 };

  for (let rows = 0, size = 0; rows < MOST_ROWS && size < MOST_BYTES; rows++) {
    const row = db.get<Record<string, number> & { value: StoredText | null }>(next, ...batch.last);
    if (!row) return { ...batch, last: undefined };
    const { value } = row;
    batch.last = keys.map((name) => row[name] ?? 0);
    if (value === null) continue;
    size += value.length;
    if ((typeof value === 'string' ? undefined : keyIdOf(value)) === key?.id) continue;

    const place = sealed.place(...batch.last);
    const bytes = typeof value === 'string' ? Buffer.from(value) : keyring.open(value, place);
    if (!bytes) {
      batch.damaged++;
      continue;
    }
    const converted: SqlValue = key?.seal(bytes, place) ?? (isText ? bytes.toString() : bytes);
    db.run(`UPDATE ${table} SET ${column} = ? WHERE (${names}) = (${marks})`, converted, ...batch.last);
    batch.converted++;
  }
  return batch;
}
