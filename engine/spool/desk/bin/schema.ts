import type { Schema } from '../../../core/store/migrations.js';

export const binSchema: Schema = {
  name: 'bin',
  migrations: [
    `CREATE TABLE queue_guards (
      id INTEGER PRIMARY KEY,
      queue TEXT NOT NULL,
      guard TEXT NOT NULL,
      last_guard TEXT
    ) STRICT;
    CREATE UNIQUE INDEX guards_of_living_queues ON queue_guards (queue, guard) WHERE last_guard IS NULL;

    CREATE TABLE finished_files (
      id INTEGER PRIMARY KEY,
      owner TEXT NOT NULL,
      job_id INTEGER NOT NULL,
      guard_id INTEGER NOT NULL REFERENCES queue_guards,
      outcome TEXT NOT NULL,
      finished_at INTEGER NOT NULL,
      finished_by TEXT NOT NULL,
      kept_reading_id INTEGER REFERENCES readings ON DELETE SET NULL,
      size INTEGER NOT NULL,
      file TEXT NOT NULL
    ) STRICT;
    CREATE INDEX finished_by_time ON finished_files (finished_at);
    CREATE INDEX finished_by_job ON finished_files (job_id);
    CREATE INDEX finished_by_guard ON finished_files (guard_id);
    CREATE INDEX finished_by_reading ON finished_files (kept_reading_id);
    CREATE INDEX finished_and_kept ON finished_files (finished_at, id, size) WHERE kept_reading_id IS NOT NULL`,
  ],
};
