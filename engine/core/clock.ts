export type Cancel = () => void;

/** The longest delay that setTimeout takes. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The engine's only source of time. Tests give it a ManualClock. */
export class Clock {
  now(): number {
    return Date.now();
  }

  /** Milliseconds that only go forward, whatever is done to the date. Measure with it what need not outlive the process. */
  elapsed(): number {
    return performance.now();
  }

  /** Calls `action` once, after `delay` milliseconds. */
  after(delay: number, action: () => void): Cancel {
    let timer: NodeJS.Timeout;
    const wait = (left: number): void => {
      const step = Math.min(left, LONGEST_TIMEOUT);
      timer = setTimeout(() => (left > step ? wait(left - step) : action()), step);
    };
    wait(Math.max(0, delay));
    return () => clearTimeout(timer);
  }

  /** Waits for `delay` milliseconds, or until `signal` is aborted. It never rejects. */
  sleep(delay: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      const wake = (): void => {
        cancel();
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const cancel = this.after(delay, wake);
      signal?.addEventListener('abort', wake);
    });
  }
}

/** A clock that moves only when it is told to. */
export class ManualClock extends Clock {
  private readonly timers = new Set<{ due: number; action: () => void }>();

  private offset = 0;

  constructor(private time: number) {
    super();
  }

  override now(): number {
    return this.time + this.offset;
  }

  override elapsed(): number {
    return this.time;
  }

  /** Sets the date forward or back, as an administrator might. No time passes, so no timer fires. */
  jump(milliseconds: number): void {
    this.offset += milliseconds;
  }

  override after(delay: number, action: () => void): Cancel {
    const timer = { due: this.time + delay, action };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  }

  /** Moves on by `milliseconds`, firing in order the timers that fall due. */
  advance(milliseconds: number): void {
    const end = this.time + milliseconds;
    for (;;) {
      const next = [...this.timers].sort((a, b) => a.due - b.due)[0];
      if (!next || next.due > end) break;
      this.timers.delete(next);
      this.time = Math.max(this.time, next.due);
      next.action();
    }
    this.time = end;
  }
}

/** The wait before another try: one second, doubling with each failure up to `longest`. */
export function backOff(failures: number, longest = 60_000): number {
  return Math.min(1000 * 2 ** Math.max(0, failures - 1), longest);
}
