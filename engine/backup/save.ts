import { randomUUID } from 'node:crypto';
import { Catalog, type CataloguedSet, IN_WHOLE_SET } from '../archive/sets/catalog.js';
import {
  authorizeLocation,
  describeLocation,
  normalised,
  type SetLocation,
  STREAM_FILES,
} from '../archive/sets/location.js';
import type { Details } from '../archive/sets/manifest.js';
import type { NewItem } from '../archive/sets/new-items.js';
import { SaveSets } from '../archive/sets/save-sets.js';
import type { Session } from '../cl/session.js';
import { encryptionState } from '../core/encryption/state.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { siteIdOf } from '../core/site-id.js';
import { storedVersions } from '../core/store/migrations.js';
import { Settings } from '../core/store/settings.js';
import { requireSpecial } from '../security/authority.js';
import { BACKUP, BACKUP_FORMAT, type BackupDetails, backupOf, type Link, type Member } from './details.js';
import { isEncryptedAt, openWithKnownPassword, rememberPassword } from './passwords.js';
import type { Part } from './scope.js';
import { SnapshotItems } from './snapshot/items.js';
import { withScratchFolder } from './snapshot/scratch.js';

/** Any one of these lets a user save anything, and restore what they could have created. */
export const MAY_SAVE = ['*SAVSYS', '*ALLOBJ'] as const;
export const LINEAGE = 'backup.lineage';

export interface Progress {
  signal?: AbortSignal;
  progress?(text: string): void;
}

export interface SaveRequest extends Progress {
  location: SetLocation;
  parts: Part[];
  /**
   * Makes it an incremental, which holds only the bytes that this set and its own bases lack. If the base is from
   * before the site was restored, or from another site, the save is a full one: see `backupOf(set).chain`.
   */
  base?: CataloguedSet;
  /** In place of the volume's SETPWD. Only an encrypted save holds secrets.key and the SSH host key. */
  password?: string;
  /** Keeps the password sealed in the catalog, so that a restore at this site need not be given it. */
  remembersPassword?: boolean;
  replace?: boolean;
  label?: string;
  /** The command that asked for it, without secrets. */
  command?: string;
  expiresAt?: number | null;
  /** The caller's own. The key `backup` is taken. */
  details?: Details;
  /** For PKZIP: the saves that `parts` consists of, and those of the set at `location`, which are to stay in it. */
  members?: { added: Omit<Member, 'contents' | 'savedAt'>[]; kept: Member[] };
  /** Items to add after all the others. */
  moreItems?(items: readonly NewItem[]): NewItem[];
}

function lineageOf(site: Site): string {
  const settings = site.use(Settings);
  if (settings.get(LINEAGE) === undefined) settings.set(LINEAGE, randomUUID());
  return settings.get<string>(LINEAGE) as string;
}

function brokenChain(base: CataloguedSet, cause: string): Failure {
  return new Failure('GBR3802', `Nothing was saved: ${describeLocation(base)} cannot be the base of an incremental.`, {
    cause,
    remedy: 'Take a full save, or save to another place.',
  });
}

/** The sets that the new one will need, the full save first. */
async function chainFor(site: Site, request: SaveRequest, location: SetLocation): Promise<CataloguedSet[]> {
  const { base } = request;
  const details = base && backupOf(base);
  if (!base || details?.lineage !== lineageOf(site)) return [];
  const earlier = details.chain.map((link) => {
    const [set] = site.use(Catalog).sets('uuid = ?', link.uuid);
    if (!set) throw brokenChain(base, `It needs ${describeLocation(link)}, which has been deleted or replaced.`);
    return set;
  });
  const chain = [...earlier, base];
  if (chain.some((set) => describeLocation(set) === describeLocation(location))) {
    throw brokenChain(base, 'The incremental would replace a set that it needs.');
  }
  // Better to learn now than at the restore that the base has gone, or has another password.
  const { header } = await openWithKnownPassword(site, base, request).facts();
  if (header.uuid !== base.uuid) throw brokenChain(base, 'Another set has taken its place.');
  return chain;
}

async function savedIn({ db }: Site, chain: readonly CataloguedSet[]): Promise<Set<string>> {
  const saved = new Set<string>();
  for (const { id } of chain) {
    for (const [table, file] of Object.entries({ saved_files: 'file_id', saved_objects: 'NULL' })) {
      const sql = `SELECT id, details ->> 'key' AS key, ${file} AS file FROM ${table}
        WHERE set_id = ? AND id > ? AND ${IN_WHOLE_SET} ORDER BY id LIMIT 1000`;
      for (let last: number | undefined = 0; last !== undefined; await new Promise(setImmediate)) {
        const rows: { id: number; key: string; file: number | null }[] = db.all(sql, id, last);
        for (const row of rows) saved.add(row.key).add(`file ${row.file}`);
        last = rows.at(-1)?.id;
      }
    }
  }
  return saved;
}

function authorizeTarget(session: Session, location: SetLocation, replaces: boolean): void {
  const there = session.site.use(Catalog).at(location);
  if (replaces && there && there.purpose !== BACKUP) {
    throw new Failure('GBR3803', `${describeLocation(location)} is not a backup, and is not replaced.`, {
      cause: 'It is an archive or a save of an output queue, and may be the only copy of its files.',
      remedy: 'Save under another name.',
    });
  }
  // A set belongs to QSYS, so that saving is no way to read. Whoever made it may still save over it.
  if (location.volume === STREAM_FILES && there?.createdBy === session.user) return;
  authorizeLocation(session, location, 'write');
}

async function* withMore(items: AsyncIterable<NewItem>, more: SaveRequest['moreItems']): AsyncGenerator<NewItem> {
  if (!more) return yield* items;
  const passed: NewItem[] = [];
  for await (const item of items) {
    passed.push(item);
    yield item;
  }
  yield* more(passed);
}

/** Saves a consistent snapshot while the site runs. When it resolves, the set has been read back and catalogued. */
export async function save(session: Session, request: SaveRequest): Promise<CataloguedSet> {
  const { site } = session;
  const { parts, password, signal, members } = request;
  const location = normalised(site, request.location);
  requireSpecial(session, 'save', ...MAY_SAVE);
  authorizeTarget(session, location, request.replace === true);
  // The snapshot must hold the id that the header is about to get.
  siteIdOf(site);

  const chain = await chainFor(site, request, location);
  const kept = members?.kept ?? [];
  const contents = String(kept.length + 1);
  const added = members?.added ?? [{ name: request.label ?? '', command: request.command ?? '', job: '', parts }];
  const backup: BackupDetails = {
    format: BACKUP_FORMAT,
    members: [...kept, ...added.map((member) => ({ ...member, contents, savedAt: site.clock.now() }))],
    chain: chain.map(({ uuid, volume, path }): Link => ({ uuid, volume, path })),
    location,
    lineage: lineageOf(site),
    schemas: Object.fromEntries(storedVersions(site.db)),
    wasEncryptedAtRest: encryptionState(site.db).keyId !== null,
  };
  const plan = { parts, contents, signal, lineage: backup.lineage, saved: await savedIn(site, chain) };
  const set = await withScratchFolder(site, (scratch) => {
    const snapshot = new SnapshotItems(site, {
      ...plan,
      scratch,
      isEncrypted: isEncryptedAt(site, location, password),
    });
    return site.use(SaveSets).write({
      ...{ location, password, signal, purpose: BACKUP, by: session.user },
      label: request.label,
      replace: request.replace,
      expiresAt: request.expiresAt,
      progress: request.progress,
      details: { ...request.details, backup },
      keepsOldItems: kept.length > 0,
      items: withMore(snapshot.items(), request.moreItems),
    });
  });
  return password && request.remembersPassword ? rememberPassword(site, set, password) : set;
}
