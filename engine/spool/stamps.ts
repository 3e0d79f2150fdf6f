import type { Site } from '../core/site.js';
import { Settings } from '../core/store/settings.js';

const CEILING = 'spool.stampCeiling';
/** The ceiling is raised by this much at a time, so that it is seldom written. */
const HEADROOM = 10_000_000;

/** The stamps that order a queue. They only ever rise, even if the clock is set back while Greenbar is stopped. */
export class Stamps {
  private last: number;
  private ceiling: number;

  constructor(private readonly site: Site) {
    this.ceiling = site.use(Settings).get<number>(CEILING) ?? 0;
    this.last = this.ceiling;
  }

  /** Call it in the transaction that stores the stamp. */
  next(): number {
    const { site } = this;
    this.last = Math.max(this.last + 1, site.clock.now() * 1000);
    if (this.last > this.ceiling) {
      const ceiling = this.last + HEADROOM;
      site.use(Settings).set(CEILING, ceiling);
      site.db.afterCommit(() => {
        this.ceiling = ceiling;
      });
    }
    return this.last;
  }
}
