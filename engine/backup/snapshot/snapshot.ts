import { Encryption } from '../../core/encryption/encryption.js';
import { keysOf } from '../../core/encryption/keyring.js';
import { Failure } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Database } from '../../core/store/database.js';
import { holdsSql } from '../../spool/content/holders.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { type Guard, guardOf } from '../../spool/queue-authority.js';
import { Queues } from '../../spool/queues.js';
import type { StoredFile } from '../../spool/spooled-file.js';
import type { ObjectRecord, ReadingRecord, Row, TableRecord } from '../records.js';
import { hasFilesOfQueue, hasObject, hasSite, hasSystem, type Part } from '../scope.js';
import { keyOfPart, PART_TABLES, tablesIn, useOf, whereAll } from '../tables.js';

export interface StoredReading extends Omit<ReadingRecord, 'kind' | 'key'> {
  contentId: number;
  size: number;
}

type StoredObject = Omit<ObjectRecord, 'kind' | 'attributes' | 'rows'> & { attributes: string };

const READINGS = `SELECT readings.id, options, pages, holders, content_id AS contentId, size
  FROM readings JOIN contents ON contents.id = content_id`;

/**
 * The database as it was at one moment: a read transaction on a connection of its own, which no later write disturbs.
 * It keeps the log from being cut back, so close it as soon as the rows are read. Content is not read through it.
 */
export class Snapshot {
  private readonly db: Database;
  private readonly queues = new Map<string, { guard: Guard; guardId?: number }>();

  constructor(
    private readonly site: Site,
    private readonly parts: readonly Part[],
  ) {
    for (const queue of site.use(Queues).all()) {
      if (!hasObject(parts, { ...queue, type: '*OUTQ' })) continue;
      const hasFiles = hasFilesOfQueue(parts, queue.library, queue.name);
      const guardId = hasFiles ? site.use(KeptGuards).keep(queue) : undefined;
      this.queues.set(formatQualified(queue), { guard: guardOf(site, queue), guardId });
    }
    this.db = Database.openForReading(site.directory);
    // The moment is that of the first read.
    this.db.script('BEGIN; SELECT count(*) FROM schema_versions');
  }

  *objects(): Generator<ObjectRecord> {
    const sql = 'SELECT type, library, name, owner, created_at AS createdAt, attributes FROM definitions';
    for (const stored of this.db.each<StoredObject>(sql)) {
      if (!hasObject(this.parts, stored)) continue;
      const rows: Record<string, Row[]> = {};
      for (const [table, belonging] of PART_TABLES) {
        const key = keyOfPart(belonging, stored);
        const found = key && this.db.all<Row>(`SELECT * FROM ${table} WHERE ${whereAll(key)}`, ...Object.values(key));
        if (found?.length) rows[table] = found;
      }
      const guard = stored.type === '*OUTQ' ? this.queues.get(formatQualified(stored))?.guard : undefined;
      yield { kind: 'object', ...stored, attributes: JSON.parse(stored.attributes), rows, guard };
    }
  }

  /** A file that is still arriving is saved only with the whole site, whose restore removes it as a restart would. */
  *spooledFiles(): Generator<{ row: StoredFile; guardId: number }> {
    const sql = 'SELECT * FROM spooled_files WHERE queue_library = ? AND queue = ? ORDER BY rank, priority, stamp, id';
    for (const [name, { guardId }] of this.queues) {
      if (guardId === undefined) continue;
      for (const row of this.db.each<StoredFile>(sql, ...name.split('/'))) {
        if (!row.is_open || hasSite(this.parts)) yield { row, guardId };
      }
    }
  }

  reading(id: number): StoredReading {
    return this.db.get<StoredReading>(`${READINGS} WHERE readings.id = ?`, id) as StoredReading;
  }

  /** Those of the reprint bin, of mail, of bundles and of the online database too. */
  heldReadings(): Iterable<StoredReading> {
    const sql = `${READINGS} WHERE holders > 0 OR readings.id IN (${holdsSql(this.db)})`;
    return hasSite(this.parts) ? this.db.each<StoredReading>(sql) : [];
  }

  *tableRows(): Generator<TableRecord> {
    const wanted = [...(hasSystem(this.parts) ? ['system'] : []), ...(hasSite(this.parts) ? ['site'] : [])];
    for (const table of tablesIn(this.db)) {
      const use = useOf(table);
      if (typeof use !== 'string' || !wanted.includes(use)) continue;
      for (const row of this.db.each<Row>(`SELECT * FROM ${table}`)) yield { table, row: this.opened(table, row) };
    }
  }

  /** A set must be readable without the site's key. */
  private opened(table: string, row: Row): TableRecord['row'] {
    for (const { column, keys, isText, place } of this.site.use(Encryption).columnsOf(table)) {
      const stored = row[column];
      if (!Buffer.isBuffer(stored)) continue;
      const bytes = keysOf(this.db).open(stored, place(...keys.map((key) => Number(row[key]))));
      if (!bytes) throw damagedRow(table);
      row[column] = isText ? bytes.toString() : bytes;
    }
    const values = Object.entries(row).map(([column, value]) => [
      column,
      Buffer.isBuffer(value) ? [value.toString('base64')] : value,
    ]);
    return Object.fromEntries(values);
  }

  close(): void {
    this.db.close();
  }
}

function damagedRow(table: string): Failure {
  return new Failure('GBR3801', `Nothing was saved: a row of ${table} is damaged.`, {
    cause: 'It cannot be decrypted, which points to a fault of the disk.',
    remedy: 'Run RCTSPORQ, and save again.',
  });
}
