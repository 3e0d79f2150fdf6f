import type { Bytes } from '../../core/atomic-file.js';
import type { Clock } from '../../core/clock.js';
import { Bell } from '../../core/events.js';

/** Input is slow when less than this comes in one interval. Faster input is not worth showing before it ends. */
const FAST = 256 * 1024;
export const INTERVAL = 400;

/** Takes input in bursts, each of which lasts until the input slows down or ends. */
export class PacedInput {
  hasEnded = false;
  private readonly pieces: AsyncGenerator<Uint8Array>;
  private readonly bell = new Bell();
  private isAsked = false;
  private answer: (() => IteratorResult<Uint8Array>) | undefined;

  constructor(
    bytes: Bytes,
    private readonly clock: Clock,
    private readonly signal?: AbortSignal,
  ) {
    this.pieces = (async function* () {
      yield* bytes;
    })();
  }

  /** The next piece, if it has come. A request that a burst leaves unanswered is kept for the next. */
  private poll(): IteratorResult<Uint8Array> | undefined {
    const { answer } = this;
    if (answer) {
      this.answer = undefined;
      this.isAsked = false;
      return answer();
    }
    if (this.isAsked) return undefined;
    this.isAsked = true;
    const settle = (outcome: () => IteratorResult<Uint8Array>): void => {
      this.answer = outcome;
      this.bell.ring();
    };
    this.pieces.next().then(
      (result) => settle(() => result),
      (error: unknown) =>
        settle(() => {
          throw error;
        }),
    );
    return undefined;
  }

  /** It waits for as long as it takes for its first byte. */
  async *burst(): AsyncGenerator<Uint8Array> {
    const wake = (): void => this.bell.ring();
    let cancelTimer: (() => void) | undefined;
    let recent = 0;
    let isDue = false;
    const startInterval = (): void => {
      [recent, isDue] = [0, false];
      cancelTimer = this.clock.after(INTERVAL, () => {
        isDue = true;
        wake();
      });
    };
    this.signal?.addEventListener('abort', wake);
    try {
      for (;;) {
        this.signal?.throwIfAborted();
        const next = this.poll();
        if (next?.done) break;
        if (next) {
          if (!cancelTimer && next.value.length > 0) startInterval();
          recent += next.value.length;
          yield next.value;
        }
        if (isDue && recent < FAST) return;
        if (isDue) startInterval();
        if (!next) await this.bell.wait();
      }
      this.hasEnded = true;
    } finally {
      cancelTimer?.();
      this.signal?.removeEventListener('abort', wake);
    }
  }

  /** It does not wait, since the sender may never send again. */
  close(): void {
    this.pieces.return(undefined).catch(() => {});
  }
}
