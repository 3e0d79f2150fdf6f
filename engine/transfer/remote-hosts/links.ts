import { realpathSync } from 'node:fs';
import { Topic } from '../../core/events.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';
import { type Job, Jobs } from '../../jobs/jobs.js';
import { Link } from './link.js';
import { killIfAlive, type ProcessMark } from './process.js';

export const linksSchema: Schema = {
  name: 'remote_hosts',
  migrations: [
    `CREATE TABLE remote_host_states (
      name TEXT PRIMARY KEY,
      is_started INTEGER NOT NULL,
      job_id INTEGER,
      process TEXT
    ) STRICT, WITHOUT ROWID`,
  ],
};

export type LinkStatus = 'ACTIVE' | 'RETRY' | 'ENDING' | 'STARTED' | 'FAILED' | 'ENDED';

/** Starts and ends remote hosts. One that is started stays so across a restart. It checks no authority. */
export class Links {
  readonly changed = new Topic();
  private readonly running = new Map<string, Link>();

  constructor(private readonly site: Site) {}

  find(name: string): Link | undefined {
    return this.running.get(name);
  }

  /** The job that it runs in, or last ran in. */
  jobOf(name: string): Job | undefined {
    const id = this.site.db.value<number | null>('SELECT job_id FROM remote_host_states WHERE name = ?', name);
    return id ? this.site.use(Jobs).find(id) : undefined;
  }

  statusOf(name: string): LinkStatus {
    const link = this.find(name);
    if (link) return link.ender.signal.aborted ? 'ENDING' : link.isRunning ? 'ACTIVE' : 'RETRY';
    if (this.site.db.value('SELECT is_started FROM remote_host_states WHERE name = ?', name)) return 'STARTED';
    return this.jobOf(name)?.ending === 'failed' ? 'FAILED' : 'ENDED';
  }

  private update(name: string, column: string, value: string | number | null): void {
    this.site.db.run(`UPDATE remote_host_states SET ${column} = ? WHERE name = ?`, value, name);
    this.changed.announce();
  }

  start(name: string): void {
    this.site.db.run('INSERT OR IGNORE INTO remote_host_states (name, is_started) VALUES (?, 0)', name);
    this.update(name, 'is_started', 1);
    if (this.site.isServing) this.launch(name);
  }

  /** It has ended once `find` no longer gives it. */
  end(name: string): void {
    this.find(name)?.ender.abort();
    this.update(name, 'is_started', 0);
  }

  /** Clears FAILED, for one that has ended. */
  acknowledge(name: string): void {
    this.update(name, 'job_id', null);
  }

  forget(name: string): void {
    this.site.db.run('DELETE FROM remote_host_states WHERE name = ?', name);
  }

  private launch(name: string): void {
    const { site } = this;
    const note = (process?: ProcessMark): void => {
      try {
        this.update(
          name,
          'process',
          process ? JSON.stringify({ ...process, owner: realpathSync(site.directory) }) : null,
        );
      } catch (error) {
        // A full disk must not leave the program running with no one to watch it.
        log.error(`Remote host ${name}: ${explain(error).text}`);
      }
    };
    const link = new Link(site, name, note);
    this.update(name, 'job_id', link.job.id);
    this.running.set(name, link);
    site.background(`Remote host ${name}`, async () => {
      try {
        await link.run();
        if (link.ender.signal.aborted || !site.stopping.aborted) this.update(name, 'is_started', 0);
      } finally {
        this.running.delete(name);
        this.changed.announce();
      }
    });
  }

  /** Otherwise a link would run twice after a crash, and ENDCCRMTH would not end it. */
  recover(): void {
    const sql = 'SELECT name, process FROM remote_host_states WHERE process IS NOT NULL';
    for (const { name, process } of this.site.db.all<{ name: string; process: string }>(sql)) {
      const mark = JSON.parse(process) as ProcessMark & { owner: string };
      // In a copy of a data directory, it is the program of the original.
      if (mark.owner === realpathSync(this.site.directory)) killIfAlive(mark);
      this.update(name, 'process', null);
    }
  }

  serve(): void {
    const started = this.site.db.all<{ name: string }>('SELECT name FROM remote_host_states WHERE is_started');
    for (const { name } of started) this.launch(name);
  }
}
