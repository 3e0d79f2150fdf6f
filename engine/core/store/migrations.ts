import { Failure } from '../messages.js';
import type { Database } from './database.js';

/** The tables of one mechanism. Migration n is at index n - 1. Once released, a migration is never edited. */
export interface Schema {
  name: string;
  migrations: readonly (string | ((db: Database) => void))[];
}

/** Every schema of this release, for building a second data directory. */
export class Schemas {
  all: readonly Schema[] = [];
}

export function storedVersions(db: Database): Map<string, number> {
  if (!db.get("SELECT 1 FROM sqlite_schema WHERE name = 'schema_versions'")) return new Map();
  const rows = db.all<{ name: string; version: number }>('SELECT name, version FROM schema_versions');
  return new Map(rows.map(({ name, version }) => [name, version]));
}

/**
 * Brings every schema up to date in one transaction, so that a crash leaves the old version whole.
 * `created` runs in that transaction too, with the names of the schemas that did not exist before.
 */
export function migrate(db: Database, schemas: readonly Schema[], created: (names: string[]) => void): void {
  const stored = storedVersions(db);
  for (const [name, version] of stored) {
    const known = schemas.find((schema) => schema.name === name)?.migrations.length ?? 0;
    if (version <= known) continue;
    throw new Failure('GBR0011', 'The data directory was made by a newer Greenbar, and is left untouched.', {
      cause: `Its ${name} tables are at version ${version}, and this release knows version ${known}.`,
      remedy: 'Upgrade Greenbar.',
    });
  }
  const behind = schemas.filter(({ name, migrations }) => migrations.length > (stored.get(name) ?? 0));
  if (behind.length === 0) return;
  db.transaction(() => {
    db.script('CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL) STRICT');
    for (const { name, migrations } of behind) {
      for (const migration of migrations.slice(stored.get(name) ?? 0)) {
        if (typeof migration === 'string') db.script(migration);
        else migration(db);
      }
      db.run('REPLACE INTO schema_versions (name, version) VALUES (?, ?)', name, migrations.length);
    }
    created(behind.map(({ name }) => name).filter((name) => !stored.has(name)));
  });
}
