import { posix } from 'node:path';
import type { SavedFile } from '../../archive/sets/manifest.js';
import { formatQualified } from '../../core/names.js';
import { loadFile } from '../../spool/spooled-file.js';
import type { Member } from '../details.js';
import type { FileRecord, ObjectRecord, ReadingRecord } from '../records.js';
import { hasFilesOfQueue, hasObject, type Part, placeOfPath } from '../scope.js';
import type { OpenedBackup } from './opened-backup.js';

/** A spooled file in a backup, whose bytes may be in an earlier set. */
export type ListedFile = Omit<SavedFile, 'data'> & { key: string };

export interface Chosen {
  objects: ObjectRecord[];
  /** In the order of their queues. */
  spooledFiles: ListedFile[];
  /** Stream files and folders. */
  files: FileRecord[];
  /** Every saved folder, by path. */
  folders: Map<string, FileRecord>;
  keys: FileRecord[];
}

/** What one save of a backup holds of `parts`. */
export async function choose(backup: OpenedBackup, member: Member, parts: readonly Part[]): Promise<Chosen> {
  const chosen: Chosen = {
    objects: [],
    spooledFiles: [],
    files: [],
    folders: new Map(),
    keys: [],
  };
  const inBoth = (test: (parts: readonly Part[]) => boolean): boolean => test(parts) && test(member.parts);
  const queues = new Map<string, SavedFile['guard']>();
  const readings = new Map<number, ReadingRecord>();

  function takeObject(object: ObjectRecord): void {
    const { library, name, guard } = object;
    if (inBoth((some) => hasObject(some, object))) chosen.objects.push(object);
    if (!guard || !inBoth((some) => hasFilesOfQueue(some, library, name))) return;
    queues.set(formatQualified(object), { atFinish: guard, latest: guard, isQueueGone: false });
  }

  function takeFile(file: FileRecord): void {
    if (file.area === 'keys') chosen.keys.push(file);
    if (file.area !== 'ifs') return;
    if (file.key === null) chosen.folders.set(posix.resolve('/', file.path), file);
    if (inBoth((some) => placeOfPath(some, file.path) === 'taken')) chosen.files.push(file);
  }

  for await (const record of backup.contents(member)) {
    if (record.kind === 'object') takeObject(record);
    else if (record.kind === 'file') takeFile(record);
    else if (record.kind === 'reading') readings.set(record.id, record);
    else {
      const file = loadFile(record.row);
      const [guard, read] = [queues.get(formatQualified(file.queue)), readings.get(file.span.readingId)];
      if (!guard || !read?.key || file.isOpen) continue;
      const reading = { options: JSON.parse(read.options), pages: read.pages };
      chosen.spooledFiles.push({ kind: 'spooledFile', file, guard, reading, key: read.key, details: {} });
    }
  }
  return chosen;
}
