import { existsSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { Session } from '../cl/session.js';
import { type Bytes, writeWhole } from '../core/atomic-file.js';
import { codeOf, isDiskFull, reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';
import { hasSpecial } from '../security/authority.js';

export const streamFilesSchema: Schema = {
  name: 'stream_files',
  migrations: [
    `CREATE TABLE stream_files (
      path TEXT PRIMARY KEY,
      owner TEXT NOT NULL,
      public_authority TEXT NOT NULL
    ) STRICT, WITHOUT ROWID`,
  ],
};

export interface Permissions {
  owner: string;
  /** What everyone else may do. */
  publicAuthority: '*EXCLUDE' | '*R' | '*RW';
}

export interface StreamFileOptions {
  owner: string;
  publicAuthority?: Permissions['publicAuthority'];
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

/** The files under `ifs/` in the data directory, which is the root of every path in CL. */
export class StreamFiles {
  private readonly root: string;
  /** Files are built outside the root, so that no one ever sees half of one. */
  private readonly scratch: string;

  constructor(private readonly site: Site) {
    this.root = join(site.directory, 'ifs');
    this.scratch = join(site.directory, 'tmp');
  }

  /** Makes the folders, and clears what a crash left half written. */
  recover(): void {
    rmSync(this.scratch, { recursive: true, force: true });
    for (const folder of [this.root, this.scratch]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  }

  normalise(path: string): string {
    if (/[\x00-\x1f]/.test(path)) throw badPath(path, 'It holds a control character.');
    if (path.split('/').includes('..')) throw badPath(path, 'A path may not hold "..".');
    return posix.resolve('/', path);
  }

  /** Where a path is on this machine. No link is followed, so no path leaves the root. */
  hostPath(path: string): string {
    let host = this.root;
    for (const part of this.normalise(path).split('/').filter(Boolean)) {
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
    const sql = 'SELECT owner, public_authority AS publicAuthority FROM stream_files WHERE path = ?';
    return this.site.db.get<Permissions>(sql, this.normalise(path));
  }

  /** Throws unless the user may read, or replace, the file that is at that path. */
  authorize(session: Session, path: string, use: 'read' | 'write'): void {
    if (!this.exists(path) || hasSpecial(session, '*ALLOBJ')) return;
    const { owner, publicAuthority } = this.permissionsOf(path) ?? {};
    if (owner === session.user || publicAuthority === '*RW' || (publicAuthority === '*R' && use === 'read')) return;
    throw new Failure('CPFA09C', `Not authorized to stream file ${path}.`, {
      cause: 'It belongs to another user.',
      remedy: 'Use a file of your own.',
    });
  }

  /** Writes a file whole or not at all, making its folders, and returns its size. Call `authorize` first. */
  async write(
    path: string,
    bytes: Bytes,
    { owner, publicAuthority = '*EXCLUDE', replace }: StreamFileOptions,
  ): Promise<number> {
    const { db } = this.site;
    const name = this.normalise(path);
    if (name === '/') throw badPath(path, 'It names no file.');
    const host = this.hostPath(name);
    const refuseToReplace = (): void => {
      if (!replace && existsSync(host)) throw alreadyExists(name);
    };
    refuseToReplace();
    db.reserve.requireRoom();
    // The owner is recorded before the name appears, so that the file is never open to an earlier owner.
    const beforeNaming = (): void => {
      refuseToReplace();
      mkdirSync(dirname(host), { recursive: true, mode: 0o700 });
      db.run('REPLACE INTO stream_files VALUES (?, ?, ?)', name, owner, publicAuthority);
    };
    try {
      return await writeWhole(host, bytes, { replace, mode: 0o600, scratch: this.scratch, beforeNaming });
    } catch (error) {
      if (!codeOf(error) || isDiskFull(error) || codeOf(error) === 'ABORT_ERR') throw error;
      throw badPath(name, `It cannot be written: ${reasonOf(error)}.`);
    }
  }
}

function isLink(host: string): boolean {
  try {
    return lstatSync(host).isSymbolicLink();
  } catch {
    return false;
  }
}
