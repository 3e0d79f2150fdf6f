import { promisify } from 'node:util';
import { deflate, deflateSync, inflateSync } from 'node:zlib';
import type { ByteSource } from '../../core/bytes.js';
import { keysOf } from '../../core/encryption/keyring.js';
import type { SealedColumn } from '../../core/encryption/sealed-column.js';
import { Failure } from '../../core/messages.js';
import type { Database } from '../../core/store/database.js';

export const CHUNK_SIZE = 64 * 1024;

const FASTEST = { level: 1 };
/** Setting up the usual tables takes longer than compressing a page or two. */
const LIGHTEST = { level: 1, windowBits: 12, memLevel: 5, chunkSize: 4000 };
const SMALL_CHUNK = 8 * 1024;
const deflateOffThread = promisify(deflate);

/** The zlib format carries a checksum, so a damaged chunk is found out and never shown. */
export const packNow = (bytes: Buffer): Buffer => deflateSync(bytes, bytes.length > SMALL_CHUNK ? FASTEST : LIGHTEST);
export const pack = (bytes: Buffer): Promise<Buffer> => deflateOffThread(bytes, FASTEST);

const placeOf = (contentId: number, offset: number): string => `chunk ${contentId} ${offset}`;

export const sealedChunks: SealedColumn = {
  table: 'chunks',
  column: 'data',
  keys: ['content_id', 'offset'],
  isText: false,
  place: placeOf,
};

/** It encrypts here, in the transaction, so that no chunk is stored under a key that has just been replaced. */
export function insertChunk(db: Database, contentId: number, offset: number, data: Buffer): void {
  db.insert('chunks', { content_id: contentId, offset, data: keysOf(db).seal(data, placeOf(contentId, offset)) });
}

export function contentGone(): Failure {
  return new Failure('CPF3344', 'The spooled file is no longer in the system.', {
    cause: 'It was printed or deleted in the meantime.',
    remedy: 'Look at the list again.',
  });
}

function damaged(offset: number): Failure {
  return new Failure('GBR0601', `The stored data is damaged at offset ${offset}.`, {
    cause: 'It does not match its checksum, which points to a fault of the disk.',
    remedy: 'Restore the file from a backup, or have it sent again.',
  });
}

/** Room that is likely to hold all of a chunk. Making room for a whole one costs a small file more than unpacking. */
const roomFor = (packed: Buffer): number => Math.min(2 * CHUNK_SIZE, 1024 + 8 * packed.length);

function unpack(db: Database, contentId: number, offset: number, stored: Buffer): Buffer {
  const data = keysOf(db).open(stored, placeOf(contentId, offset));
  if (!data) throw damaged(offset);
  try {
    return inflateSync(data, { chunkSize: roomFor(data) });
  } catch {
    throw damaged(offset);
  }
}

function* chunksFrom(db: Database, contentId: number, start: number): Generator<Buffer> {
  for (let offset = start; ; ) {
    const size = db.value<number>('SELECT size FROM contents WHERE id = ?', contentId);
    if (size === undefined) throw contentGone();
    if (offset >= size) return;
    const sql = 'SELECT offset, data FROM chunks WHERE content_id = ? AND offset <= ? ORDER BY offset DESC LIMIT 1';
    const chunk = db.get<{ offset: number; data: Buffer }>(sql, contentId, offset);
    const bytes = chunk && unpack(db, contentId, chunk.offset, chunk.data).subarray(offset - chunk.offset);
    if (!bytes?.length) throw damaged(offset);
    yield bytes;
    offset += bytes.length;
  }
}

/** The original bytes of some content. It works on a worker's connection too. */
export function storedBytes(db: Database, contentId: number): ByteSource {
  return { from: (start) => chunksFrom(db, contentId, start) };
}
