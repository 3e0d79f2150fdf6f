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
    CREATE INDEX finished_and_kept ON finished_files (finished_at, id, size) WHERE kept_reading_id IS NOT NULL;

    CREATE TABLE bin_size (bytes INTEGER NOT NULL) STRICT;
    INSERT INTO bin_size VALUES (0);
    CREATE TRIGGER weigh_binned_file AFTER INSERT ON finished_files WHEN new.kept_reading_id IS NOT NULL BEGIN
      UPDATE bin_size SET bytes = bytes + new.size;
    END;
    CREATE TRIGGER weigh_discarded_file AFTER UPDATE OF kept_reading_id ON finished_files BEGIN
      UPDATE bin_size SET bytes = bytes + new.size * ((new.kept_reading_id NOTNULL) - (old.kept_reading_id NOTNULL));
    END;
    CREATE TRIGGER weigh_forgotten_file AFTER DELETE ON finished_files WHEN old.kept_reading_id IS NOT NULL BEGIN
      UPDATE bin_size SET bytes = bytes - old.size;
    END`,
  ],
};
