import { backOff, type Cancel, Clock } from './clock.js';
import { Topic } from './events.js';
import { explain } from './explain.js';
import { log } from './log.js';
import { Scope } from './scope.js';
import type { Database } from './store/database.js';

/** One open data directory. Each subject's services hang on it: `site.use(Spool)`. */
export class Site extends Scope {
  private readonly stopper = new AbortController();
  private readonly tasks = new Set<Promise<void>>();
  /** Whether background work runs. A one-shot command opens the site without it. */
  isServing = false;
  /** Asks the server to close the directory and open it again, since another site is to take this one's place. */
  readonly reopening = new Topic();

  constructor(
    readonly directory: string,
    readonly db: Database,
    readonly clock: Clock = new Clock(),
  ) {
    super();
  }

  /** Aborted when the site begins to close. */
  get stopping(): AbortSignal {
    return this.stopper.signal;
  }

  /** Runs work that nobody waits for. A failure is logged, and closing waits for it: so heed `stopping`. */
  background(name: string, work: () => Promise<unknown>): void {
    const task = work()
      .then(
        () => undefined,
        (error: unknown) => log.error(`${name}: ${explain(error).text}`),
      )
      .finally(() => this.tasks.delete(task));
    this.tasks.add(task);
  }

  /** Like `background`, for what must not be given up: after a failure, as on a full disk, it runs again. */
  persist(name: string, work: () => unknown): void {
    this.background(name, async () => {
      for (let failures = 1; ; failures++) {
        try {
          return await work();
        } catch (error) {
          log.error(`${name}: ${explain(error).text}`);
        }
        await this.clock.sleep(backOff(failures), this.stopping);
        if (this.stopping.aborted) return;
      }
    });
  }

  /** Runs `work` in the background after a delay, unless the site closes first. */
  later(name: string, delay: number, work: () => unknown): Cancel {
    if (this.stopping.aborted) return () => {};
    const cancel = (): void => {
      cancelTimer();
      this.stopping.removeEventListener('abort', cancel);
    };
    const cancelTimer = this.clock.after(delay, () => {
      cancel();
      this.background(name, async () => work());
    });
    this.stopping.addEventListener('abort', cancel);
    return cancel;
  }

  /** Tells all background work to stop, and waits until it has. */
  async stop(): Promise<void> {
    this.stopper.abort();
    while (this.tasks.size > 0) await Promise.all(this.tasks);
  }
}
