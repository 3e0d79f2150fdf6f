import { Topic } from '../core/events.js';
import type { Message } from '../core/messages.js';
import type { Site } from '../core/site.js';

/** A message, or with the kind `request` a command. */
export type LogEntry = Omit<Message, 'kind'> & { kind: Message['kind'] | 'request'; at: number };

/** Writes job logs. No command waits for its entries: they share the next commit. */
export class JobLogs {
  readonly changed = new Topic();
  private waiting: { jobId: number; entry: LogEntry }[] = [];

  constructor(private readonly site: Site) {}

  add(jobId: number, entry: LogEntry): void {
    if (this.waiting.push({ jobId, entry }) > 1) return;
    this.site.background('Job log', async () => {
      await new Promise(setImmediate);
      this.flush();
    });
  }

  /** For a job that never ends. */
  keepNewest(jobId: number, count: number): void {
    const oldestKept = 'SELECT id FROM job_logs WHERE job_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?';
    this.site.db.run(`DELETE FROM job_logs WHERE job_id = ? AND id < (${oldestKept})`, jobId, jobId, count - 1);
  }

  /** Call it before a log is read. */
  flush(): void {
    const { db } = this.site;
    const entries = this.waiting.splice(0);
    if (entries.length === 0) return;
    db.transaction(() => {
      for (const { jobId, entry } of entries) {
        const { at, kind, id, text, cause = '', remedy = '' } = entry;
        db.insert('job_logs', { job_id: jobId, at, kind, message_id: id, text, cause, remedy });
      }
    });
    this.changed.announce();
  }
}
