import { SystemValues, systemValue } from '../cl/system-values.js';
import * as type from '../cl/types.js';
import type { Cancel } from '../core/clock.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';

/** @compat IBM i has no time-out by default, and allows at most 300 minutes. */
export const QINACTITV = systemValue('QINACTITV', type.orSpecial(type.integer(5, 99_999), '*NONE'), {
  prompt: 'Minutes of inactivity over SSH',
  help: 'A green screen with no key, or a connection with no request, is ended after this long. A command that is running is never cut short.',
  default: '1440',
  needs: ['*SECADM'],
});

export function inactiveTooLong(site: Site): Failure {
  const minutes = site.use(SystemValues).get(QINACTITV);
  return new Failure('GBR4405', `Signed off after ${minutes} minutes without a key (QINACTITV).`, {
    cause: 'A screen that is left open can be used by whoever passes it.',
    remedy: 'Sign on again.',
  });
}

/** Calls `end` once, when there has been no activity for QINACTITV and nothing is busy. */
export class Inactivity {
  private since = 0;
  private cancelTimer: Cancel | undefined;
  private readonly stopListening: Cancel;

  constructor(
    private readonly site: Site,
    private readonly isBusy: () => boolean,
    private readonly end: () => void,
  ) {
    this.touch();
    this.stopListening = site.use(SystemValues).changed.listen((name) => name === QINACTITV.name && this.check());
    this.check();
  }

  readonly touch = (): void => {
    this.since = this.site.clock.elapsed();
  };

  private check(): void {
    const { site } = this;
    this.cancelTimer?.();
    if (site.stopping.aborted) return;
    const minutes = site.use(SystemValues).get(QINACTITV);
    if (minutes === '*NONE') return;
    if (this.isBusy()) this.touch();
    const left = this.since + minutes * 60_000 - site.clock.elapsed();
    if (left > 0) {
      this.cancelTimer = site.clock.after(left, () => this.check());
      return;
    }
    this.stop();
    this.end();
  }

  stop(): void {
    this.cancelTimer?.();
    this.stopListening();
  }
}
