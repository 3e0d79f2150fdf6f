import { lstatSync, readdirSync, type Stats } from 'node:fs';
import { join, posix } from 'node:path';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { hasSpecial, requireSpecial } from '../security/authority.js';
import { isWithin } from './mounts.js';
import { alreadyExists, notAuthorized, type Permissions, permits, StreamFiles } from './stream-files.js';

export interface Entry extends Permissions {
  path: string;
  name: string;
  isFolder: boolean;
  size: number;
  changedAt: number;
}

export function notFound(path: string): Failure {
  return new Failure('CPFA0A9', `Object ${path} not found.`, {
    cause: 'There is no stream file or folder with that path. Letter case matters.',
    remedy: 'WRKLNK lists them.',
  });
}

/** What one user does with stream files, by command or by SFTP. Each method checks authority. */
export class FileAccess {
  private readonly files: StreamFiles;

  constructor(private readonly session: Session) {
    this.files = session.site.use(StreamFiles);
  }

  private entryOf(path: string, stats: Stats): Entry {
    const isFolder = stats.isDirectory();
    const facts = { path, name: posix.basename(path) || '/', isFolder, changedAt: stats.mtimeMs };
    return { ...facts, size: isFolder ? 0 : stats.size, ...this.files.effectivePermissions(path, isFolder) };
  }

  entry(given: string, use: 'read' | 'write' = 'read'): Entry {
    const path = this.files.normalise(given);
    this.files.authorize(this.session, path, this.files.exists(path) ? use : 'read');
    const stats = this.files.exists(path) ? lstatSync(this.files.hostPath(path)) : undefined;
    if (!stats?.isFile() && !stats?.isDirectory()) throw notFound(path);
    return this.entryOf(path, stats);
  }

  /** Only what the user may read, since even the name of a payslip tells something. */
  *list(given: string): Generator<Entry> {
    const { path, isFolder } = this.entry(given);
    if (!isFolder) throw notFound(`${path}/`);
    const seesAll = hasSpecial(this.session, '*ALLOBJ');
    const host = this.files.hostPath(path);
    for (const name of readdirSync(host).sort()) {
      if (/^\.greenbar-|\p{Cc}/u.test(name)) continue;
      const stats = lstatSync(join(host, name), { throwIfNoEntry: false });
      if (!stats?.isFile() && !stats?.isDirectory()) continue;
      const entry = this.entryOf(posix.join(path, name), stats);
      if (seesAll || permits(entry, this.session, false)) yield entry;
    }
  }

  private owned(path: string): Entry {
    const entry = this.entry(path);
    if (entry.owner !== this.session.user && !hasSpecial(this.session, '*ALLOBJ')) throw notAuthorized(entry.path);
    return entry;
  }

  private requireNoMount(path: string): void {
    if (path !== '/' && !this.files.mountPoints().some((point) => isWithin(point, path))) return;
    throw new Failure('GBR2841', `${path} is the root, or has a folder mounted on it.`, {
      cause: 'The local administrator decides where a mounted folder is, and who may use it.',
      remedy: 'Use CHGMFS or RMVMFS.',
    });
  }

  /** A shared folder is everyone's to write in, but not to take away. */
  private removable(path: string): Entry {
    const entry = this.entry(path, 'write');
    this.requireNoMount(entry.path);
    return entry.isFolder ? this.owned(path) : entry;
  }

  remove(path: string): void {
    this.files.remove(this.removable(path).path);
  }

  rename(from: string, to: string): void {
    const entry = this.removable(from);
    const target = this.files.normalise(to);
    this.files.authorize(this.session, target, 'write');
    if (this.files.exists(target)) throw alreadyExists(target);
    this.entry(posix.dirname(target));
    this.files.rename(entry.path, target, entry);
  }

  makeFolder(given: string, publicAuthority: Permissions['publicAuthority']): void {
    const path = this.files.normalise(given);
    this.files.authorize(this.session, path, 'write');
    if (this.files.exists(path)) throw alreadyExists(path);
    this.files.setPermissions(path, { owner: this.session.user, publicAuthority });
    this.files.makeFolders(path);
  }

  changeAuthority(path: string, publicAuthority: Permissions['publicAuthority']): void {
    const entry = this.owned(path);
    if (this.files.mountPoints().includes(entry.path)) this.requireNoMount(entry.path);
    this.files.setPermissions(entry.path, { owner: entry.owner, publicAuthority });
  }

  /** A watched folder spools a file in its owner's name, so not even the owner may give one away. */
  changeOwner(path: string, owner: string): void {
    requireSpecial(this.session, 'change the owner of a stream file', '*ALLOBJ');
    const entry = this.entry(path);
    if (this.files.mountPoints().includes(entry.path)) this.requireNoMount(entry.path);
    this.files.setPermissions(entry.path, { owner, publicAuthority: entry.publicAuthority });
  }
}
