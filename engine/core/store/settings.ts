import type { Site } from '../site.js';
import type { Memo } from './memo.js';
import type { Schema } from './migrations.js';

export const settingsSchema: Schema = {
  name: 'settings',
  migrations: ['CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID'],
};

/** Single facts that a site remembers, as JSON. */
export class Settings {
  private readonly known: Memo<string | undefined>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('settings');
  }

  get<Value>(key: string): Value | undefined {
    const json = this.known.get(key, () => this.site.db.value<string>('SELECT value FROM settings WHERE key = ?', key));
    return json === undefined ? undefined : (JSON.parse(json) as Value);
  }

  set(key: string, value: unknown): void {
    this.site.db.run('REPLACE INTO settings (key, value) VALUES (?, ?)', key, JSON.stringify(value));
  }

  remove(key: string): void {
    this.site.db.run('DELETE FROM settings WHERE key = ?', key);
  }
}
