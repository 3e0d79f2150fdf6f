import { isDeepStrictEqual } from 'node:util';
import { Topic } from '../../core/events.js';
import { explain } from '../../core/explain.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { faultWarning } from '../brms/fault-warning.js';
import type { Offer, Receipt } from './notes.js';

export const LINK_KEY = 'standby.link';

interface End {
  volume: string;
  /** Why the last attempt failed, if it did. */
  fault?: string;
}

export interface PrimaryEnd extends End {
  role: 'primary';
  /** Whose authority the copies are taken with. */
  user: string;
  /** Of the site when it began. A restored copy of the site has another, and must not speak for it. */
  lineage: string;
  sent: Offer;
  received?: Receipt;
}

export interface StandbyEnd extends End {
  role: 'standby';
  /** The copy that is on this site's own disk. */
  held?: Offer;
}

export type LinkEnd = PrimaryEnd | StandbyEnd;

/** This site's end of the link between a primary and its standby. */
export class StandbyLink {
  readonly changed = new Topic();
  /** From then until the process has opened the restored site. */
  hasTakenOver = false;
  /** It is asked for every file that arrives. */
  private cached: { end: LinkEnd | undefined } | undefined;

  constructor(private readonly site: Site) {}

  get end(): LinkEnd | undefined {
    this.cached ??= { end: this.site.use(Settings).get<LinkEnd>(LINK_KEY) };
    return this.cached.end;
  }

  set(end: LinkEnd | undefined): void {
    if (isDeepStrictEqual(end, this.end)) return;
    if (end) this.site.use(Settings).set(LINK_KEY, end);
    else this.site.use(Settings).remove(LINK_KEY);
    this.cached = { end };
    this.changed.announce();
  }

  /** Runs one exchange over the link. The operator hears when they begin to fail, and not again each minute. */
  async attempt<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      const result = await work();
      if (this.end?.fault) this.set({ ...this.end, fault: undefined });
      return result;
    } catch (error) {
      if (this.end && !this.site.stopping.aborted) this.noteFault(this.end, error);
      throw error;
    }
  }

  private noteFault(end: LinkEnd, error: unknown): void {
    const fault = explain(error);
    const message = faultWarning('GBR3951', 'The standby is not being kept up to date.', fault);
    if (!end.fault) this.site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: 'STANDBY' });
    this.set({ ...end, fault: fault.text });
  }
}
