import type { Cancel } from './clock.js';
import { explain } from './explain.js';
import { log } from './log.js';

/** One kind of announcement, with any number of listeners. */
export class Topic<Event = void> {
  private readonly listeners = new Set<(event: Event) => void>();

  listen(listener: (event: Event) => void): Cancel {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  announce(event: Event): void {
    if (this.listeners.size === 0) return;
    for (const listener of [...this.listeners]) {
      try {
        listener(event);
      } catch (error) {
        // What is announced has happened, so a listener's fault must not reach the announcer.
        log.error(explain(error).text);
      }
    }
  }
}

/** Wakes one waiting loop. A ring while the loop is busy is kept, so no wake-up is lost. */
export class Bell {
  private hasRung = false;
  private wake: (() => void) | undefined;

  ring(): void {
    this.hasRung = true;
    this.wake?.();
    this.wake = undefined;
  }

  async wait(): Promise<void> {
    if (!this.hasRung) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    this.hasRung = false;
  }
}
