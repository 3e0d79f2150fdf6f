import type { Bytes } from '../../core/atomic-file.js';
import { type ByteSource, bufferSource } from '../../core/bytes.js';
import type { Database } from '../../core/store/database.js';
import { CHUNK_SIZE, insertChunk, pack, packNow, storedBytes } from './chunks.js';

/** Bytes that have arrived and have not been accepted. A crash, or `discard`, leaves nothing of them. */
export interface Upload {
  size: number;
  source: ByteSource;
  /** Set for an upload that was too large to hold in memory. */
  contentId?: number;
  /** Makes the content permanent and returns its id. Call it inside the transaction that gives it a holder. */
  accept(): number;
  /** Does nothing once the upload has been accepted. */
  discard(): void;
}

/** A small file needs no write until it is accepted, so that it costs one commit in all. */
function inMemory(db: Database, bytes: Buffer): Upload {
  const data = packNow(bytes);
  return {
    size: bytes.length,
    source: bufferSource(bytes),
    accept() {
      const id = db.insert('contents', { size: bytes.length, is_accepted: 1 });
      insertChunk(db, id, 0, data);
      return id;
    },
    discard() {},
  };
}

async function* chunksOf(bytes: Bytes): AsyncGenerator<Buffer> {
  let pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of bytes) {
    pieces.push(piece);
    length += piece.length;
    if (length < CHUNK_SIZE) continue;
    let rest = Buffer.concat(pieces, length);
    for (; rest.length >= CHUNK_SIZE; rest = rest.subarray(CHUNK_SIZE)) yield rest.subarray(0, CHUNK_SIZE);
    pieces = [rest];
    length = rest.length;
  }
  if (length > 0) yield Buffer.concat(pieces, length);
}

/** Chunks are compressed side by side and committed together, a mebibyte at a time. */
const CHUNKS_PER_COMMIT = 16;

export async function upload(db: Database, bytes: Bytes): Promise<Upload> {
  let id: number | undefined;
  let size = 0;
  let waiting: Buffer[] = [];
  const discard = (): void => void db.run('DELETE FROM contents WHERE id = ? AND NOT is_accepted', id ?? null);
  const flush = async (): Promise<number> => {
    const [chunks, start] = [waiting, size];
    waiting = [];
    size += chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    db.reserve.requireRoom(size - start);
    const packed = await Promise.all(chunks.map(pack));
    return db.commit(() => {
      const contentId = id ?? db.insert('contents', { size: 0, is_accepted: 0 });
      for (const [index, data] of packed.entries()) insertChunk(db, contentId, start + index * CHUNK_SIZE, data);
      db.run('UPDATE contents SET size = ? WHERE id = ?', size, contentId);
      return contentId;
    });
  };
  db.reserve.requireRoom();
  try {
    for await (const chunk of chunksOf(bytes)) {
      if (waiting.push(chunk) === CHUNKS_PER_COMMIT) id = await flush();
    }
    if (id === undefined && waiting.length <= 1) return inMemory(db, Buffer.concat(waiting));
    const contentId = await flush();
    id = contentId;
    const accept = (): number => {
      db.run('UPDATE contents SET is_accepted = 1 WHERE id = ?', contentId);
      return contentId;
    };
    return { size, source: storedBytes(db, contentId), contentId, accept, discard };
  } catch (error) {
    if (id !== undefined) discard();
    throw error;
  }
}
