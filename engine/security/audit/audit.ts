import { systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { Topic } from '../../core/events.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';

export const auditSchema: Schema = {
  name: 'audit',
  migrations: [
    `CREATE TABLE audit_log (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      at INTEGER NOT NULL,
      user TEXT NOT NULL,
      action TEXT NOT NULL,
      detail TEXT NOT NULL,
      origin TEXT NOT NULL,
      file_id INTEGER
    ) STRICT;
    CREATE INDEX audit_by_file ON audit_log (file_id, id) WHERE file_id IS NOT NULL`,
  ],
};

export const QAUDDAYS = systemValue('QAUDDAYS', type.integer(1, 9999), {
  prompt: 'Days to keep the audit log',
  help: "How long audit entries, files' trails and the records of printed and deleted files are kept.",
  default: '90',
  needs: ['*AUDIT'],
});

export interface AuditEntry {
  /** The user, writer or monitor that did it. */
  by: string;
  /** One word in small letters, in the past tense: "mailed". */
  action: string;
  /** It is kept and shown as it is, so it must hold no secret and no text from a page. */
  detail?: string;
  /** Where the request came from, such as "ssh 192.0.2.7". */
  origin?: string;
  /** Puts the entry in that spooled file's trail too. */
  fileId?: number;
}

/** Who did what, and when. Every command is recorded without its help. For a spooled file, see `Trail`. */
export class Audit {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** Inside a transaction, the entry stands or falls with it. */
  record({ by, action, detail = '', origin = '', fileId }: AuditEntry): void {
    const { db, clock } = this.site;
    db.insert('audit_log', { at: clock.now(), user: by, action, detail, origin, file_id: fileId ?? null });
    db.afterCommit(() => this.changed.announce());
  }

  lastId(): number {
    return this.site.db.value<number | null>('SELECT max(id) FROM audit_log') ?? 0;
  }

  hasEntryAfter(id: number, fileId: number, by: string): boolean {
    // A recall only prepares for what the command does with the file.
    const sql = "SELECT 1 FROM audit_log WHERE file_id = ? AND id > ? AND user = ? AND action <> 'recalled'";
    return this.site.db.get(sql, fileId, id, by) !== undefined;
  }

  /** Removes some of the oldest entries, if they are older than `time`. Returns how many. */
  removeBefore(time: number, most: number): number {
    const sql = 'DELETE FROM audit_log WHERE id IN (SELECT id FROM audit_log ORDER BY id LIMIT ?) AND at < ?';
    return this.site.db.run(sql, most, time);
  }
}
