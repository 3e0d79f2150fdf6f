/** Reads lines and counted runs from a stream, such as a socket, and takes from it only as fast as it is asked. */
export class ByteReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);

  constructor(stream: AsyncIterable<Buffer>) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  /** Waits for more to be buffered. Returns false if the stream ends first. */
  async fill(): Promise<boolean> {
    const next = await this.chunks.next();
    if (next.done) return false;
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, next.value]) : next.value;
    return true;
  }

  private take(count: number): Buffer {
    const taken = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(taken.length);
    return taken;
  }

  /** What has arrived and has not been read. */
  get buffered(): Buffer {
    return this.pending;
  }

  /** Passes over bytes that are buffered. */
  skip(count: number): void {
    this.pending = this.pending.subarray(count);
  }

  /** The next line without its LF, or nothing if the stream ends first or the line is longer than `limit`. */
  async line(limit: number): Promise<Buffer | undefined> {
    for (;;) {
      const end = this.pending.indexOf(0x0a);
      if (end >= 0 && end <= limit) return this.take(end + 1).subarray(0, end);
      if (this.pending.length > limit || !(await this.fill())) return undefined;
    }
  }

  /** Exactly `count` bytes, or nothing if the stream ends first. */
  async exactly(count: number): Promise<Buffer | undefined> {
    while (this.pending.length < count) {
      if (!(await this.fill())) return undefined;
    }
    return this.take(count);
  }

  /** Up to `count` bytes, as they arrive. Fewer come only if the stream ends. */
  async *upTo(count: number): AsyncGenerator<Buffer> {
    let left = count;
    while (left > 0 && (this.pending.length > 0 || (await this.fill()))) {
      const piece = this.take(Math.min(left, this.pending.length));
      left -= piece.length;
      yield piece;
    }
  }
}
