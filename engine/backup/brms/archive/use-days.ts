import { formatDate } from '../../../core/dates.js';
import type { Site } from '../../../core/site.js';
import type { Schema } from '../../../core/store/migrations.js';
import { DAY } from '../../../spool/desk/bin/limits.js';

const NOTE_DAY = `INSERT INTO file_use_days VALUES (new.file_id, date(new.used_at / 1000, 'unixepoch', 'localtime'))
  ON CONFLICT DO NOTHING`;

/** The days on which each file was used, for BRMS's "days used count". */
export const useDaysSchema: Schema = {
  name: 'use_days',
  migrations: [
    `CREATE TABLE file_use_days (
      file_id INTEGER NOT NULL,
      day TEXT NOT NULL,
      PRIMARY KEY (file_id, day)
    ) STRICT, WITHOUT ROWID;
    CREATE TRIGGER note_first_day_of_use AFTER INSERT ON file_uses BEGIN ${NOTE_DAY}; END;
    CREATE TRIGGER note_day_of_use AFTER UPDATE ON file_uses BEGIN ${NOTE_DAY}; END;
    CREATE TRIGGER forget_days_of_use AFTER DELETE ON file_uses BEGIN
      DELETE FROM file_use_days WHERE file_id = old.file_id;
    END`,
  ],
};

const monthAgo = (now: number): string => formatDate(now - 31 * DAY);

export const daysUsedSql = (fileId: string, now: number): string =>
  `(SELECT count(*) FROM file_use_days WHERE file_use_days.file_id = ${fileId} AND day > '${monthAgo(now)}')`;

export function forgetOldDays({ db, clock }: Site): void {
  db.run('DELETE FROM file_use_days WHERE day <= ?', monthAgo(clock.now()));
}
