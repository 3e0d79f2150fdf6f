import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Catalog } from '../../archive/sets/catalog.js';
import { type SetLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { damagedSet } from '../../archive/sets/manifest.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { keysOf } from '../../core/encryption/keyring.js';
import { changeState, encryptionState } from '../../core/encryption/state.js';
import { information } from '../../core/messages.js';
import { Site } from '../../core/site.js';
import { Database } from '../../core/store/database.js';
import { migrate, Schemas } from '../../core/store/migrations.js';
import { syncToDisk } from '../../core/store/replacement.js';
import { Settings } from '../../core/store/settings.js';
import { StreamFiles } from '../../files/stream-files.js';
import { volumes } from '../../files/volumes/definition.js';
import { Audit } from '../../security/audit/audit.js';
import { originOf } from '../../security/audit/commands-wrapper.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { BACKUP } from '../details.js';
import {
  AREAS,
  type FileRecord,
  KEY_FILES,
  type ObjectRecord,
  type ReadingRecord,
  type Row,
  type TableRecord,
} from '../records.js';
import { LINEAGE } from '../save.js';
import { tablesIn, useOf } from '../tables.js';
import { restoreReadings } from './new-readings.js';
import type { OpenedBackup } from './opened-backup.js';
import { RowWriter } from './rows.js';
import { lostSecrets } from './secrets.js';
import type { SiteRestored, SiteRestoreRequest } from './site-request.js';
import { writeSaved } from './stream-files.js';

/** Builds a data directory from a backup of a whole site. */
export class NewSite {
  private readonly old: Site;
  private readonly site: Site;
  private readonly rows: RowWriter;
  private readonly files: FileRecord[] = [];
  private readonly readings: ReadingRecord[] = [];
  private readonly result: SiteRestored;

  constructor(
    private readonly session: Session,
    private readonly backup: OpenedBackup,
    folder: string,
    private readonly request: SiteRestoreRequest,
  ) {
    this.old = session.site;
    this.site = new Site(folder, Database.open(folder), this.old.clock);
    this.rows = new RowWriter(this.site.db);
    const counts = { objects: 0, spooledFiles: 0, streamFiles: 0 };
    this.result = { header: backup.header, sets: backup.sets.length, ...counts, warnings: [] };
  }

  async build(): Promise<SiteRestored> {
    const { site, backup, request } = this;
    try {
      // Nothing counts until all of it has been synced, and rows come in no order that their references would allow.
      site.db.script('PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
      await this.loadRows();
      await this.loadFiles();
      this.result.warnings.push(...(await restoreReadings(site, backup, this.readings, request)));
      site.db.run('DELETE FROM index_places WHERE reading_id NOT IN (SELECT id FROM readings)');
      site.db.run('INSERT OR IGNORE INTO index_work (reading_id) SELECT id FROM readings');
      site.db.script('PRAGMA foreign_keys = ON');
      await this.finish();
    } finally {
      await site.stop();
      site.db.close();
    }
    for (const name of ['', ...readdirSync(site.directory, { recursive: true, encoding: 'utf8' })]) {
      if (existsSync(join(site.directory, name))) syncToDisk(join(site.directory, name));
    }
    return this.result;
  }

  /** The tables are made as the saving release had them, and then migrated as its data directory would be. */
  private async loadRows(): Promise<void> {
    const { db } = this.site;
    const saved = this.backup.details.schemas;
    const schemas = this.old.use(Schemas).all.filter(({ name }) => name in saved);
    const asSaved = schemas.map(({ name, migrations }) => ({ name, migrations: migrations.slice(0, saved[name]) }));
    migrate(db, asSaved, () => {});
    await this.encryptAsBefore();

    // What triggers would count is in the rows already.
    const triggers = db.all<{ name: string; sql: string }>(
      "SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'",
    );
    db.script('BEGIN');
    for (const { name } of triggers) db.script(`DROP TRIGGER ${name}`);
    // A migration may have put a first row in.
    for (const table of tablesIn(db)) if (useOf(table) === 'site') db.script(`DELETE FROM ${table}`);
    await this.loadContents();
    for await (const record of this.backup.tableRows()) this.insertRow(record);
    for (const { sql } of triggers) db.script(sql);
    db.script('COMMIT');
    migrate(db, schemas, () => {});
  }

  /** A set holds no content key. The restored site gets a new one before anything is written to it. */
  private async encryptAsBefore(): Promise<void> {
    const { keyId, keyFile } = encryptionState(this.old.db);
    if (keyId === null && !this.backup.details.wasEncryptedAtRest) return;
    await this.site.use(Encryption).change({ isOn: true, keyFile: isAbsolute(keyFile) ? keyFile : undefined });
    changeState(this.site.db, { phase: 'done', needsScrub: false });
    const remedy = 'Keep a copy of the key file. CHGDSKENC moves it elsewhere.';
    this.result.warnings.push(information('GBR3824', 'The restored site is encrypted under a new key.', { remedy }));
  }

  private async loadContents(): Promise<void> {
    for await (const record of this.backup.contents()) {
      if (record.kind === 'file') this.files.push(record);
      else if (record.kind === 'reading') this.readings.push(record);
      else if (record.kind === 'object') this.insertObject(record);
      else {
        this.rows.insert('spooled_files', { ...record.row });
        this.result.spooledFiles += 1 - record.row.is_open;
      }
    }
  }

  private insertObject({ type, library, name, owner, createdAt, attributes, rows }: ObjectRecord): void {
    const stored = { created_at: createdAt, attributes: JSON.stringify(attributes) };
    this.rows.insert('definitions', { type, library, name, owner, ...stored });
    for (const [table, parts] of Object.entries(rows)) for (const row of parts) this.rows.insert(table, row);
    this.result.objects++;
  }

  private insertRow({ table, row: saved }: TableRecord): void {
    const { db } = this.site;
    const row: Row = {};
    for (const [column, value] of Object.entries(saved)) {
      row[column] = Array.isArray(value) ? Buffer.from(value[0], 'base64') : value;
    }
    if (table === 'sqlite_sequence') return this.keepIdsBelow(String(row.name), Number(row.seq));
    for (const { column, keys, place } of this.old.use(Encryption).columnsOf(table)) {
      const [value, where] = [row[column], place(...keys.map((key) => Number(row[key])))];
      if (typeof value === 'string') row[column] = keysOf(db).sealText(value, where);
      else if (Buffer.isBuffer(value)) row[column] = keysOf(db).seal(value, where);
    }
    this.rows.insert(table, row);
  }

  /** Neither the ids of what was deleted before the save, nor those that this site has given since, come again. */
  private keepIdsBelow(table: string, saved: number): void {
    const { db } = this.site;
    const sql = 'SELECT seq FROM sqlite_sequence WHERE name = ?';
    const last = Math.max(saved, db.value<number>(sql, table) ?? 0, this.old.db.value<number>(sql, table) ?? 0);
    db.run('DELETE FROM sqlite_sequence WHERE name = ?', table);
    db.run('INSERT INTO sqlite_sequence VALUES (?, ?)', table, last);
  }

  private hostPathOf({ area, path }: FileRecord): string {
    const { directory } = this.site;
    if (area === 'keys' ? !KEY_FILES.includes(path) : !Object.hasOwn(AREAS, area)) {
      throw damagedSet(this.backup.name, `${path} is no part of a site`);
    }
    return join(directory, area === 'keys' ? '' : area, this.site.use(StreamFiles).normalise(path));
  }

  private async loadFiles(): Promise<void> {
    const { site, old, files } = this;
    for (const folder of ['ifs', 'afp-resources']) mkdirSync(join(site.directory, folder), { mode: 0o700 });
    for (const file of files) {
      if (file.key === null) mkdirSync(this.hostPathOf(file), { recursive: true, mode: 0o700 });
      else if (file.area === 'ifs') this.result.streamFiles++;
      if (file.permissions) site.use(StreamFiles).setPermissions(file.path, file.permissions);
    }
    await this.backup.fetch(files, async (file, bytes) => {
      this.request.progress?.(`Restoring ${file.path}`);
      site.db.reserve.requireRoom(file.size);
      await writeSaved(this.hostPathOf(file), file, bytes);
    });
    // An unencrypted set has no keys. The ones here may be the right ones, put back by hand.
    for (const key of KEY_FILES) {
      const [from, to] = [join(old.directory, key), join(site.directory, key)];
      if (existsSync(from) && !existsSync(to)) copyFileSync(from, to);
    }
  }

  private async finish(): Promise<void> {
    const { site, session, backup, request } = this;
    site.use(Settings).remove(LINEAGE);
    await this.keepBackups();
    if (request.holdsQueues) {
      site.db.run(
        'UPDATE queue_states SET held_by = ?, held_at = ? WHERE held_by IS NULL',
        session.user,
        site.clock.now(),
      );
    }
    const detail = `the whole site, from ${backup.name}`;
    site.use(Audit).record({ by: session.user, action: 'restored', detail, origin: originOf(session) });
    this.result.warnings.push(...lostSecrets(site));
    await request.adjust?.(site);
  }

  /** No backup lists itself, or holds the others that are stream files. */
  private async keepBackups(): Promise<void> {
    const { site, old, backup } = this;
    const catalog = site.use(Catalog);
    const { volume } = backup.location;
    const isKnown = volume === STREAM_FILES || site.use(Definitions).find(volumes, volume);
    const id = await catalog.enter(backup.set.parts());
    await catalog.publish(id, isKnown ? backup.location : backup.details.location);

    const ofBackups = ['purpose = ? AND volume = ?', BACKUP, STREAM_FILES] as const;
    for (const place of [...backup.places, ...old.use(Catalog).sets(...ofBackups), ...catalog.sets(...ofBackups)]) {
      this.carryOver(place);
    }
    site.use(StreamFiles).loadMounts();
    for (const set of catalog.sets(...ofBackups)) {
      if (!site.use(StreamFiles).exists(set.path)) await catalog.forget(set.id);
    }
  }

  private carryOver({ volume, path }: SetLocation): void {
    if (volume !== STREAM_FILES) return;
    const name = this.old.use(StreamFiles).normalise(path);
    const [from, to] = [join(this.old.directory, 'ifs', name), join(this.site.directory, 'ifs', name)];
    if (!existsSync(from) || existsSync(to)) return;
    mkdirSync(dirname(to), { recursive: true, mode: 0o700 });
    linkSync(from, to);
    const permissions = this.old.use(StreamFiles).permissionsOf(name);
    this.site
      .use(StreamFiles)
      .setPermissions(name, permissions ?? { owner: SYSTEM_OWNER, publicAuthority: '*EXCLUDE' });
  }
}
