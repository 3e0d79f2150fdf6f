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

/** Feeds a stepper, so that no reader has to care where the stream was cut into chunks. */
export async function* pump({ source, from }: ReadRequest, stepper: Stepper): AsyncGenerator<ReadPage> {
  let start: Checkpoint = from ?? { offset: 0, state: stepper.state() };
  let offset = start.offset;
  let bytes: Buffer = Buffer.alloc(0);

  function* drain(reserve: number): Generator<ReadPage> {
    let at = 0;
    while (at < bytes.length - reserve) {
      at = stepper.step(bytes, at, offset);
      const page = stepper.takePage();
      if (!page) continue;
      yield { page, start };
      start = { offset: offset + at, state: stepper.state() };
    }
    bytes = bytes.subarray(at);
    offset += at;
  }

  for await (const chunk of source.from(offset)) {
    bytes = bytes.length > 0 ? Buffer.concat([bytes, chunk]) : chunk;
    yield* drain(LOOKAHEAD);
  }
  yield* drain(0);
  const page = stepper.finish(offset);
  if (page) yield { page, start };
}
