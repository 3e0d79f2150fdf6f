import { randomBytes } from 'node:crypto';
import {
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  unlinkSync,
} from 'node:fs';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { type Bytes, writeWhole } from '../core/atomic-file.js';
import { Topic } from '../core/events.js';
import { codeOf, isDiskFull, reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';
import { hasSpecial, identityOf, SYSTEM_OWNER } from '../security/authority.js';
import { KeptFolders, keptFolderRefusal } from './kept-folders.js';
import { isWithin, type Mount, mountPointOf, mounts } from './mounts.js';

export const streamFilesSchema: Schema = {
  name: 'stream_files',
  migrations: [
    `CREATE TABLE stream_files (
      path TEXT PRIMARY KEY,
      owner TEXT NOT NULL,
      public_authority TEXT NOT NULL,
      group_name TEXT,
      group_authority TEXT
    ) STRICT, WITHOUT ROWID`,
  ],
};

const BYTES_BETWEEN_CHECKS = 256 * 1024;

export interface Permissions {
  owner: string;
  /** What everyone else may do. */
  publicAuthority: '*EXCLUDE' | '*R' | '*RW';
  /** A group profile whose members may do more. Any change of the file's authority or owner ends that. */
  group?: { name: string; authority: '*R' | '*RW' };
}

/** Whether permissions let a user who has no special authority read, or write. */
export function permits(
  { owner, publicAuthority, group }: Permissions,
  session: Session,
  needsWrite: boolean,
): boolean {
  const suffices = (authority: string): boolean => authority === '*RW' || (authority === '*R' && !needsWrite);
  if (owner === session.user || suffices(publicAuthority)) return true;
  return group !== undefined && suffices(group.authority) && identityOf(session).groups.includes(group.name);
}

export interface StreamFileOptions {
  owner: string;
  publicAuthority?: Permissions['publicAuthority'];
  group?: Permissions['group'];
  replace: boolean;
}

function badPath(path: string, cause: string): Failure {
  return new Failure('CPFA0A2', `Path ${path} cannot be used.`, {
    cause,
    remedy: "Give a path such as '/reports/june.pdf'.",
  });
}

export function alreadyExists(path: string): Failure {
  return new Failure('CPFA0A0', `Stream file ${path} already exists.`, {
    cause: 'A file is replaced only when that is asked for.',
    remedy: 'Choose another name, or give STMFOPT(*REPLACE).',
  });
}

export function notAuthorized(path: string): Failure {
  return new Failure('CPFA09C', `Not authorized to stream file ${path}.`, {
    cause: 'It, or a folder that it is in, belongs to another user.',
    remedy: 'Use a file of your own, or ask the owner to allow it with CHGAUT.',
  });
}

/** The files under `ifs/` in the data directory, which is the root of every path in CL. */
export class StreamFiles {
  readonly changed = new Topic();
  private mounted: Mount[] = [];
  /** Their owners are recorded, and their names are about to appear. */
  private readonly beingNamed = new Set<string>();
  private readonly root: string;
  /** Files are built outside the root, so that no one ever sees half of one. */
  private readonly scratch: string;

  constructor(private readonly site: Site) {
    this.root = join(site.directory, 'ifs');
    this.scratch = join(site.directory, 'tmp');
  }

  /** Makes the folders, and clears what a crash left half written. */
  async recover(): Promise<void> {
    const wasWriting = existsSync(this.scratch) && readdirSync(this.scratch).length > 0;
    rmSync(this.scratch, { recursive: true, force: true });
    for (const folder of [this.root, this.scratch]) mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.loadMounts();
    // An owner is recorded before the name appears, and the crash may have come between the two.
    if (wasWriting) for await (const path of this.lostPaths()) this.forget(path);
  }

  loadMounts(): void {
    this.mounted = this.site.use(Definitions).list(mounts);
    // An empty folder stands in for each, so that it shows in the list of its parent.
    for (const point of this.mountPoints()) {
      try {
        mkdirSync(join(this.root, point), { recursive: true, mode: 0o700 });
      } catch {
        // A file is in the way. The mount hides it, and works all the same.
      }
    }
    this.changed.announce();
  }

  mountPoints(): string[] {
    return this.mounted.map(mountPointOf);
  }

  private mountOf(name: string): Mount | undefined {
    return this.mounted.find((mount) => isWithin(name, mountPointOf(mount)));
  }

  normalise(path: string): string {
    if (/\p{Cc}/u.test(path)) throw badPath(path, 'It holds a control character.');
    if (path.split('/').includes('..')) throw badPath(path, 'A path may not hold "..".');
    if (/(^|\/)\.greenbar-/.test(path)) throw badPath(path, 'Names that start with .greenbar- are reserved.');
    return posix.resolve('/', path);
  }

  /** Where a path is on this machine. No link is followed, so no path leaves the root or its mounted folder. */
  hostPath(path: string): string {
    const name = this.normalise(path);
    const mount = this.mountOf(name);
    let host = mount?.attributes.HOSTPATH ?? this.root;
    const below = mount ? name.slice(mountPointOf(mount).length) : name;
    for (const part of below.split('/').filter(Boolean)) {
      host = join(host, part);
      if (isLink(host)) throw badPath(path, 'It leads through a symbolic link.');
    }
    return host;
  }

  exists(path: string): boolean {
    return existsSync(this.hostPath(path));
  }

  /** Nothing for a file that was put there from outside Greenbar. */
  permissionsOf(path: string): Permissions | undefined {
    const sql = `SELECT owner, public_authority AS publicAuthority, group_name AS name, group_authority AS authority
      FROM stream_files WHERE path = ?`;
    const stored = this.site.db.get<Permissions & Partial<Permissions['group']>>(sql, this.normalise(path));
    if (!stored) return undefined;
    const { name, authority, ...permissions } = stored;
    return name && authority ? { ...permissions, group: { name, authority } } : permissions;
  }

  /**
   * What has no owner follows its mount. Elsewhere such a file is closed to all, and such a folder is shared, unless it
   * is a user's home.
   */
  effectivePermissions(name: string, isFolder: boolean): Permissions {
    const mount = this.mountOf(name);
    const recorded = mount && mountPointOf(mount) === name ? undefined : this.permissionsOf(name);
    const homeOf = isFolder && !mount ? /^\/home\/([^/]+)$/.exec(name)?.[1] : undefined;
    if (homeOf) return recorded ?? { owner: homeOf, publicAuthority: '*EXCLUDE' };
    const publicAuthority = mount?.attributes.DTAAUT ?? (isFolder ? '*RW' : '*EXCLUDE');
    return recorded ?? { owner: SYSTEM_OWNER, publicAuthority };
  }

  setPermissions(name: string, { owner, publicAuthority, group }: Permissions): void {
    const { db } = this.site;
    db.run(
      'REPLACE INTO stream_files VALUES (?, ?, ?, ?, ?)',
      name,
      owner,
      publicAuthority,
      group?.name ?? null,
      group?.authority ?? null,
    );
    db.afterCommit(() => this.changed.announce());
  }

  /** Throws unless the user may read, or write, at that path. A new file is a write to the folder that gets it. */
  authorize(session: Session, path: string, use: 'read' | 'write'): void {
    const name = this.normalise(path);
    if (hasSpecial(session, '*ALLOBJ')) return;
    let needsWrite = use === 'write';
    if (needsWrite && this.isKeptFrom(session, name)) throw keptFolderRefusal(name);
    for (let place = name, isTop = false; !isTop; place = posix.dirname(place)) {
      isTop = place === '/';
      if (!this.exists(place) && !this.mountPoints().includes(place)) continue;
      const isFolder = place !== name || lstatSync(this.hostPath(place), { throwIfNoEntry: false })?.isDirectory();
      if (!permits(this.effectivePermissions(place, isFolder === true), session, needsWrite)) throw notAuthorized(path);
      needsWrite = false;
    }
  }

  /** Whether the name is free, and yet not this user's to take. */
  isKeptFrom(session: Session, name: string): boolean {
    if (hasSpecial(session, '*ALLOBJ') || this.exists(name)) return false;
    return this.site.use(KeptFolders).isKeptFrom(session.user, name);
  }

  /** Makes a folder, and those above it. A mounted folder that has gone is not made again. */
  makeFolders(path: string): void {
    const mount = this.mountOf(this.normalise(path));
    if (mount && !existsSync(mount.attributes.HOSTPATH))
      throw badPath(path, `The mounted folder ${mount.name} is gone.`);
    mkdirSync(this.hostPath(path), { recursive: true, mode: mount ? 0o770 : 0o700 });
    this.changed.announce();
  }

  /** Call `authorize` first. */
  async *read(path: string): AsyncGenerator<Buffer> {
    const file = await open(this.hostPath(path), constants.O_RDONLY | constants.O_NOFOLLOW);
    yield* file.createReadStream();
  }

  /** An empty file to work in. It has no name, and so cannot outlive a crash. */
  async scratchFile(): Promise<FileHandle> {
    const path = join(this.scratch, randomBytes(8).toString('hex'));
    const file = await open(path, 'wx+', 0o600);
    await rm(path);
    return file;
  }

  /** Writes a file whole or not at all, making its folders, and returns its size. Call `authorize` first. */
  async write(
    path: string,
    bytes: Bytes,
    { owner, publicAuthority = '*EXCLUDE', group, replace }: StreamFileOptions,
  ): Promise<number> {
    const name = this.normalise(path);
    const host = this.hostPath(name);
    const refuseToReplace = (): void => {
      if (!existsSync(host)) return;
      // Its owner would be recorded over the folder's, before the write failed.
      if (lstatSync(host).isDirectory()) throw badPath(path, 'It is a folder.');
      if (!replace) throw alreadyExists(name);
    };
    refuseToReplace();
    this.site.db.reserve.requireRoom();
    // The owner is recorded before the name appears, so that the file is never open to an earlier owner.
    const beforeNaming = (): void => {
      refuseToReplace();
      this.makeFolders(posix.dirname(name));
      this.setPermissions(name, { owner, publicAuthority, group });
      this.beingNamed.add(name);
    };
    // A mounted folder is on another file system, and is there to be read by the programs of its group.
    const mount = this.mountOf(name);
    const place = mount ? { mode: 0o640, scratch: mount.attributes.HOSTPATH } : { mode: 0o600, scratch: this.scratch };
    try {
      const size = await writeWhole(host, mount ? bytes : this.withinReserve(bytes), {
        replace,
        beforeNaming,
        ...place,
      });
      this.changed.announce();
      return size;
    } catch (error) {
      if (!codeOf(error) || isDiskFull(error) || codeOf(error) === 'ABORT_ERR') throw error;
      throw badPath(name, `It cannot be written: ${reasonOf(error)}.`);
    } finally {
      this.beingNamed.delete(name);
    }
  }

  /** A long export must stop short of the room that operators need, as intake does. */
  private async *withinReserve(bytes: Bytes): AsyncGenerator<Uint8Array> {
    let unchecked = 0;
    for await (const piece of bytes) {
      unchecked += piece.length;
      if (unchecked >= BYTES_BETWEEN_CHECKS) {
        this.site.db.reserve.requireRoom(piece.length);
        unchecked = 0;
      }
      yield piece;
    }
  }

  /** The paths that have a record and no file. Other programs may take files out of a mounted folder. */
  async *lostPaths(signal?: AbortSignal): AsyncGenerator<string> {
    const sql = 'SELECT path FROM stream_files WHERE path > ? ORDER BY path LIMIT 200';
    for (let last: string | undefined = ''; last !== undefined; await new Promise(setImmediate)) {
      signal?.throwIfAborted();
      const batch: { path: string }[] = this.site.db.all(sql, last);
      for (const { path } of batch) {
        const isExpected = !this.mountOf(path) && !this.beingNamed.has(path);
        if (isExpected && !existsSync(join(this.root, path)) && this.permissionsOf(path)) yield path;
      }
      last = batch.at(-1)?.path;
    }
  }

  forget(name: string): void {
    this.site.db.run('DELETE FROM stream_files WHERE path = ?', name);
  }

  /** Removes a file, or a folder that is empty. Call `authorize` first. */
  remove(path: string): void {
    const name = this.normalise(path);
    const host = this.hostPath(name);
    try {
      if (lstatSync(host).isDirectory()) rmdirSync(host);
      else unlinkSync(host);
    } catch (error) {
      throw new Failure(
        'CPFA0AC',
        `${name} not removed: ${codeOf(error) === 'ENOTEMPTY' ? 'it is not empty' : reasonOf(error)}.`,
        {
          cause: 'A folder must be empty, also of files that you cannot see, and Greenbar must be able to write there.',
          remedy: 'Remove what is in it first.',
        },
      );
    }
    this.forget(name);
    this.changed.announce();
  }

  /** `permissions` are what it has now. They are in place under the new name before that appears. */
  rename(from: string, to: string, permissions: Permissions): void {
    const { db } = this.site;
    if (isWithin(to, from)) throw badPath(to, 'A folder cannot be moved into itself.');
    if (this.mountOf(from) !== this.mountOf(to)) throw badPath(to, 'It is on another mounted folder.');
    const below = "substr(path, 1, length(?) + 1) = ? || '/'";
    const forget = (name: string): void =>
      void db.run(`DELETE FROM stream_files WHERE path = ? OR ${below}`, name, name, name);
    db.transaction(() => {
      forget(to);
      const copy = `INSERT INTO stream_files SELECT ? || substr(path, length(?) + 1), owner, public_authority,
        group_name, group_authority FROM stream_files WHERE ${below}`;
      db.run(copy, to, from, from, from);
      this.setPermissions(to, permissions);
    });
    renameSync(this.hostPath(from), this.hostPath(to));
    forget(from);
    this.changed.announce();
  }
}

function isLink(host: string): boolean {
  try {
    return lstatSync(host).isSymbolicLink();
  } catch {
    return false;
  }
}
