import type { Page } from '../../core/page/model.js';
import type { Checkpoint, ReadPage, ReadRequest } from '../format.js';

/** A reader of a stream that is taken in steps, such as a run of text or one control. */
export interface Stepper {
  /**
   * Takes one step at `at` and returns where the next begins. It returns `at` itself when the step is not
   * whole yet and more bytes may come. `offset` is where `bytes` starts in the stream.
   */
  step(bytes: Buffer, at: number, isLast: boolean, offset: number): number;
  /** The page that the last step ended, if it ended one. */
  takePage(): Page | undefined;
  /** Whatever was printed after the last page break. */
  finish(): Page | undefined;
  /** A copy of what must be known to resume after the last step. */
  state(): unknown;
}

/** Feeds a stepper, so that no reader has to care where the stream was cut into chunks. */
export async function* pump({ source, from }: ReadRequest, stepper: Stepper): AsyncGenerator<ReadPage> {
  let start: Checkpoint = from ?? { offset: 0, state: stepper.state() };
  let offset = start.offset;
  let bytes: Buffer = Buffer.alloc(0);

  function* drain(isLast: boolean): Generator<ReadPage> {
    let at = 0;
    while (at < bytes.length) {
      const next = stepper.step(bytes, at, isLast, offset);
      const page = stepper.takePage();
      if (page) {
        yield { page, start };
        start = { offset: offset + next, state: stepper.state() };
      } else if (next === at) {
        break;
      }
      at = next;
    }
    bytes = bytes.subarray(at);
    offset += at;
  }

  for await (const chunk of source.from(offset)) {
    bytes = bytes.length > 0 ? Buffer.concat([bytes, chunk]) : chunk;
    yield* drain(false);
  }
  yield* drain(true);
  const page = stepper.finish();
  if (page) yield { page, start };
}
