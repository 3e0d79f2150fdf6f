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

/** Cuts pieces of any size into chunks. */
class Chunker {
  /** Those that are ready to be stored. */
  readonly chunks: Buffer[] = [];
  private pieces: Uint8Array[] = [];
  private length = 0;

  add(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.length += piece.length;
    if (this.length < CHUNK_SIZE) return;
    let rest = Buffer.concat(this.pieces, this.length);
    for (; rest.length >= CHUNK_SIZE; rest = rest.subarray(CHUNK_SIZE)) this.chunks.push(rest.subarray(0, CHUNK_SIZE));
    this.pieces = [rest];
    this.length = rest.length;
  }

  end(): void {
    if (this.length > 0) this.chunks.push(Buffer.concat(this.pieces, this.length));
  }
}

/** Chunks are compressed side by side and committed together, a mebibyte at a time. */
const CHUNKS_PER_COMMIT = 16;

/** `checkSize` hears how many bytes have arrived, and throws to refuse them. */
export async function upload(db: Database, bytes: Bytes, checkSize?: (size: number) => void): Promise<Upload> {
  let id: number | undefined;
  let size = 0;
  const chunker = new Chunker();
  const waiting = chunker.chunks;
  const discard = (): void => void db.run('DELETE FROM contents WHERE id = ? AND NOT is_accepted', id ?? null);
  const flush = async (): Promise<number> => {
    const [chunks, start] = [waiting.splice(0, CHUNKS_PER_COMMIT), size];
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
    let arrived = 0;
    for await (const piece of bytes) {
      arrived += piece.length;
      checkSize?.(arrived);
      chunker.add(piece);
      while (waiting.length >= CHUNKS_PER_COMMIT) id = await flush();
    }
    chunker.end();
    if (id === undefined && waiting.length <= 1) return inMemory(db, waiting[0] ?? Buffer.alloc(0));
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
