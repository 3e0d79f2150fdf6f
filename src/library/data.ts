import type { Data } from './types.js';

const PIECE_SIZE = 64 * 1024;

export async function* piecesOf(data: Data): AsyncGenerator<Buffer> {
  const parts = typeof data === 'string' ? [Buffer.from(data)] : data instanceof Uint8Array ? [data] : data;
  for await (const part of parts) {
    for (let start = 0; start < part.length; start += PIECE_SIZE) {
      yield Buffer.from(part.subarray(start, start + PIECE_SIZE));
    }
  }
}
