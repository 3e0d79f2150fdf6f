import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';

export const writersSchema: Schema = {
  name: 'writers',
  migrations: [
    `CREATE TABLE writers (
      name TEXT PRIMARY KEY,
      device TEXT NOT NULL UNIQUE,
      queue_library TEXT NOT NULL,
      queue TEXT NOT NULL,
      started_by TEXT NOT NULL,
      is_ending INTEGER NOT NULL DEFAULT 0,
      file_id INTEGER,
      receipt TEXT
    ) STRICT, WITHOUT ROWID`,
  ],
};

/** A started writer. It is stored, so that it comes back after a restart. */
export interface WriterRecord {
  name: string;
  device: string;
  queue: QualifiedName;
  startedBy: string;
  isEnding: boolean;
  /** The file that it has taken. */
  fileId: number | null;
  /** Set once some of that file may have reached the printer. */
  receipt: string | null;
}

interface StoredWriter {
  name: string;
  device: string;
  queue_library: string;
  queue: string;
  started_by: string;
  is_ending: number;
  file_id: number | null;
  receipt: string | null;
}

export class WriterStore {
  constructor(private readonly site: Site) {}

  private select(where: string, ...values: string[]): WriterRecord[] {
    return this.site.db
      .all<StoredWriter>(`SELECT * FROM writers WHERE ${where} ORDER BY name`, ...values)
      .map((stored) => ({
        name: stored.name,
        device: stored.device,
        queue: { library: stored.queue_library, name: stored.queue },
        startedBy: stored.started_by,
        isEnding: stored.is_ending === 1,
        fileId: stored.file_id,
        receipt: stored.receipt,
      }));
  }

  all(): WriterRecord[] {
    return this.select('TRUE');
  }

  find(name: string): WriterRecord | undefined {
    return this.select('name = ?', name)[0];
  }

  onDevice(device: string): WriterRecord | undefined {
    return this.select('device = ?', device)[0];
  }

  onQueue({ library, name }: QualifiedName): WriterRecord[] {
    return this.select('queue_library = ? AND queue = ?', library, name);
  }

  add({ name, device, queue, startedBy }: Pick<WriterRecord, 'name' | 'device' | 'queue' | 'startedBy'>): void {
    this.site.db.insert('writers', {
      name,
      device,
      queue_library: queue.library,
      queue: queue.name,
      started_by: startedBy,
    });
  }

  setFile(name: string, fileId: number | null, receipt: string | null = null): void {
    this.site.db.run('UPDATE writers SET file_id = ?, receipt = ? WHERE name = ?', fileId, receipt, name);
  }

  setEnding(name: string): void {
    this.site.db.run('UPDATE writers SET is_ending = 1 WHERE name = ?', name);
  }

  remove(name: string): void {
    this.site.db.run('DELETE FROM writers WHERE name = ?', name);
  }
}
