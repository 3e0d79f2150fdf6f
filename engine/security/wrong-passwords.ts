import { SystemValues, systemValue } from '../cl/system-values.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';

const MINUTES_REMEMBERED = 15;
const MOST_ADDRESSES = 10_000;

/** @compat IBM i disables the profile or the device. Disabling a profile would let any stranger lock anyone out. */
export const QMAXSIGN = systemValue('QMAXSIGN', type.orSpecial(type.integer(1, 1000), '*NOMAX'), {
  prompt: 'Wrong passwords from an address',
  help: `After this many within ${MINUTES_REMEMBERED} minutes, no password from that address is tried until the first of them is that old. Keys still work.`,
  default: '25',
  needs: ['*SECADM'],
});

export function tooManyWrongPasswords(): Failure {
  return new Failure('GBR4404', 'Too many wrong passwords have come from this address (QMAXSIGN).', {
    cause: 'Someone may be guessing, so even the right one is refused.',
    remedy: `Wait ${MINUTES_REMEMBERED} minutes, or sign on with a key.`,
  });
}

/** Counts the wrong passwords of each address, over all its connections and for all profiles. */
export class WrongPasswords {
  private readonly times = new Map<string, number[]>();
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(private readonly site: Site) {}

  private recent(address: string): number[] {
    const since = this.site.clock.elapsed() - MINUTES_REMEMBERED * 60_000;
    return (this.times.get(address) ?? []).filter((time) => time > since);
  }

  isBarred(address: string): boolean {
    const most = this.site.use(SystemValues).get(QMAXSIGN);
    return most !== '*NOMAX' && this.recent(address).length >= most;
  }

  /** Runs `check` unless the address is barred. Its checks take turns, or many at once would all pass the count. */
  attempt(address: string, check: () => Promise<boolean>): Promise<boolean> {
    const outcome = (this.turns.get(address) ?? Promise.resolve()).then(async () => {
      if (this.isBarred(address)) return false;
      const isRight = await check();
      if (!isRight) this.note(address);
      return isRight;
    });
    const release = (): unknown => this.turns.get(address) === turn && this.turns.delete(address);
    const turn: Promise<unknown> = outcome.then(release, release);
    this.turns.set(address, turn);
    return outcome;
  }

  private note(address: string): void {
    const times = [...this.recent(address), this.site.clock.elapsed()];
    // Entered anew, so that the address that is forgotten first is the one that has been quiet longest.
    this.times.delete(address);
    this.times.set(address, times);
    if (this.times.size > MOST_ADDRESSES) this.times.delete(this.times.keys().next().value ?? '');
  }
}
