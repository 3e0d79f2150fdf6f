import { type SystemValue, SystemValues } from '../../../cl/system-values.js';
import { Topic } from '../../../core/events.js';
import { formatJob, formatQualified, type QualifiedName } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import type { Schema } from '../../../core/store/migrations.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import type { RemoteWriter } from './definition.js';
import type { Offer } from './protocol.js';
import { QRMTLOGIN, QRMTLOGOUT } from './system-values.js';

export const remoteLogSchema: Schema = {
  name: 'remote_log',
  migrations: [
    `CREATE TABLE remote_log (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      at INTEGER NOT NULL,
      direction TEXT NOT NULL,
      operation TEXT NOT NULL,
      writer TEXT NOT NULL,
      outq TEXT NOT NULL,
      system TEXT NOT NULL,
      remote_outq TEXT NOT NULL,
      file TEXT NOT NULL DEFAULT '',
      job TEXT NOT NULL DEFAULT '',
      user TEXT NOT NULL DEFAULT '',
      number INTEGER NOT NULL DEFAULT 0,
      pages INTEGER NOT NULL DEFAULT 0,
      detail TEXT NOT NULL
    ) STRICT;
    CREATE INDEX remote_log_by_writer ON remote_log (writer, id)`,
  ],
};

export const OPERATIONS = ['STRRMWTR', 'CNLRMWTR', 'SEND', 'RECEIVE', 'REFUSED', 'COMERR'] as const;
type Operation = (typeof OPERATIONS)[number];

/** What went to and came from other sites. An entry for a file is written in the transaction that settles it. */
export class RemoteLog {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  private isWanted(setting: SystemValue<string>, isSelected: boolean): boolean {
    const value = this.site.use(SystemValues).get(setting);
    return value === '*ALL' || (value === '*SELECT' && isSelected);
  }

  private add(entry: Record<string, string>, file?: SpooledFile): void {
    const { db, clock } = this.site;
    const about = file && { file: file.name, job: formatJob(file.job), user: file.owner, number: file.number };
    db.insert('remote_log', { at: clock.now(), ...entry, ...about, pages: file?.span.count ?? 0 });
    db.afterCommit(() => this.changed.announce());
  }

  outgoing(
    { name, attributes }: RemoteWriter,
    queue: QualifiedName,
    operation: Operation,
    { file, detail }: { file?: SpooledFile; detail: string },
  ): void {
    if (!this.isWanted(QRMTLOGOUT, attributes.LOG)) return;
    const direction = operation === 'COMERR' ? 'MONITOR' : 'OUTGOING';
    const ends = {
      outq: formatQualified(queue),
      system: attributes.RMTSYS,
      remote_outq: formatQualified(attributes.RMTOUTQ),
    };
    this.add({ direction, operation, writer: name, ...ends, detail }, file);
  }

  /** A failure that repeats is logged once. */
  failure(writer: RemoteWriter, queue: QualifiedName, detail: string): void {
    const sql = "SELECT detail FROM remote_log WHERE writer = ? AND direction <> 'INCOMING' ORDER BY id DESC LIMIT 1";
    if (this.site.db.value<string>(sql, writer.name) !== detail) this.outgoing(writer, queue, 'COMERR', { detail });
  }

  incoming({ writer, system, fromQueue, isLogged }: Offer, file: SpooledFile, detail: string): void {
    if (!this.isWanted(QRMTLOGIN, isLogged)) return;
    const ends = { outq: formatQualified(file.queue), system, remote_outq: formatQualified(fromQueue) };
    this.add({ direction: 'INCOMING', operation: 'RECEIVE', writer, ...ends, detail }, file);
  }

  lastWriterOn(queue: QualifiedName): string | undefined {
    const sql = "SELECT writer FROM remote_log WHERE operation = 'STRRMWTR' AND outq = ? ORDER BY id DESC LIMIT 1";
    return this.site.db.value<string>(sql, formatQualified(queue));
  }

  /** Returns how many entries were removed. */
  clearBefore(time: number): number {
    const count = this.site.db.run('DELETE FROM remote_log WHERE at <= ?', time);
    this.changed.announce();
    return count;
  }
}
