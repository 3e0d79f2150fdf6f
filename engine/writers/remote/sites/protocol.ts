// What two sites say on an SSH subsystem, for each file. docs/remote.md describes it.
import type { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import type { ByteReader } from '../../../core/byte-reader.js';
import type { Clock } from '../../../core/clock.js';
import type { JobName, QualifiedName } from '../../../core/names.js';
import type { Attributes } from '../../../spool/spooled-file.js';
import type { ReadOptions } from '../../../streams/format.js';

export const SUBSYSTEM = 'greenbar-spool';
export const VERSION = 1;
export const LARGEST_BLOCK = 256 * 1024;
const LONGEST_LINE = 1024 * 1024;

export interface OfferedFile extends Omit<Attributes, 'schedule'> {
  name: string;
  owner: string;
  job: JobName;
  number: number;
  createdAt: number;
  hold: boolean;
}

export interface Offer {
  version: number;
  /** The same for every try at one file. The receiver spools a token once. */
  token: string;
  system: string;
  writer: string;
  fromQueue: QualifiedName;
  isLogged: boolean;
  isCompressed: boolean;
  errorAction: '*NONE' | '*HOLD' | '*DELETE';
  file: OfferedFile;
  /** Absent when the receiver is to find out how to read the data. */
  reading?: ReadOptions;
}

export type Reply =
  | { kind: 'send'; offset: number }
  | { kind: 'stored'; id: number }
  /** No fault of this file's, so the sender tries again. */
  | { kind: 'later'; reason: string }
  | { kind: 'refused'; reason: string };

/** Follows the last block. It covers all the data, whichever tries brought it. */
export interface Trailer {
  sha256: string;
}

/** One end of a transfer: lines of JSON, and counted blocks of data. */
export class Wire {
  constructor(
    private readonly reader: ByteReader,
    private readonly output: Writable,
    /** ssh2 never calls back for a write that is waiting when the connection goes. */
    private readonly signal: AbortSignal,
    /** Called whenever something moves. */
    private readonly onProgress: () => void,
  ) {}

  private step<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise<Result>((resolve, reject) => {
      const abort = (): void => reject(this.signal.reason);
      if (this.signal.aborted) abort();
      this.signal.addEventListener('abort', abort);
      work.then(resolve, reject).finally(() => this.signal.removeEventListener('abort', abort));
    }).finally(this.onProgress);
  }

  private write(bytes: Buffer): Promise<void> {
    return this.step(
      new Promise((resolve, reject) => {
        this.output.write(bytes, (error) => (error ? reject(error) : resolve()));
      }),
    );
  }

  private async expect(reading: Promise<Buffer | undefined>): Promise<Buffer> {
    const bytes = await this.step(reading);
    if (!bytes) throw new Error('the connection was closed');
    return bytes;
  }

  say(message: Offer | Reply | Trailer): Promise<void> {
    return this.write(Buffer.from(`${JSON.stringify(message)}\n`));
  }

  async hear<Message>(): Promise<Message> {
    return JSON.parse((await this.expect(this.reader.line(LONGEST_LINE))).toString());
  }

  /** An empty block ends the data. */
  async sendBlock(data: Buffer, isCompressed: boolean): Promise<void> {
    const body = isCompressed && data.length > 0 ? await promisify(deflateRaw)(data, { level: 3 }) : data;
    const count = Buffer.alloc(4);
    count.writeUInt32BE(body.length);
    await this.write(Buffer.concat([count, body]));
  }

  async *blocks(isCompressed: boolean): AsyncGenerator<Buffer> {
    for (;;) {
      const count = (await this.expect(this.reader.exactly(4))).readUInt32BE();
      if (count === 0) return;
      if (count > 2 * LARGEST_BLOCK) throw new Error('a block is too large');
      const body = await this.expect(this.reader.exactly(count));
      yield isCompressed ? await promisify(inflateRaw)(body, { maxOutputLength: LARGEST_BLOCK }) : body;
    }
  }
}

/** Aborts when nothing has moved for `limit` milliseconds. Call the result on progress, and with true at the end. */
export function watchSilence(clock: Clock, limit: number, stopper: AbortController): (isOver?: boolean) => void {
  let cancel = (): void => {};
  let hasEnded = false;
  const restart = (isOver = false): void => {
    cancel();
    hasEnded ||= isOver;
    if (!hasEnded) cancel = clock.after(limit, () => stopper.abort(new Error('there was no answer')));
  };
  restart();
  return restart;
}
