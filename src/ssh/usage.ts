import type { Session as Channel } from 'ssh2';
import type { Site } from '../../engine/core/site.js';
import { Inactivity } from '../../engine/security/inactivity.js';

const MOST_CHANNELS = 64;

/** What one signed-on connection has open and is doing. Keep-alive packets are not use. */
export class Usage {
  private channels = 0;
  private running = 0;
  readonly inactivity: Inactivity;

  constructor(site: Site, end: () => void) {
    this.inactivity = new Inactivity(site, () => this.running > 0, end);
  }

  get isFull(): boolean {
    return this.channels >= MOST_CHANNELS;
  }

  add(channel: Channel): Channel {
    this.inactivity.touch();
    this.channels++;
    return channel.once('close', () => this.channels--);
  }

  /** The connection is not idle until `work` has ended. */
  during<Result>(work: Promise<Result>): Promise<Result> {
    this.running++;
    return work.finally(() => {
      this.running--;
      this.inactivity.touch();
    });
  }
}
