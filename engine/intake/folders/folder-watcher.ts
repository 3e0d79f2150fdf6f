import { existsSync } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Definitions } from '../../cl/definitions/definitions.js';
import { Bell, Topic } from '../../core/events.js';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';
import { printable } from '../../core/text.js';
import { matchesPattern } from '../../files/pattern.js';
import { StreamFiles } from '../../files/stream-files.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { acceptingQueue } from '../../spool/accepting.js';
import { checkSize } from '../../spool/content/limits.js';
import { Receiving } from '../../spool/receiving.js';
import { reportRefusal } from '../door.js';
import { attributesOf, hintsOf } from '../input-params.js';
import { WaysIn } from '../listeners.js';
import { fileNameFor } from '../submit.js';
import { type WatchedFolder, watchedFolders } from './watched-folders.js';

export const takenFilesSchema: Schema = {
  name: 'taken_files',
  // Files that are spooled and not yet removed from their folder, so that a crash in between spools none twice.
  migrations: ['CREATE TABLE taken_files (path TEXT PRIMARY KEY, version TEXT NOT NULL) STRICT, WITHOUT ROWID'],
};

/** Folders are read rather than watched, because a network file system reports no changes. */
const SCAN_INTERVAL = 1000;
const RETRY_INTERVAL = 60_000;
const UNFINISHED = /^[.~]|(\.(tmp|temp|part|partial|filepart|crdownload)|~)$/i;

interface Sighting {
  version: string;
  /** When it may be taken, if it stays as it is. */
  dueAt: number;
}

/** Changes whenever the file does. Nothing for what is not a plain file with something in it. */
async function versionOf(host: string): Promise<string | undefined> {
  const stats = await lstat(host, { bigint: true }).catch(() => undefined);
  return stats?.isFile() && stats.size > 0 ? `${stats.mtimeNs} ${stats.size} ${stats.ino}` : undefined;
}

/** Spools the complete files of every watched folder, each exactly once. */
export class FolderWatcher {
  /** Announced after each look at all the folders. */
  readonly scanned = new Topic();
  private readonly files: StreamFiles;
  private sightings = new Map<string, Sighting>();

  constructor(private readonly site: Site) {
    this.files = site.use(StreamFiles);
  }

  private async spool({ attributes, owner }: WatchedFolder, path: string, version: string): Promise<boolean> {
    const { site, files } = this;
    const queue = acceptingQueue(site, attributes.OUTQ, { site, user: owner });
    checkSize(site, (await lstat(files.hostPath(path))).size);
    const content = await site.use(Receiving).upload(files.read(path));
    if ((await versionOf(files.hostPath(path))) !== version) {
      content.discard();
      return false;
    }
    const title = printable(posix.basename(path));
    const file = {
      ...attributesOf(attributes),
      queue,
      name: fileNameFor(title),
      owner: files.permissionsOf(path)?.owner ?? attributes.USER,
      extras: { title, origin: `Folder ${posix.dirname(path)}` },
    };
    const stored = (): void => void site.db.run('REPLACE INTO taken_files VALUES (?, ?)', path, version);
    await site.use(Receiving).accept([{ content, file, hints: hintsOf(attributes), stored }], site.stopping);
    return true;
  }

  private async take(folder: WatchedFolder, path: string, version: string): Promise<void> {
    const { db } = this.site;
    const isSpooled = db.value<string>('SELECT version FROM taken_files WHERE path = ?', path) === version;
    if (!isSpooled && !(await this.spool(folder, path, version))) return;
    // What has replaced it in the meantime is another file.
    if ((await versionOf(this.files.hostPath(path))) !== version) return;
    const { MARKER } = folder.attributes;
    try {
      // A marker that was left behind would vouch for the next file of that name.
      if (MARKER !== '*NONE' && this.files.exists(path + MARKER)) this.files.remove(path + MARKER);
      this.files.remove(path);
    } catch {
      throw new Failure('GBR2831', 'It was spooled, but cannot be removed from its folder.', {
        cause: 'Greenbar may not write to the folder. The file will not be spooled again unless it changes.',
        remedy: 'Let the user that Greenbar runs as write to the folder.',
      });
    }
    db.run('DELETE FROM taken_files WHERE path = ?', path);
  }

  private isVouchedFor({ attributes: { MARKER } }: WatchedFolder, path: string): boolean {
    if (MARKER === '*NONE' || existsSync(this.files.hostPath(path) + MARKER)) return true;
    return this.site.db.get('SELECT 1 FROM taken_files WHERE path = ?', path) !== undefined;
  }

  private async scan(folder: WatchedFolder, seen: Map<string, Sighting>): Promise<void> {
    const { site, files } = this;
    const { PATH, PATTERN, SETTLE, MARKER } = folder.attributes;
    const host = files.hostPath(PATH);
    const due: [string, Sighting][] = [];
    for (const name of await readdir(host)) {
      const isMarker = MARKER !== '*NONE' && name.endsWith(MARKER);
      if (isMarker || UNFINISHED.test(name) || !matchesPattern(PATTERN, name)) continue;
      const path = posix.join(files.normalise(PATH), name);
      const version = await versionOf(join(host, name));
      // It is a save set. On a queue, operators could read everyone's files in it.
      if (files.permissionsOf(path)?.owner === SYSTEM_OWNER) continue;
      if (!version || seen.has(path)) continue;
      const earlier = this.sightings.get(path);
      const sighting =
        earlier?.version === version ? earlier : { version, dueAt: site.clock.elapsed() + SETTLE * 1000 };
      seen.set(path, sighting);
      if (sighting.dueAt <= site.clock.elapsed()) due.push([path, sighting]);
    }
    // A version starts with the time of the last change, so the oldest goes first.
    due.sort(([, a], [, b]) => a.version.localeCompare(b.version, 'en', { numeric: true }));
    for (const [path, sighting] of due) {
      if (site.stopping.aborted) return;
      try {
        if (this.isVouchedFor(folder, path)) await this.take(folder, path, sighting.version);
      } catch (error) {
        sighting.dueAt = site.clock.elapsed() + RETRY_INTERVAL;
        reportRefusal(site, folder.name, `File ${printable(path)}`, error);
      }
    }
  }

  private noteTrouble({ name, attributes }: WatchedFolder, error?: unknown): void {
    const waysIn = this.site.use(WaysIn);
    const trouble = error === undefined ? undefined : `${attributes.PATH} cannot be read: ${reasonOf(error)}.`;
    if (waysIn.stateOf(watchedFolders.type, name).trouble === trouble) return;
    waysIn.note(watchedFolders.type, name, { trouble });
    if (!trouble) return;
    const explanation = { cause: 'It is gone, or closed to Greenbar.', remedy: 'Put it back. Watching goes on.' };
    reportRefusal(this.site, name, `Watched folder ${name}`, new Failure('GBR2832', trouble, explanation));
  }

  serve(): void {
    const { site } = this;
    const bell = new Bell();
    site.use(Definitions).changed.listen(({ type }) => type === watchedFolders.type && bell.ring());
    site.stopping.addEventListener('abort', () => bell.ring());
    site.persist('Watched folders', async () => {
      while (!site.stopping.aborted) {
        const folders = site.use(Definitions).list(watchedFolders);
        const seen = new Map<string, Sighting>();
        for (const folder of folders) {
          const error = await this.scan(folder, seen).catch((fault: unknown) => fault);
          this.noteTrouble(folder, error);
        }
        this.sightings = seen;
        const cancel = folders.length > 0 ? site.clock.after(SCAN_INTERVAL, () => bell.ring()) : undefined;
        this.scanned.announce();
        await bell.wait();
        cancel?.();
      }
    });
  }
}
