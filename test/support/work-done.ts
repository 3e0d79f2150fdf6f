import Sqlite from 'better-sqlite3';
import { vi } from 'vitest';

const probe = new Sqlite(':memory:');
const STATEMENT = Object.getPrototypeOf(probe.prepare('SELECT 1'));
probe.close();

/** The statements that this thread runs during `work`, on any database. Each COMMIT is a sync of the disk. */
export async function statementsOf(work) {
  const seen = [];
  const spies = ['run', 'get', 'all'].map((method) => {
    const original = STATEMENT[method];
    return vi.spyOn(STATEMENT, method).mockImplementation(function (...values) {
      seen.push({ sql: this.source, values, database: this.database });
      return original.apply(this, values);
    });
  });
  try {
    await work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return seen;
}

export const commitsIn = (statements) => statements.filter(({ sql }) => sql === 'COMMIT').length;

/** The steps of SQLite's plan for a statement that was seen. */
export function planOf({ sql, values, database }) {
  return database
    .prepare(`EXPLAIN QUERY PLAN ${sql}`)
    .all(...values)
    .map(({ detail }) => detail);
}
