/** Bytes that can be read from any offset, any number of times. */
export interface ByteSource {
  from(offset: number): AsyncIterable<Buffer> | Iterable<Buffer>;
}

function* chunksFrom(bytes: Buffer, offset: number, size: number): Generator<Buffer> {
  for (let start = offset; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

export function bufferSource(bytes: Buffer, chunkSize = 64 * 1024): ByteSource {
  return { from: (offset) => chunksFrom(bytes, offset, chunkSize) };
}

/** Up to `length` bytes from `offset`. */
export async function readBytes(source: ByteSource, offset: number, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.from(offset)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return chunks.length === 1
    ? (chunks[0] as Buffer).subarray(0, length)
    : Buffer.concat(chunks, Math.min(size, length));
}

export const PIECE_SIZE = 64 * 1024;

/** The same bytes, in pieces of at least `size`. Only the last may be smaller. */
export async function* batched(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  size = PIECE_SIZE,
): AsyncGenerator<Buffer> {
  let batch: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    batch.push(piece);
    length += piece.length;
    if (length < size) continue;
    yield Buffer.concat(batch, length);
    batch = [];
    length = 0;
  }
  if (length > 0) yield Buffer.concat(batch, length);
}

/** Text as UTF-8, cut at a whole character, for protocols whose limits count bytes. */
export function utf8Within(text: string, longest: number): Buffer {
  if (Buffer.byteLength(text) <= longest) return Buffer.from(text);
  const bytes = Buffer.alloc(longest);
  return bytes.subarray(0, bytes.write(text));
}
