import type { Page } from '../../core/page/model.js';
import type { Checkpoint, ReadPage, ReadRequest } from '../format.js';

/** The most text that one step takes, in bytes. */
export const LONGEST_PIECE = 4096;
/** No step looks further ahead than this. */
const LOOKAHEAD = LONGEST_PIECE + 64;

/** A reader of a stream that is taken in steps, such as a run of text or one control. */
export interface Stepper {
  /**
   * Takes one step at `at` and returns where the next begins. `bytes` holds all that a step may look at, so its
   * end, if a step meets it, is the end of the stream. `offset` is where `bytes` starts in the stream.
   * A step that ends a page prints nothing after that.
   */
  step(bytes: Buffer, at: number, offset: number): number;
  /** The page that the last step ended, if it ended one. */
  takePage(): Page | undefined;
  /** Whatever was printed after the last page break. `size` is that of the whole stream. */
  finish(size: number): Page | undefined;
  /** A copy of what must be known to resume after the last step. */
  state(): unknown;
}

/** What `now` has that `usual` has not. Every page stores a state, so it is worth keeping small. */
export function differences<Values extends object>(now: Values, usual: Values): Partial<Values> {
  const changed: Partial<Values> = {};
  for (const key in now) if (now[key] !== usual[key]) changed[key] = now[key];
  return changed;
}

/** The bytes that a stepper has yet to take, and where its present page began. */
class Feed {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  /** Where `bytes` starts in the stream. */
  private offset: number;

  constructor(
    private readonly stepper: Stepper,
    private start: Checkpoint,
  ) {
    this.offset = start.offset;
  }

  add(chunk: Buffer): void {
    const { bytes, at } = this;
    this.bytes = at < bytes.length ? Buffer.concat([bytes.subarray(at), chunk]) : chunk;
    this.offset += at;
    this.at = 0;
  }

  /** Nothing if no page ends before the last `reserve` bytes. */
  nextPage(reserve: number): ReadPage | undefined {
    const { stepper, bytes, offset, start } = this;
    while (this.at < bytes.length - reserve) {
      this.at = stepper.step(bytes, this.at, offset);
      const page = stepper.takePage();
      if (!page) continue;
      this.start = { offset: offset + this.at, state: stepper.state() };
      return { page, start };
    }
    return undefined;
  }

  lastPage(): ReadPage | undefined {
    const page = this.stepper.finish(this.offset + this.at);
    return page && { page, start: this.start };
  }
}

/** Feeds a stepper, so that no reader has to care where the stream was cut into chunks. */
export async function* pump({ source, from }: ReadRequest, stepper: Stepper): AsyncGenerator<ReadPage> {
  const start = from ?? { offset: 0, state: stepper.state() };
  const feed = new Feed(stepper, start);
  for await (const chunk of source.from(start.offset)) {
    feed.add(chunk);
    for (let read = feed.nextPage(LOOKAHEAD); read; read = feed.nextPage(LOOKAHEAD)) yield read;
  }
  for (let read = feed.nextPage(0); read; read = feed.nextPage(0)) yield read;
  const last = feed.lastPage();
  if (last) yield last;
}
