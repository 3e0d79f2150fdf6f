import type { Site } from '../../core/site.js';
import { Audit } from '../../security/audit/audit.js';

/**
 * A spooled file's part of the audit log. Its arrival, moves, holds, printing and deletion are recorded without help,
 * and so is each command that gets it from `namedFile` to read. Whatever else is done with it is added here.
 */
export class Trail {
  constructor(private readonly site: Site) {}

  /** For example `add(file.id, 'ALICE', 'mailed', 'To bob@example.com')`. Whoever may see the file may read it. */
  add(fileId: number, by: string, action: string, detail = ''): void {
    this.site.use(Audit).record({ fileId, by, action, detail });
  }

  /** Who last did that to a file, and when. */
  latest(fileId: number, action: string): { by: string; at: number } | undefined {
    const sql = 'SELECT user AS "by", at FROM audit_log WHERE file_id = ? AND action = ? ORDER BY id DESC LIMIT 1';
    return this.site.db.get(sql, fileId, action);
  }
}
