import type { Schema } from '../../core/store/migrations.js';
import { KEPT_COLUMNS } from '../../spool/kept/kept-columns.js';

export const onlineSchema: Schema = {
  name: 'online',
  migrations: [
    `CREATE TABLE online_files (
      id INTEGER PRIMARY KEY,
      ${KEPT_COLUMNS},
      reading_id INTEGER NOT NULL REFERENCES readings,
      keep_until INTEGER,
      keeping TEXT NOT NULL
    ) STRICT;
    CREATE INDEX online_by_reading ON online_files (reading_id);
    CREATE INDEX online_by_expiry ON online_files (keep_until);

    CREATE TRIGGER keep_held_entries BEFORE DELETE ON online_files WHEN old.keeping ->> 'hold' IS NOT NULL BEGIN
      SELECT RAISE(ABORT, 'an online entry is under legal hold');
    END`,
  ],
};
