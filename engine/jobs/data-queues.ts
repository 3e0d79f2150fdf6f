import { type Defined, definition } from '../cl/definitions/definition.js';
import { noEffect } from '../cl/no-effect.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { isoTime } from '../core/dates.js';
import { Topic } from '../core/events.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';
import { AUT } from '../security/objects/rights.js';
import { ownedObject } from './owned-objects.js';

export const dataQueuesSchema: Schema = {
  name: 'data_queues',
  migrations: [
    `CREATE TABLE data_queue_entries (
      key INTEGER PRIMARY KEY AUTOINCREMENT,
      library TEXT NOT NULL,
      queue TEXT NOT NULL,
      sent_at INTEGER NOT NULL,
      entry TEXT NOT NULL
    ) STRICT;
    CREATE INDEX entries_by_data_queue ON data_queue_entries (library, queue, key)`,
  ],
};

const attributes = {
  MAXLEN: noEffect('Maximum entry length', 'an entry is JSON of any length'),
  SEQ: param(type.choice('*FIFO', '*LIFO'), {
    prompt: 'Sequence',
    help: 'Whether the oldest entry or the newest is received first.',
    default: '*FIFO',
  }),
  TEXT: description,
  AUT: { ...AUT, default: '*EXCLUDE' },
};

export type DataQueue = Defined<typeof attributes>;

export const dataQueues = definition<typeof attributes>({
  type: '*DTAQ',
  noun: 'data queue',
  help: 'A data queue holds entries until a script receives them. An output queue that names it in DTAQ adds one for each file that becomes ready.',
  keyword: 'DTAQ',
  suffix: 'DTAQ',
  inLibrary: true,
  attributes,
  listed: { SEQ: 8, TEXT: 36 },
  authorize: ownedObject('*DTAQ'),

  deleting(queue, site) {
    site.use(DataQueues).clear(queue);
  },
});

/** `data` is the entry as one line of text. Whoever sends it may add fields of their own. */
export interface DataQueueEntry {
  key: number;
  sentAt: string;
  data: string;
}

/** Stores the entries of data queues. It checks no authority. */
export class DataQueues {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  send({ library, name }: QualifiedName, entry: { data: string }): void {
    const { db, clock } = this.site;
    db.insert('data_queue_entries', { library, queue: name, sent_at: clock.now(), entry: JSON.stringify(entry) });
    db.afterCommit(() => this.changed.announce());
  }

  /** The entry that is next to be received. */
  peek({ library, name, attributes: { SEQ } }: DataQueue): DataQueueEntry | undefined {
    const sql = `SELECT key, sent_at AS sentAt, entry FROM data_queue_entries WHERE library = ? AND queue = ?
      ORDER BY key ${SEQ === '*LIFO' ? 'DESC' : ''} LIMIT 1`;
    const stored = this.site.db.get<{ key: number; sentAt: number; entry: string }>(sql, library, name);
    return stored && { key: stored.key, sentAt: isoTime(stored.sentAt), ...JSON.parse(stored.entry) };
  }

  remove(key: number): void {
    this.site.db.run('DELETE FROM data_queue_entries WHERE key = ?', key);
  }

  /** Returns how many entries it had. */
  clear({ library, name }: QualifiedName): number {
    const { db } = this.site;
    const count = db.run('DELETE FROM data_queue_entries WHERE library = ? AND queue = ?', library, name);
    db.afterCommit(() => this.changed.announce());
    return count;
  }
}
