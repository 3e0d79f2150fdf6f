import type { Schema } from '../core/store/migrations.js';

export const monitorsSchema: Schema = {
  name: 'monitors',
  migrations: [
    `CREATE TABLE monitor_states (
      name TEXT PRIMARY KEY,
      started_at INTEGER,
      handled INTEGER NOT NULL DEFAULT 0,
      work_id INTEGER
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE watched_queues (
      library TEXT NOT NULL,
      queue TEXT NOT NULL,
      monitor TEXT NOT NULL REFERENCES monitor_states ON DELETE CASCADE,
      PRIMARY KEY (library, queue)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE monitored_files (
      file_id INTEGER PRIMARY KEY,
      monitor TEXT NOT NULL REFERENCES monitor_states ON DELETE CASCADE,
      state TEXT NOT NULL,
      path TEXT NOT NULL,
      spec TEXT,
      steps_done TEXT NOT NULL DEFAULT '[]',
      step_under_way TEXT
    ) STRICT;
    CREATE INDEX monitored_files_in_turn ON monitored_files (monitor, state, file_id);

    CREATE TABLE held_files (
      file_id INTEGER PRIMARY KEY,
      is_fault INTEGER NOT NULL,
      reason TEXT NOT NULL,
      remedy TEXT NOT NULL
    ) STRICT;

    CREATE TABLE bursts (
      file_id INTEGER NOT NULL,
      spec TEXT NOT NULL,
      pages_done INTEGER NOT NULL,
      part_under_way INTEGER,
      PRIMARY KEY (file_id, spec)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE bundle_entries (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      bundle TEXT NOT NULL,
      recipient TEXT NOT NULL,
      file_id INTEGER NOT NULL,
      name TEXT NOT NULL,
      owner TEXT NOT NULL,
      title TEXT NOT NULL,
      created_at INTEGER NOT NULL,
      reading_id INTEGER NOT NULL,
      first_page INTEGER NOT NULL,
      pages INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX bundle_entries_by_recipient ON bundle_entries (bundle, recipient, id)`,
  ],
};
