import type { Schema } from '../../core/store/migrations.js';

/** What the main database knows about the index: what is still to do, and what a rebuild must put back. */
export const searchSchema: Schema = {
  name: 'search',
  migrations: [
    `CREATE TABLE search_index (
      id INTEGER PRIMARY KEY CHECK (id = 1),
      build TEXT NOT NULL,
      batches INTEGER NOT NULL,
      word_key BLOB
    ) STRICT;

    CREATE TABLE index_work (
      reading_id INTEGER PRIMARY KEY,
      turn INTEGER NOT NULL DEFAULT 0
    ) STRICT;

    CREATE TABLE index_places (
      reading_id INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
      place TEXT NOT NULL,
      PRIMARY KEY (reading_id, place)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE kept_words (
      key INTEGER PRIMARY KEY,
      words_id INTEGER NOT NULL,
      first_page INTEGER NOT NULL,
      pages INTEGER NOT NULL,
      is_lost INTEGER NOT NULL DEFAULT 0,
      held_reading_id INTEGER REFERENCES readings ON DELETE SET NULL
    ) STRICT;
    CREATE INDEX kept_words_by_reading ON kept_words (words_id);
    CREATE INDEX kept_words_lost ON kept_words (key) WHERE is_lost;
    CREATE INDEX kept_words_holding ON kept_words (held_reading_id);

    CREATE TRIGGER index_held_reading AFTER UPDATE OF holders ON readings WHEN old.holders = 0 AND new.holders > 0 BEGIN
      INSERT INTO index_work (reading_id) VALUES (new.id) ON CONFLICT DO UPDATE SET turn = turn + 1;
    END;
    CREATE TRIGGER forget_dropped_reading AFTER DELETE ON readings BEGIN
      INSERT INTO index_work (reading_id) VALUES (old.id) ON CONFLICT DO UPDATE SET turn = turn + 1;
    END`,
  ],
};
