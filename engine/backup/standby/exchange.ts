import type { Context } from '../../cl/command.js';
import { Session } from '../../cl/session.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { SECURITY_OFFICER } from '../../security/authority.js';
import { Turns } from '../brms/turns.js';
import { StandbyLink } from './link.js';
import { MINUTE, sendCopy } from './primary.js';
import { receiveCopy } from './receiving.js';

/** A primary sends a copy, and a standby fetches one. */
export function exchange(context: Context, isForced: boolean): Promise<void> {
  const link = context.site.use(StandbyLink);
  return context.site.use(Turns).take('the copy for the standby', context, () =>
    link.attempt(async () => {
      const { end } = link;
      if (end?.role === 'primary') await sendCopy(context, end, isForced);
      else if (end && !link.hasTakenOver) await receiveCopy(context, end);
    }),
  );
}

async function exchangeQuietly(site: Site): Promise<void> {
  const link = site.use(StandbyLink);
  if (!link.end) return;
  const session = new Session(site, {
    user: link.end.role === 'primary' ? link.end.user : SECURITY_OFFICER,
    via: 'system',
  });
  try {
    await exchange({ site, session, signal: site.stopping, say() {}, progress() {} }, false);
  } catch (error) {
    // The link has recorded it, and told the operator.
    if (!(error instanceof Failure || site.stopping.aborted)) throw error;
  } finally {
    session.end();
    // The standby falls behind by the minute, whether or not anything happens.
    link.changed.announce();
  }
}

export function exchangeEachMinute(site: Site): void {
  const tick = (): Promise<void> => exchangeQuietly(site).finally(() => site.later('Standby', MINUTE, tick));
  site.background('Standby', tick);
}
