import { Topic } from '../../core/events.js';
import type { Site } from '../../core/site.js';
import type { SqlValue } from '../../core/store/database.js';
import { keptColumnsOf } from '../../spool/kept/kept-columns.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { loadFile, type StoredFile } from '../../spool/spooled-file.js';
import { localIdOf, originOf } from './file-ids.js';
import type { SetLocation } from './location.js';
import type { Details, SavedFile, SavedItem, SavedObject, SetHeader } from './manifest.js';
import type { SetFacts } from './read-tasks.js';

export interface CataloguedSet extends Omit<SetHeader, 'format' | 'version'>, SetLocation {
  id: number;
  size: number;
  isEncrypted: boolean;
  files: number;
  objects: number;
}

/** Its `file.id` is the id that the file has at this site. */
export interface CataloguedFile extends SavedFile {
  /** Of its row. A file that is in several sets has several. */
  id: number;
  setId: number;
  guardId: number;
}

export interface CataloguedObject extends SavedObject {
  id: number;
  setId: number;
}

export type StoredSet = Omit<CataloguedSet, 'details' | 'isEncrypted'> & { details: string; isEncrypted: number };

export interface StoredSavedFile extends Omit<StoredFile, 'reading_id'> {
  set_id: number;
  file_id: number;
  guard_id: number;
  listed_until: number | null;
  reading: string;
  data: string;
  pdf: string | null;
  details: string;
}

type StoredObject = Omit<CataloguedObject, 'kind' | 'data' | 'details'> & { data: string | null; details: string };

export const SET_FIELDS = `id, uuid, volume, path, purpose, label, created_at AS createdAt, created_by AS createdBy,
  site_id AS siteId, site_name AS siteName, expires_at AS expiresAt, size, is_encrypted AS isEncrypted, files, objects,
  details`;

/** For saved_files and saved_objects: leaves out the rows of a set that is still being entered or removed. */
export const IN_WHOLE_SET = 'set_id NOT IN (SELECT id FROM save_sets WHERE NOT is_whole)';

const ROWS_PER_COMMIT = 200;

export function loadSet(stored: StoredSet): CataloguedSet {
  return { ...stored, isEncrypted: stored.isEncrypted === 1, details: JSON.parse(stored.details) };
}

/** What is in every save set that the site knows of. It can be rebuilt from the sets, and checks no authority. */
export class Catalog {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** `where` is SQL over save_sets. */
  sets(where = 'TRUE', ...values: SqlValue[]): CataloguedSet[] {
    const sql = `SELECT ${SET_FIELDS} FROM (SELECT * FROM save_sets WHERE is_whole) AS save_sets WHERE ${where}`;
    return this.site.db.all<StoredSet>(sql, ...values).map(loadSet);
  }

  set(id: number): CataloguedSet | undefined {
    return this.sets('id = ?', id)[0];
  }

  at({ volume, path }: SetLocation): CataloguedSet | undefined {
    return this.sets('volume = ? AND path = ?', volume, path)[0];
  }

  loadFile(stored: StoredSavedFile): CataloguedFile {
    return {
      kind: 'spooledFile',
      id: stored.id,
      setId: stored.set_id,
      guardId: stored.guard_id,
      file: loadFile({ ...stored, id: stored.file_id, reading_id: 0 }),
      guard: this.site.use(KeptGuards).get(stored.guard_id),
      reading: JSON.parse(stored.reading),
      data: JSON.parse(stored.data),
      pdf: stored.pdf === null ? undefined : JSON.parse(stored.pdf),
      listedUntil: stored.listed_until ?? undefined,
      details: JSON.parse(stored.details),
    };
  }

  /** `where` is SQL over saved_files, which has the columns of spooled_files, with the file's id in `file_id`. */
  files(where: string, ...values: SqlValue[]): CataloguedFile[] {
    const sql = `SELECT * FROM (SELECT * FROM saved_files WHERE ${IN_WHOLE_SET}) AS saved_files WHERE ${where}`;
    return this.site.db.all<StoredSavedFile>(sql, ...values).map((stored) => this.loadFile(stored));
  }

  /** `where` is SQL over saved_objects. */
  objects(where: string, ...values: SqlValue[]): CataloguedObject[] {
    const sql = `SELECT id, set_id AS setId, type, library, name, owner, data, details
      FROM (SELECT * FROM saved_objects WHERE ${IN_WHOLE_SET}) AS saved_objects WHERE ${where}`;
    return this.site.db.all<StoredObject>(sql, ...values).map(({ data, details, ...object }) => ({
      ...object,
      kind: 'object',
      data: data === null ? undefined : JSON.parse(data),
      details: JSON.parse(details),
    }));
  }

  /**
   * Enters a set from `OpenedSet.parts`, in short commits, and returns its id. No one sees it until `publish`.
   * Its files keep the guard that `guardIds` has for their id, and otherwise the one in the manifest.
   */
  async enter(parts: AsyncIterable<SetFacts | SavedItem[]>, guardIds?: Map<number, number>): Promise<number> {
    const { db } = this.site;
    let [id, siteId] = [0, ''];
    try {
      for await (const part of parts) {
        if (!Array.isArray(part)) {
          [id, siteId] = [await db.commit(() => this.insertSet(part)), part.header.siteId];
          continue;
        }
        for (let start = 0; start < part.length; start += ROWS_PER_COMMIT) {
          await db.commit(() => {
            for (const item of part.slice(start, start + ROWS_PER_COMMIT)) {
              if (item.kind === 'object') this.insertObject(id, item);
              else this.insertFile(id, siteId, item, guardIds?.get(item.file.id));
            }
          });
        }
      }
      return id;
    } catch (error) {
      await this.forget(id);
      throw error;
    }
  }

  /** Shows an entered set, or moves one. Whatever the catalog had at that location is forgotten. */
  async publish(id: number, location: SetLocation): Promise<CataloguedSet> {
    const { db } = this.site;
    const replaced = this.at(location)?.id;
    db.transaction(() => {
      db.run('UPDATE save_sets SET is_whole = 0 WHERE id = ?', replaced ?? null);
      db.run(
        'UPDATE save_sets SET is_whole = 1, volume = ?, path = ? WHERE id = ?',
        location.volume,
        location.path,
        id,
      );
    });
    this.changed.announce();
    if (replaced !== undefined && replaced !== id) await this.forget(replaced);
    return this.set(id) as CataloguedSet;
  }

  /** The set itself keeps what it was written with, and a rebuild brings that back. */
  change(id: number, changes: { expiresAt?: number | null; details?: Details }): void {
    const { db } = this.site;
    db.transaction(() => {
      const { expiresAt, details } = { ...this.set(id), ...changes };
      db.run(
        'UPDATE save_sets SET expires_at = ?, details = ? WHERE id = ?',
        expiresAt ?? null,
        JSON.stringify(details ?? {}),
        id,
      );
      db.afterCommit(() => this.changed.announce());
    });
  }

  /** Takes a set out of the catalog, and leaves it on its volume. */
  async forget(id: number): Promise<void> {
    const { db } = this.site;
    db.run('UPDATE save_sets SET is_whole = 0 WHERE id = ?', id);
    this.changed.announce();
    for (const table of ['saved_files', 'saved_objects']) {
      const sql = `DELETE FROM ${table} WHERE id IN (SELECT id FROM ${table} WHERE set_id = ? LIMIT ${ROWS_PER_COMMIT})`;
      while ((await db.commit(() => db.run(sql, id))) > 0);
    }
    db.run('DELETE FROM save_sets WHERE id = ?', id);
  }

  /** Drops what a crash left half entered or half forgotten. */
  recover(): void {
    this.site.db.run('DELETE FROM save_sets WHERE NOT is_whole');
  }

  private insertSet({ header, size, isEncrypted }: SetFacts): number {
    const { uuid, purpose, label } = header;
    return this.site.db.insert('save_sets', {
      ...{ uuid, purpose, label, size, volume: '', path: '', files: 0, objects: 0, is_whole: 0 },
      created_at: header.createdAt,
      created_by: header.createdBy,
      site_id: header.siteId,
      site_name: header.siteName,
      expires_at: header.expiresAt ?? null,
      is_encrypted: Number(isEncrypted),
      details: JSON.stringify(header.details),
    });
  }

  private insertFile(setId: number, siteId: string, item: SavedFile, guardId?: number): void {
    const { site } = this;
    const { file } = item;
    site.db.insert('saved_files', {
      ...keptColumnsOf(file, guardId ?? site.use(KeptGuards).adopt(file.queue, item.guard)),
      set_id: setId,
      file_id: localIdOf(site, siteId, file),
      origin: originOf(siteId, file),
      listed_until: item.listedUntil ?? null,
      reading: JSON.stringify(item.reading),
      data: JSON.stringify(item.data),
      pdf: item.pdf ? JSON.stringify(item.pdf) : null,
      details: JSON.stringify(item.details),
    });
    site.db.run('UPDATE save_sets SET files = files + 1 WHERE id = ?', setId);
  }

  private insertObject(setId: number, { type, library, name, owner, data, details }: SavedObject): void {
    const { db } = this.site;
    const json = { data: data ? JSON.stringify(data) : null, details: JSON.stringify(details) };
    db.insert('saved_objects', { set_id: setId, type, library, name, owner, ...json });
    db.run('UPDATE save_sets SET objects = objects + 1 WHERE id = ?', setId);
  }
}
