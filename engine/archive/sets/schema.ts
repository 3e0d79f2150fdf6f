import type { Schema } from '../../core/store/migrations.js';
import { KEPT_COLUMNS } from '../../spool/kept/kept-columns.js';

export const catalogSchema: Schema = {
  name: 'catalog',
  migrations: [
    `CREATE TABLE save_sets (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      uuid TEXT NOT NULL,
      volume TEXT NOT NULL,
      path TEXT NOT NULL,
      purpose TEXT NOT NULL,
      label TEXT NOT NULL,
      created_at INTEGER NOT NULL,
      created_by TEXT NOT NULL,
      site_id TEXT NOT NULL,
      site_name TEXT NOT NULL,
      expires_at INTEGER,
      size INTEGER NOT NULL,
      is_encrypted INTEGER NOT NULL,
      files INTEGER NOT NULL,
      objects INTEGER NOT NULL,
      is_whole INTEGER NOT NULL,
      details TEXT NOT NULL
    ) STRICT;
    CREATE UNIQUE INDEX sets_by_location ON save_sets (volume, path) WHERE is_whole;
    CREATE INDEX sets_by_uuid ON save_sets (uuid);

    CREATE TABLE saved_files (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      set_id INTEGER NOT NULL REFERENCES save_sets ON DELETE CASCADE,
      file_id INTEGER NOT NULL,
      origin TEXT NOT NULL,
      listed_until INTEGER,
      ${KEPT_COLUMNS},
      reading TEXT NOT NULL,
      data TEXT NOT NULL,
      pdf TEXT,
      details TEXT NOT NULL
    ) STRICT;
    CREATE INDEX saved_files_by_set ON saved_files (set_id);
    CREATE INDEX saved_files_by_file ON saved_files (file_id);
    CREATE INDEX saved_files_by_origin ON saved_files (origin);

    CREATE TABLE saved_objects (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      set_id INTEGER NOT NULL REFERENCES save_sets ON DELETE CASCADE,
      type TEXT NOT NULL,
      library TEXT NOT NULL,
      name TEXT NOT NULL,
      owner TEXT NOT NULL,
      data TEXT,
      details TEXT NOT NULL
    ) STRICT;
    CREATE INDEX saved_objects_by_set ON saved_objects (set_id);
    CREATE INDEX saved_objects_by_name ON saved_objects (name, library, type)`,
  ],
};
