import type { Context } from '../../cl/command.js';
import { Topic } from '../../core/events.js';
import { nextAnnouncement } from '../../core/until.js';

/** Lets one piece of BRMS's work run at a time, so that no save is removed or moved while another is being built on it. */
export class Turns {
  private readonly freed = new Topic();
  private current: string | undefined;

  async take<Result>(name: string, { signal, progress }: Context, work: () => Promise<Result>): Promise<Result> {
    while (this.current !== undefined) {
      progress(`Waiting for ${this.current} to end`);
      await nextAnnouncement(this.freed, signal);
      signal.throwIfAborted();
    }
    this.current = name;
    try {
      return await work();
    } finally {
      this.current = undefined;
      this.freed.announce();
    }
  }
}
