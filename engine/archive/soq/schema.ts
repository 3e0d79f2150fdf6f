import type { Schema } from '../../core/store/migrations.js';

/** The runs and their reports. What is in a save is in the catalog, not here. */
export const soqSchema: Schema = {
  name: 'soq',
  migrations: [
    `CREATE TABLE soq_runs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      kind TEXT NOT NULL,
      user TEXT NOT NULL,
      started_at INTEGER NOT NULL,
      place TEXT NOT NULL,
      state TEXT NOT NULL,
      done INTEGER NOT NULL DEFAULT 0,
      passed INTEGER NOT NULL DEFAULT 0,
      failed INTEGER NOT NULL DEFAULT 0,
      problem TEXT NOT NULL DEFAULT ''
    ) STRICT;
    CREATE TABLE soq_run_files (
      id INTEGER PRIMARY KEY,
      run_id INTEGER NOT NULL REFERENCES soq_runs ON DELETE CASCADE,
      file_id INTEGER NOT NULL,
      name TEXT NOT NULL,
      owner TEXT NOT NULL,
      job TEXT NOT NULL,
      number INTEGER NOT NULL,
      queue TEXT NOT NULL,
      user_data TEXT NOT NULL,
      pages INTEGER NOT NULL,
      guard_id INTEGER NOT NULL REFERENCES queue_guards,
      outcome TEXT NOT NULL,
      detail TEXT NOT NULL
    ) STRICT;
    CREATE INDEX soq_files_by_run ON soq_run_files (run_id, id);
    CREATE INDEX soq_files_by_guard ON soq_run_files (guard_id)`,
  ],
};
