import type { Finding } from '../../core/checks.js';
import { Topic } from '../../core/events.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';
import { Settings } from '../../core/store/settings.js';

export const findingsSchema: Schema = {
  name: 'findings',
  migrations: [
    `CREATE TABLE findings (
      id INTEGER PRIMARY KEY,
      part TEXT NOT NULL,
      check_name TEXT NOT NULL,
      object TEXT NOT NULL,
      problem TEXT NOT NULL,
      is_repaired INTEGER NOT NULL,
      remedy TEXT NOT NULL,
      file_id INTEGER
    ) STRICT;
    CREATE INDEX findings_by_file ON findings (file_id)`,
  ],
};

export interface FindingRow {
  id: number;
  part: string;
  check: string;
  object: string;
  problem: string;
  state: 'REPAIRED' | 'DAMAGED';
  remedy: string;
  fileId: number | null;
}

export type NewFinding = Finding & { part: string; check: string };

const LAST_RUN = 'check.lastRun';

/** What the latest check of each part found. */
export class Findings {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  replace(parts: readonly string[], findings: readonly NewFinding[]): void {
    const { db, clock } = this.site;
    db.transaction(() => {
      for (const part of parts) db.run('DELETE FROM findings WHERE part = ?', part);
      for (const { part, check, object, problem, isRepaired = false, remedy = '', fileId = null } of findings) {
        db.insert('findings', {
          part,
          check_name: check,
          object,
          problem,
          is_repaired: Number(isRepaired),
          remedy,
          file_id: fileId,
        });
      }
      this.site.use(Settings).set(LAST_RUN, clock.now());
      db.afterCommit(() => this.changed.announce());
    });
  }

  lastRun(): number | undefined {
    return this.site.use(Settings).get<number>(LAST_RUN);
  }

  all(): FindingRow[] {
    const sql = `SELECT id, part, check_name AS "check", object, problem, remedy, file_id AS fileId,
      iif(is_repaired, 'REPAIRED', 'DAMAGED') AS state FROM findings`;
    return this.site.db.all<FindingRow>(sql);
  }

  unrepaired(): number {
    return this.site.db.value<number>('SELECT count(*) FROM findings WHERE NOT is_repaired') ?? 0;
  }

  about(fileId: number): Pick<FindingRow, 'problem' | 'remedy'>[] {
    return this.site.db.all('SELECT problem, remedy FROM findings WHERE file_id = ? AND NOT is_repaired', fileId);
  }
}
