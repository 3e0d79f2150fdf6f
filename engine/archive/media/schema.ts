import type { Schema } from '../../core/store/migrations.js';

export const recallSchema: Schema = {
  name: 'recall',
  migrations: [
    `CREATE TABLE recalled_files (
      file_id INTEGER PRIMARY KEY,
      version TEXT NOT NULL,
      reading_id INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
      first_page INTEGER NOT NULL,
      pages INTEGER NOT NULL,
      kept_until INTEGER,
      kept_after_use INTEGER
    ) STRICT;
    CREATE INDEX recalled_by_reading ON recalled_files (reading_id);

    CREATE TABLE file_uses (
      file_id INTEGER PRIMARY KEY,
      used_at INTEGER NOT NULL
    ) STRICT;
    CREATE TRIGGER note_file_use AFTER INSERT ON audit_log
    WHEN new.file_id IS NOT NULL AND new.action IN ('viewed', 'copied', 'read', 'mailed', 'reprinted', 'recalled') BEGIN
      INSERT INTO file_uses VALUES (new.file_id, new.at) ON CONFLICT DO UPDATE SET used_at = new.at;
    END`,
  ],
};
