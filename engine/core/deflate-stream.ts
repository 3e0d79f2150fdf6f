import { createDeflateRaw, createGzip } from 'node:zlib';

/** Three times as fast as the usual level, for a fifth more bytes. */
const LEVEL = 1;
/** Room for all that one piece gives, so that zlib does not wait for the main thread in mid-piece. */
const OUTPUT_SIZE = 128 * 1024;

/**
 * A CompressionStream for the ZIP library. It compresses one piece on another thread while the next is being made,
 * and takes no more than that: Node's own has no choice of level, and queues thousands of pieces.
 */
export class DeflateStream extends TransformStream<Uint8Array, Uint8Array> {
  constructor(format: string) {
    const zlib = (format === 'gzip' ? createGzip : createDeflateRaw)({ level: LEVEL, chunkSize: OUTPUT_SIZE });
    let previous = Promise.resolve();
    super({
      start(controller) {
        zlib.on('error', (error) => controller.error(error));
        zlib.on('data', (bytes: Buffer) => {
          try {
            controller.enqueue(new Uint8Array(bytes));
          } catch {
            // The reader has gone.
            zlib.destroy();
          }
        });
      },
      async transform(piece) {
        await previous;
        previous = new Promise((resolve) => zlib.write(piece, () => resolve()));
      },
      flush: () => new Promise((resolve) => zlib.on('close', resolve).end()),
    });
  }
}
