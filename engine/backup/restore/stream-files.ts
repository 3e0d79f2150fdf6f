import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, lstatSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { Session } from '../../cl/session.js';
import { type Bytes, writeWhole } from '../../core/atomic-file.js';
import { Failure } from '../../core/messages.js';
import { syncToDisk } from '../../core/store/replacement.js';
import { isWithin } from '../../files/mounts.js';
import { notAuthorized, type Permissions, permits, StreamFiles } from '../../files/stream-files.js';
import { hasSpecial, SYSTEM_OWNER } from '../../security/authority.js';
import type { FileRecord } from '../records.js';
import type { OpenedBackup } from './opened-backup.js';

export async function writeSaved(hostPath: string, file: FileRecord, bytes: Bytes, mode = 0o600): Promise<void> {
  await writeWhole(hostPath, bytes, { replace: true, mode });
  utimesSync(hostPath, file.modifiedAt / 1000, file.modifiedAt / 1000);
}

/** Whether the user could read a saved file, and each folder that it was in. `folders` are by path. */
export function couldRead(session: Session, file: FileRecord, folders: ReadonlyMap<string, FileRecord>): boolean {
  if (hasSpecial(session, '*ALLOBJ')) return true;
  for (let at: FileRecord | undefined = file; at && at.path !== '/'; at = folders.get(posix.dirname(at.path))) {
    if (!at.effective || !permits(at.effective, session, false)) return false;
  }
  return true;
}

export interface Placement {
  file: FileRecord;
  /** Where it goes. */
  path: string;
}

interface Staged extends Placement {
  key: string | null;
  /** Where its bytes wait, on the file system of its place. */
  waiting: string;
}

/** Restores stream files together: all are fetched and checked aside, and only then get their names. */
export class StreamFileRestore {
  private readonly files: StreamFiles;
  private readonly staged: Staged[];

  constructor(
    private readonly session: Session,
    placements: readonly Placement[],
    private readonly folders: ReadonlyMap<string, FileRecord>,
  ) {
    this.files = session.site.use(StreamFiles);
    this.staged = placements.map(({ file, path }) => {
      const mount = this.mountOf(path);
      const folder = mount ? this.files.hostPath(mount) : join(session.site.directory, 'tmp');
      const waiting = join(folder, `.greenbar-${randomBytes(8).toString('hex')}.partial`);
      return { file, path: this.files.normalise(path), key: file.key, waiting };
    });
  }

  private mountOf(path: string): string | undefined {
    return this.files.mountPoints().find((point) => isWithin(path, point));
  }

  /** A folder that is there already stays as it is, and one that is not the user's to make comes without an owner. */
  private toMake(): Staged[] {
    const { session, files } = this;
    return this.staged.filter(
      ({ key, path }) => key !== null || !(files.exists(path) || files.isKeptFrom(session, path)),
    );
  }

  check(): void {
    const { session, files } = this;
    for (const { path, key } of this.staged) {
      const there = lstatSync(files.hostPath(path), { throwIfNoEntry: false });
      if (there && there.isDirectory() !== (key === null)) throw inTheWay(path, there.isDirectory());
    }
    for (const { file, path } of this.toMake()) {
      if (!couldRead(session, file, this.folders)) throw notAuthorized(file.path);
      files.authorize(session, path, 'write');
    }
  }

  fetch(backup: OpenedBackup): Promise<void> {
    return backup.fetch(this.staged, ({ waiting, file, path }, bytes) => {
      this.session.site.db.reserve.requireRoom(file.size);
      return writeSaved(waiting, file, bytes, this.mountOf(path) ? 0o640 : 0o600);
    });
  }

  /** A watched folder spools a file in its owner's name, so only *ALLOBJ restores one as another user's. */
  private permissionsFor({ file, path, key }: Staged): Permissions {
    const { session } = this;
    const saved = file.effective ?? { owner: SYSTEM_OWNER, publicAuthority: '*EXCLUDE' };
    if (hasSpecial(session, '*ALLOBJ') || saved.owner === session.user) return saved;
    if (key === null) return { ...saved, owner: file.permissions ? session.user : SYSTEM_OWNER };
    const isOpenToAll = this.files.permissionsOf(path)?.publicAuthority === '*RW';
    return { owner: session.user, publicAuthority: isOpenToAll ? '*RW' : '*EXCLUDE' };
  }

  /** Gives every file its name, or none. Returns how many. */
  place(): number {
    const { db } = this.session.site;
    const { files } = this;
    const made = this.toMake().map((staged) => ({ ...staged, before: files.permissionsOf(staged.path) }));
    const undo: (() => void)[] = [];
    // The owner is recorded before the name appears, so that a file is never open to an earlier owner.
    db.transaction(() => {
      for (const staged of made) files.setPermissions(staged.path, this.permissionsFor(staged));
    });
    try {
      for (const staged of made) undo.push(this.name(staged));
      for (const folder of new Set(made.map(({ path }) => dirname(files.hostPath(path))))) syncToDisk(folder);
    } catch (error) {
      for (const step of undo.reverse()) step();
      for (const { path, before } of made) {
        if (before) files.setPermissions(path, before);
        else db.run('DELETE FROM stream_files WHERE path = ?', path);
      }
      throw error;
    }
    return made.filter(({ key }) => key !== null).length;
  }

  /** Returns how to take it back. */
  private name({ path, key, waiting }: Staged): () => void {
    const host = this.files.hostPath(path);
    this.files.makeFolders(key === null ? path : posix.dirname(path));
    const isReplacing = key !== null && existsSync(host);
    if (isReplacing) linkSync(host, `${waiting}.old`);
    if (key !== null) renameSync(waiting, host);
    return () => (isReplacing ? renameSync(`${waiting}.old`, host) : rmSync(host, { recursive: true }));
  }

  discard(): void {
    for (const { waiting } of this.staged)
      for (const path of [waiting, `${waiting}.old`]) rmSync(path, { force: true });
  }
}

function inTheWay(path: string, isFolder: boolean): Failure {
  return new Failure('GBR3830', `Nothing was restored: ${path} is a ${isFolder ? 'folder' : 'file'} now.`, {
    cause: `The backup has a ${isFolder ? 'file' : 'folder'} of that name.`,
    remedy: 'Move it away, or restore under another name.',
  });
}
