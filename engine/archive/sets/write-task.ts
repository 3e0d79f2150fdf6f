import { createHash } from 'node:crypto';
import { renderTask } from '../../convert/documents.js';
import type { Bytes } from '../../core/atomic-file.js';
import { batched } from '../../core/bytes.js';
import type { Task, TaskPlace } from '../../core/workers/task.js';
import { type ZipEntry, zipped } from '../../core/zip.js';
import { sealed } from '../../core/zip-seal.js';
import { storedBytes } from '../../spool/content/chunks.js';
import { readingOf } from '../../spool/content/stored-pages.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import {
  dataOf,
  MANIFEST,
  type SavedData,
  type SavedFile,
  type SavedItem,
  type SavedObject,
  type SetHeader,
} from './manifest.js';
import { manifestText } from './manifest-text.js';
import { readDataTask, readManifestTask, type SetAddress } from './read-tasks.js';
import { bytesOfSource, type Source } from './sources.js';

export type FileToSave = Omit<SavedFile, 'reading' | 'data' | 'pdf'>;

export interface ObjectToSave extends Omit<SavedObject, 'data'> {
  /** Its data. An object may also be all in its details. */
  source?: Source;
  /** Where its data goes in the ZIP file, if not under objects/ or stream-files/. */
  entry?: string;
}

export type ItemToSave = FileToSave | ObjectToSave;

interface WriteRequest {
  header: SetHeader;
  /** Arrays of items as JSON, which cross to a thread much faster than the items would. */
  batches: string[];
  password?: string;
  /** A set whose items come first, as they are. */
  startsWith?: SetAddress;
  /** Given if each spooled file is to have a PDF copy. */
  pdf?: { cjkFont?: string | null };
}

const EXTENSIONS: Record<string, string> = { text: 'txt', assembled: 'jsonl', raw: 'bin' };
const PIECE_SIZE = 256 * 1024;

/** Turns items into the members of a ZIP file, and lists each for the manifest once its bytes have passed. */
class Packer {
  readonly listed: string[] = [];
  private readonly contents = new Map<number, SavedData>();
  private readonly names = new Set([MANIFEST]);

  constructor(
    private readonly request: WriteRequest,
    private readonly place: TaskPlace,
  ) {}

  async *members(): AsyncGenerator<ZipEntry> {
    if (this.request.startsWith) yield* this.copyOf(this.request.startsWith);
    for (const batch of this.request.batches) {
      for (const item of JSON.parse(batch) as ItemToSave[]) {
        const saved: SavedItem = item.kind === 'object' ? yield* this.object(item) : yield* this.file(item);
        this.listed.push(JSON.stringify(saved));
      }
    }
    yield { name: MANIFEST, bytes: batched(manifestText(this.request.header, this.listed)) };
  }

  private async *copyOf(address: SetAddress): AsyncGenerator<ZipEntry> {
    const wanted = new Map<string, SavedData>();
    for await (const part of readManifestTask.run({ address, verifies: false }, this.place)) {
      for (const item of Array.isArray(part) ? part : []) {
        this.listed.push(JSON.stringify(item));
        for (const data of dataOf(item)) wanted.set(data.entry, data);
      }
    }
    const pieces = readDataTask.run({ address, wanted: [...wanted.values()] }, this.place)[Symbol.asyncIterator]();
    async function* nextMember(): AsyncGenerator<Uint8Array> {
      for (let next = await pieces.next(); next.value instanceof Uint8Array; next = await pieces.next())
        yield next.value;
    }
    try {
      for (const entry of wanted.keys()) yield* this.member(entry, nextMember());
    } finally {
      await pieces.return?.();
    }
  }

  /** A name that no other member has, and that no ZIP program would unpack outside its folder. */
  private nameFor(wanted: string): string {
    const parts = wanted.split('/').filter(Boolean);
    const safe = parts.map((part) => part.replace(/^\.\.?$|[\x00-\x1f\\:*]/g, '_')).join('/');
    let name = safe;
    for (let number = 2; this.names.has(name); number++) name = `${safe}~${number}`;
    this.names.add(name);
    return name;
  }

  private async *member(wanted: string, bytes: Bytes, modified?: number): AsyncGenerator<ZipEntry, SavedData> {
    const [entry, hash] = [this.nameFor(wanted), createHash('sha256')];
    let size = 0;
    async function* measured(): AsyncGenerator<Uint8Array> {
      for await (const piece of bytes) {
        hash.update(piece);
        size += piece.length;
        yield piece;
      }
    }
    yield { name: entry, bytes: measured(), modified: new Date(modified ?? this.request.header.createdAt) };
    return { entry, size, sha256: hash.digest('hex') };
  }

  private async *object({ source, entry, ...object }: ObjectToSave): AsyncGenerator<ZipEntry, SavedObject> {
    if (!source) return object;
    const { type, library, name } = object;
    const usual =
      type === '*STMF' ? `stream-files/${name}` : `objects/${type.replace('*', '')}/${library}/${name}.json`;
    const bytes = bytesOfSource(this.place.db, source, name);
    return { ...object, data: yield* this.member(entry ?? usual, bytes) };
  }

  private async *pdfOf({ span, name, extras }: SpooledFile): AsyncGenerator<Uint8Array> {
    const settings = { title: extras.title ?? name, ...this.request.pdf };
    for await (const { bytes } of renderTask.run({ span, type: 'pdf', settings }, this.place)) yield bytes;
  }

  private async *file(item: FileToSave): AsyncGenerator<ZipEntry, SavedFile> {
    const { file } = item;
    const { db } = this.place;
    const { contentId, options, pages } = readingOf(db, file.span.readingId);
    // A ZIP file hides no names, so an encrypted one gets names that tell nothing.
    const stem = this.request.password ? String(file.id) : `${file.id}-${file.name}`;
    const name = `spooled-files/${stem}.${EXTENSIONS[options.format] ?? options.format}`;
    const data =
      this.contents.get(contentId) ?? (yield* this.member(name, storedBytes(db, contentId).from(0), file.createdAt));
    this.contents.set(contentId, data);
    const hasPdf = this.request.pdf && file.span.count > 0;
    const pdf = hasPdf ? yield* this.member(`pdf/${stem}.pdf`, this.pdfOf(file), file.createdAt) : undefined;
    return { ...item, file: { ...file, span: { ...file.span, readingId: 0 } }, reading: { options, pages }, data, pdf };
  }
}

/** Makes the bytes of a save set, and says with each piece how many items are in it so far. */
export const writeSetTask: Task<WriteRequest, { bytes: Uint8Array; items: number }> = {
  moduleUrl: import.meta.url,
  name: 'writeSetTask',
  async *run(request, place) {
    const packer = new Packer(request, place);
    const archive = zipped(packer.members(), { password: request.password, zip64: true });
    for await (const bytes of batched(sealed(archive), PIECE_SIZE)) yield { bytes, items: packer.listed.length };
  },
};
