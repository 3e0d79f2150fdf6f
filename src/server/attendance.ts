import { Topic } from '../../engine/core/events.js';

/** Counts the terminals and scripts that are attached, locally or over SSH. */
export class Attendance {
  readonly emptied = new Topic();
  count = 0;

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.count++;
    try {
      return await work();
    } finally {
      if (--this.count === 0) this.emptied.announce();
    }
  }
}
