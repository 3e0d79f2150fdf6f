import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** After each update, the engine is left to its other work for this many times as long. */
const REST = 5;
const LONGEST_REST = 2000;

/**
 * Gives the screens of a site their turns to update themselves. However many are open, and however slow their
 * lists, they take a small share of the time, and a key press waits for one of them at most.
 */
export class LiveUpdates {
  private readonly waiting = new Set<() => void>();
  private isBusy = false;

  add(update: () => void): void {
    this.waiting.add(update);
    if (!this.isBusy) void this.serve();
  }

  remove(update: () => void): void {
    this.waiting.delete(update);
  }

  private async serve(): Promise<void> {
    this.isBusy = true;
    for (const update of this.waiting) {
      this.waiting.delete(update);
      const start = performance.now();
      update();
      // The screen is painted on the next turn, and that counts too.
      await nextTurn();
      await sleep(Math.min(LONGEST_REST, REST * (performance.now() - start)), undefined, { ref: false });
    }
    this.isBusy = false;
  }
}
