import { deflateSync } from 'node:zlib';

/** A page is a few kilobytes, and setting up zlib's usual tables would take as long as filling them. */
const FOR_A_PAGE = { level: 1, windowBits: 13, memLevel: 7, chunkSize: 4000 };

/** The data of a stream with the filter FlateDecode. A string holds one byte in each character. */
export function deflated(content: Uint8Array | string): Buffer {
  return deflateSync(typeof content === 'string' ? Buffer.from(content, 'latin1') : content, FOR_A_PAGE);
}

/** Several results in one piece, which crosses between threads much faster than many do. */
export interface DeflatedBatch {
  bytes: Uint8Array;
  lengths: number[];
}

export function deflatedBatch(contents: readonly string[]): DeflatedBatch {
  const pieces = contents.map(deflated);
  return { bytes: Buffer.concat(pieces), lengths: pieces.map(({ length }) => length) };
}
