import type { Readable } from 'node:stream';
import { Bell } from './events.js';

const cutShort = (): Error => Object.assign(new Error('Premature close'), { code: 'ERR_STREAM_PREMATURE_CLOSE' });

/**
 * The data of a stream, for one reader. It throws if the stream closes before its end, and never closes it, so a reply
 * can follow. A stream's own iterator costs more to set up than a small job costs to read.
 */
export class Pieces implements AsyncIterable<Buffer> {
  private readonly bell = new Bell();

  constructor(private readonly stream: Readable) {
    const ring = (): void => this.bell.ring();
    stream.on('readable', ring).on('end', ring).on('error', ring).on('close', ring);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Buffer>> {
    const { stream } = this;
    for (;;) {
      const value: Buffer | null = stream.destroyed ? null : stream.read();
      if (value !== null) return { done: false, value };
      if (stream.errored) throw stream.errored;
      if (stream.readableEnded) return { done: true, value: undefined };
      if (stream.destroyed) throw cutShort();
      await this.bell.wait();
    }
  }
}
