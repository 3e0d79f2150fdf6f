import type { Schema } from '../../core/store/migrations.js';

export const contentSchema: Schema = {
  name: 'content',
  migrations: [
    `CREATE TABLE contents (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      size INTEGER NOT NULL,
      is_accepted INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX contents_not_accepted ON contents (id) WHERE NOT is_accepted;

    CREATE TABLE chunks (
      content_id INTEGER NOT NULL REFERENCES contents ON DELETE CASCADE,
      offset INTEGER NOT NULL,
      data BLOB NOT NULL,
      UNIQUE (content_id, offset)
    ) STRICT;

    CREATE TABLE readings (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      content_id INTEGER NOT NULL REFERENCES contents ON DELETE CASCADE,
      options TEXT NOT NULL,
      pages INTEGER NOT NULL DEFAULT 0,
      warnings ANY,
      holders INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX readings_by_content ON readings (content_id);
    CREATE INDEX readings_not_held ON readings (id) WHERE holders = 0;

    CREATE TABLE page_index (
      reading_id INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
      page INTEGER NOT NULL,
      offset INTEGER NOT NULL,
      state ANY,
      PRIMARY KEY (reading_id, page)
    ) STRICT, WITHOUT ROWID`,
  ],
};
