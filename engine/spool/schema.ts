import type { Schema } from '../core/store/migrations.js';

/** lookup.ts names these indexes and their conditions. */
export const spoolSchema: Schema = {
  name: 'spool',
  migrations: [
    `CREATE TABLE queue_states (
      library TEXT NOT NULL,
      name TEXT NOT NULL,
      held_by TEXT,
      held_at INTEGER,
      files INTEGER NOT NULL DEFAULT 0,
      waiting INTEGER NOT NULL DEFAULT 0,
      PRIMARY KEY (library, name)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE spooled_files (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT NOT NULL,
      job_id INTEGER NOT NULL REFERENCES jobs,
      job_number TEXT NOT NULL,
      job_user TEXT NOT NULL,
      job_name TEXT NOT NULL,
      number INTEGER NOT NULL,
      owner TEXT NOT NULL,
      queue_library TEXT NOT NULL,
      queue TEXT NOT NULL,
      status TEXT NOT NULL,
      rank INTEGER NOT NULL,
      priority INTEGER NOT NULL,
      stamp INTEGER NOT NULL,
      ready_stamp INTEGER NOT NULL,
      schedule TEXT NOT NULL,
      is_open INTEGER NOT NULL,
      expires_on TEXT,
      form_type TEXT NOT NULL,
      user_data TEXT NOT NULL,
      copies INTEGER NOT NULL,
      copies_left INTEGER NOT NULL,
      save INTEGER NOT NULL,
      created_at INTEGER NOT NULL,
      reading_id INTEGER NOT NULL,
      first_page INTEGER NOT NULL,
      pages INTEGER NOT NULL,
      size INTEGER NOT NULL,
      extras TEXT NOT NULL
    ) STRICT;
    CREATE INDEX files_in_queue_order ON spooled_files (queue_library, queue, rank, priority, stamp, id);
    -- Ranks up to 2 are the waiting files: with a writer, ready or deferred.
    CREATE INDEX files_waiting ON spooled_files (queue_library, queue, ready_stamp) WHERE rank <= 2;
    CREATE INDEX files_by_owner ON spooled_files (owner, id);
    CREATE INDEX files_by_name ON spooled_files (name COLLATE NOCASE);
    CREATE INDEX files_by_user_data ON spooled_files (user_data COLLATE NOCASE) WHERE user_data <> '';
    CREATE INDEX files_by_form ON spooled_files (form_type COLLATE NOCASE) WHERE form_type <> '*STD';
    CREATE INDEX files_by_status ON spooled_files (status) WHERE status NOT IN ('RDY', 'WTR', 'PRT', 'SAV');
    CREATE INDEX files_open ON spooled_files (id) WHERE is_open;
    CREATE INDEX files_expiring ON spooled_files (expires_on) WHERE expires_on IS NOT NULL;
    CREATE UNIQUE INDEX files_by_job ON spooled_files (job_id, number);

    CREATE TRIGGER count_added_file AFTER INSERT ON spooled_files BEGIN
      UPDATE queue_states SET files = files + 1, waiting = waiting + (new.rank <= 2)
        WHERE library = new.queue_library AND name = new.queue;
    END;
    CREATE TRIGGER count_removed_file AFTER DELETE ON spooled_files BEGIN
      UPDATE queue_states SET files = files - 1, waiting = waiting - (old.rank <= 2)
        WHERE library = old.queue_library AND name = old.queue;
    END;
    CREATE TRIGGER count_moved_file AFTER UPDATE OF queue_library, queue, rank ON spooled_files
    WHEN old.queue <> new.queue OR old.queue_library <> new.queue_library OR (old.rank <= 2) <> (new.rank <= 2) BEGIN
      UPDATE queue_states SET files = files - 1, waiting = waiting - (old.rank <= 2)
        WHERE library = old.queue_library AND name = old.queue;
      UPDATE queue_states SET files = files + 1, waiting = waiting + (new.rank <= 2)
        WHERE library = new.queue_library AND name = new.queue;
    END`,
  ],
};
