import { Topic } from '../core/events.js';
import { Scope } from '../core/scope.js';
import type { Site } from '../core/site.js';

export interface Caller {
  /** The profile whose authority applies. */
  user: string;
  /** The way in. Only `local` is someone with access to the data directory itself. */
  via: 'local' | 'ssh' | 'system';
  isInteractive?: boolean;
  address?: string;
}

/** One person or script at work. Each subject's state for it hangs on it: `session.use(CurrentJob)`. */
export class Session extends Scope {
  libraries: readonly string[] = ['QSYS', 'QUSRSYS', 'QGPL'];
  currentLibrary = 'QGPL';
  readonly ended = new Topic();

  constructor(
    readonly site: Site,
    readonly caller: Caller,
  ) {
    super();
  }

  get user(): string {
    return this.caller.user;
  }

  end(): void {
    this.ended.announce();
  }
}
