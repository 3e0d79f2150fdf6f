import { linkSync, lstatSync, type Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Catalog } from '../../archive/sets/catalog.js';
import { STREAM_FILES } from '../../archive/sets/location.js';
import { codeOf } from '../../core/explain.js';
import type { Site } from '../../core/site.js';
import { isWithin } from '../../files/mounts.js';
import { StreamFiles } from '../../files/stream-files.js';
import { BACKUP } from '../details.js';
import { type Area, type FileRecord, KEY_FILES } from '../records.js';
import { hasSite, hasSystem, type Part, placeOfPath } from '../scope.js';

export interface FrozenFile {
  record: FileRecord;
  /** Where its bytes stay as they were. Absent for a folder. */
  hostPath?: string;
}

const FILES_BETWEEN_PAUSES = 100;
const CANNOT_BE_NAMED = /^\.greenbar-|\p{Cc}/u;

async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => !CANNOT_BE_NAMED.test(name)).sort();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/**
 * Holds files as they are now. Greenbar replaces a file by renaming another over it, so a hard link keeps the old
 * bytes through any later change or delete, at no cost.
 */
export class FileFreezer {
  private readonly files: StreamFiles;
  private count = 0;

  constructor(
    private readonly site: Site,
    private readonly parts: readonly Part[],
    private readonly scratch: string,
  ) {
    this.files = site.use(StreamFiles);
  }

  /** The keys open every stored password, so they go only where `isEncrypted`. */
  async *freeze(isEncrypted: boolean): AsyncGenerator<FrozenFile> {
    const { site, parts } = this;
    if (placeOfPath(parts, '/')) yield* this.below('ifs', '/');
    if (hasSite(parts)) yield* this.below('afp-resources', '/');
    for (const path of isEncrypted && hasSystem(parts) ? KEY_FILES : []) {
      const host = join(site.directory, path);
      const stats = lstatSync(host, { throwIfNoEntry: false });
      if (stats?.isFile()) yield this.frozen('keys', path, host, stats);
    }
  }

  /** A mounted folder is the machine's, and is saved only when it is named. No backup holds another. */
  private isLeftOut(path: string): boolean {
    const isNamed = (part: Part): boolean => part.kind === 'files' && part.paths.some((each) => isWithin(each, path));
    if (this.files.mountPoints().includes(path) && !this.parts.some(isNamed)) return true;
    return this.site.use(Catalog).at({ volume: STREAM_FILES, path })?.purpose === BACKUP;
  }

  private async *below(area: Exclude<Area, 'keys'>, folder: string): AsyncGenerator<FrozenFile> {
    const hostFolder = area === 'ifs' ? this.files.hostPath(folder) : join(this.site.directory, area, folder);
    for (const name of await namesIn(hostFolder)) {
      if (++this.count % FILES_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
      const path = posix.join(folder, name);
      const place = area === 'ifs' ? placeOfPath(this.parts, path) : 'taken';
      if (!place || (area === 'ifs' && this.isLeftOut(path))) continue;
      const isMount = area === 'ifs' && this.files.mountPoints().includes(path);
      const host = isMount ? this.files.hostPath(path) : join(hostFolder, name);
      const stats = lstatSync(host, { throwIfNoEntry: false });
      if (stats?.isFile() && place === 'taken') yield this.frozen(area, path, host, stats);
      if (!stats?.isDirectory()) continue;
      yield { record: this.recordOf(area, path, stats) };
      yield* this.below(area, path);
    }
  }

  /** Nothing here waits, so the bytes and the permissions are those of one moment. */
  private frozen(area: Area, path: string, host: string, stats: Stats): FrozenFile {
    const hostPath = join(this.scratch, `file-${++this.count}`);
    try {
      linkSync(host, hostPath);
      return { record: this.recordOf(area, path, lstatSync(hostPath)), hostPath };
    } catch {
      // It is on another file system, and is read where it is. If it has gone by then, the save fails.
      return { record: this.recordOf(area, path, stats), hostPath: host };
    }
  }

  private recordOf(area: Area, path: string, stats: Stats): FileRecord {
    const isFolder = stats.isDirectory();
    const key = isFolder ? null : `${area}:${path}:${stats.ino}:${stats.size}:${stats.mtimeMs}`;
    const size = isFolder ? 0 : stats.size;
    const record: FileRecord = { kind: 'file', area, path, size, modifiedAt: stats.mtimeMs, key };
    if (area !== 'ifs') return record;
    const effective = this.files.effectivePermissions(path, isFolder);
    return { ...record, permissions: this.files.permissionsOf(path), effective };
  }
}
