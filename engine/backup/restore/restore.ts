import { posix } from 'node:path';
import { type FetchedFiles, fetchFiles } from '../../archive/sets/fetch-files.js';
import type { SetLocation } from '../../archive/sets/location.js';
import type { SavedFile } from '../../archive/sets/manifest.js';
import { queuedTwinOf, RestoreAuthority, restoreFile } from '../../archive/sets/restore-files.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { counted, Failure, type Message } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { StreamFiles } from '../../files/stream-files.js';
import { libraries } from '../../security/libraries.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { Queues } from '../../spool/queues.js';
import type { Opening } from '../passwords.js';
import { type FileRecord, type ObjectRecord, SECRETS_KEY, type TableRecord } from '../records.js';
import type { Progress } from '../save.js';
import { depthBelow, hasSystem, type Part, stepsOf } from '../scope.js';
import { useOf } from '../tables.js';
import { type Chosen, choose, type ListedFile } from './choice.js';
import { ObjectRestore } from './objects.js';
import { OpenedBackup } from './opened-backup.js';
import { resealed } from './secrets.js';
import { type Placement, StreamFileRestore } from './stream-files.js';
import { requireSystemAuthority, restoreSystemRows } from './system.js';

export interface RestoreRequest extends Opening, Progress {
  /** The last set of a chain. The earlier ones are found from it. */
  location: SetLocation;
  /** With `site`, all objects, spooled files, stream files and system information are merged into this site. */
  parts: Part[];
  /** The name of one save in a PKZIP archive. */
  member?: string;
  /** `new` takes only what the site lacks, and `old` only what it has. */
  only?: 'new' | 'old';
  toLibrary?: string;
  /** New names for stream files: what a pattern names becomes `to`, or with * or ? in it, goes into `to`. */
  renames?: { from: string; to: string }[];
  /** Takes only these spooled files, by their ids in the backup, and their queues only where those are missing. */
  fileIds?: readonly number[];
}

export interface Restored {
  /** How messages name the backup. */
  from: string;
  objects: ObjectRecord[];
  spooledFiles: ListedFile[];
  /** Spooled files that were on a queue already. */
  alreadyThere: number;
  streamFiles: string[];
  warnings: Message[];
}

class Rehearsal extends Error {}

function renamed(path: string, renames: RestoreRequest['renames'] = []): string {
  const rename = renames.find(({ from }) => (depthBelow(from, path) ?? -1) >= 0);
  if (!rename) return path;
  const steps = stepsOf(rename.from);
  const wild = steps.findIndex((step) => /[*?]/.test(step));
  return posix.join('/', rename.to, ...stepsOf(path).slice(wild < 0 ? steps.length : wild));
}

/** One restore into a running site. */
class Restore {
  private objects: ObjectRecord[] = [];
  private spooledFiles: ListedFile[] = [];
  private systemRows: TableRecord[] = [];
  private alreadyThere = 0;
  private readonly warnings: Message[] = [];

  constructor(
    private readonly session: Session,
    private readonly backup: OpenedBackup,
    private readonly request: RestoreRequest,
  ) {}

  async run(): Promise<Restored> {
    const { session, backup } = this;
    const chosen = await this.plan();
    const placements = this.placements(chosen);
    const files = new StreamFileRestore(session, placements, chosen.folders);
    files.check();
    this.rehearse();
    const fetched: FetchedFiles<SavedFile>[] = [];
    try {
      const spans = await this.fetchSpooledFiles(fetched);
      await files.fetch(backup);
      files.check();
      const warnings = session.site.db.transaction(() => this.apply(spans));
      files.place();
      const { objects, spooledFiles, alreadyThere } = this;
      const streamFiles = placements.filter(({ file }) => file.key !== null).map(({ path }) => path);
      return {
        from: backup.name,
        objects,
        spooledFiles,
        alreadyThere,
        streamFiles,
        warnings: [...this.warnings, ...warnings],
      };
    } finally {
      for (const each of fetched) each.release();
      files.discard();
    }
  }

  private async plan(): Promise<Chosen> {
    const { session, backup, request } = this;
    const member = backup.member(request.member);
    const chosen = await choose(backup, member, request.parts);
    if (hasSystem(request.parts)) {
      requireSystemAuthority(session);
      if (!hasSystem(member.parts)) throw nothingMatches(backup.name);
      for await (const record of backup.tableRows(member)) {
        if (useOf(record.table) === 'system') this.systemRows.push(record);
      }
    }
    const asked = chosen.spooledFiles.filter(({ file }) => request.fileIds?.includes(file.id) ?? true);
    if ((request.fileIds ? asked : [...chosen.objects, ...chosen.files]).length === 0)
      throw nothingMatches(backup.name);

    this.objects = chosen.objects.map((object) => this.moved(object)).filter((object) => this.isWanted(object));
    const hasQueue = ({ file }: ListedFile): boolean =>
      request.only !== 'old' || this.exists('*OUTQ', this.queueFor(file.queue));
    const placeable = asked.filter(hasQueue);
    this.spooledFiles = placeable.filter(({ file }) => !queuedTwinOf(session.site, file));
    this.alreadyThere = placeable.length - this.spooledFiles.length;

    const secrets = await resealed(session.site, [this.objects, this.systemRows] as const, await this.savedKey(chosen));
    [this.objects, this.systemRows] = secrets.data;
    this.warnings.push(...secrets.warnings);
    return chosen;
  }

  private async savedKey({ keys }: Chosen): Promise<Buffer | undefined> {
    const pieces: Uint8Array[] = [];
    const wanted = keys.filter(({ path }) => path === SECRETS_KEY);
    await this.backup.fetch(wanted, async (_, bytes) => {
      for await (const piece of bytes) pieces.push(piece);
    });
    return pieces.length > 0 ? Buffer.concat(pieces) : undefined;
  }

  private queueFor({ library, name }: QualifiedName): QualifiedName {
    return { library: this.request.toLibrary ?? library, name };
  }

  private moved(object: ObjectRecord): ObjectRecord {
    const { toLibrary } = this.request;
    if (!toLibrary) return object;
    if (object.type === libraries.type) return { ...object, name: toLibrary };
    return object.library ? { ...object, library: toLibrary } : object;
  }

  private exists(type: string, name: QualifiedName): boolean {
    const definitions = this.session.site.use(Definitions);
    const kind = definitions.kindOf(type);
    return kind !== undefined && definitions.find(kind, name) !== undefined;
  }

  private isWanted(object: ObjectRecord): boolean {
    const { only, fileIds, toLibrary } = this.request;
    // A library that receives another's objects keeps its own authority.
    const isOnlyIfMissing = fileIds !== undefined || only === 'new' || (toLibrary && object.type === libraries.type);
    if (this.exists(object.type, object)) return !isOnlyIfMissing;
    return only !== 'old';
  }

  /** The files, after the folders that they were in, so that a private folder comes back private. */
  private placements({ files, folders }: Chosen): Placement[] {
    const { only, renames } = this.request;
    const streamFiles = this.session.site.use(StreamFiles);
    const placed = new Map<string, FileRecord>();
    for (const file of files) {
      const path = streamFiles.normalise(renamed(streamFiles.normalise(file.path), renames));
      if (only && streamFiles.exists(path) !== (only === 'old')) continue;
      const steps = path === file.path ? stepsOf(path).slice(0, -1) : [];
      for (const above of steps.map((_, index) => `/${steps.slice(0, index + 1).join('/')}`)) {
        const folder = folders.get(above);
        if (folder && !placed.has(above)) placed.set(above, folder);
      }
      placed.set(path, file);
    }
    return [...placed].map(([path, file]) => ({ path, file }));
  }

  /** Finds whatever would be refused before any data is fetched. */
  private rehearse(): void {
    try {
      this.session.site.db.transaction(() => {
        this.apply(undefined);
        throw new Rehearsal();
      });
    } catch (error) {
      if (!(error instanceof Rehearsal)) throw error;
    }
  }

  private itemOf(listed: ListedFile): SavedFile {
    return { ...listed, data: this.backup.bytesOf(listed.key).data };
  }

  private async fetchSpooledFiles(fetched: FetchedFiles<SavedFile>[]): Promise<Map<number, PageSpan>> {
    const { backup, spooledFiles, request } = this;
    const spans = new Map<number, PageSpan>();
    const progress = (count: number): void =>
      request.progress?.(`Fetched ${spans.size + count} of ${counted(spooledFiles.length, 'spooled file')}`);
    for (const set of backup.sets) {
      const items = spooledFiles.filter(({ key }) => backup.bytesOf(key).set === set).map((each) => this.itemOf(each));
      if (items.length === 0) continue;
      const got = await fetchFiles(this.session.site, set, items, progress);
      fetched.push(got);
      for (const [{ file }, span] of got.spans) spans.set(file.id, span);
    }
    return spans;
  }

  /** Without `spans`, spooled files are only checked. */
  private apply(spans: ReadonlyMap<number, PageSpan> | undefined): Message[] {
    const { session, backup, request } = this;
    const { site } = session;
    const objects = new ObjectRestore(session, backup.isTrusted);
    objects.restore(this.objects);
    restoreSystemRows(session, this.systemRows);

    const authority = new RestoreAuthority(session);
    const origin = { by: session.user, siteId: backup.header.siteId, from: backup.name };
    for (const listed of this.spooledFiles) {
      const [item, span] = [this.itemOf(listed), spans?.get(listed.file.id)];
      const queue = site.use(Queues).require(this.queueFor(item.file.queue));
      authority.require(item, queue, request.toLibrary !== undefined);
      if (span) restoreFile(site, item, span, { ...origin, queue });
    }
    return objects.warnings;
  }
}

function nothingMatches(name: string): Failure {
  return new Failure('CPF3770', `Nothing was restored: ${name} holds nothing that matches.`, {
    cause: 'What was asked for was not saved in it, or had been deleted by then. Letter case matters in a path.',
    remedy: 'DSPBKU lists what a backup holds, and WRKBKU lists the backups.',
  });
}

/**
 * Restores objects, spooled files, stream files or system information into the running site, all or nothing.
 * Nothing is deleted, and a spooled file that is on a queue already is left as it is.
 */
export async function restore(session: Session, request: RestoreRequest): Promise<Restored> {
  return new Restore(session, await OpenedBackup.open(session, request.location, request), request).run();
}
