import { Catalog } from '../../archive/sets/catalog.js';
import { STREAM_FILES } from '../../archive/sets/location.js';
import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { formatDateTime } from '../../core/dates.js';
import { explain } from '../../core/explain.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { requireLocalAdministrator } from '../../security/local-administrator.js';
import { faultWarning } from '../brms/fault-warning.js';
import { Turns } from '../brms/turns.js';
import { restoreSite } from '../restore/site.js';
import { wrongRole } from './commands.js';
import { LINK_KEY, type StandbyEnd, StandbyLink } from './link.js';
import { type Offer, writeReceipt } from './notes.js';
import { discard, heldLocation, passwordOf, receiptFor, receiveCopy } from './receiving.js';

/** Long enough for the reply to reach whoever typed the command. */
const BEFORE_REOPENING = 1000;

function standbyEnd(site: Site): StandbyEnd {
  const { end } = site.use(StandbyLink);
  if (end?.role !== 'standby') throw wrongRole(end);
  return end;
}

/** The primary and the volume may both be gone, and that must not stand in the way. */
function warnOf({ signal, say }: Context, text: string): (error: unknown) => void {
  return (error) => {
    signal.throwIfAborted();
    const fault = explain(error);
    say(faultWarning('GBR3963', text, fault));
  };
}

/** The new primary has no standby yet, and no use for the sets that it was made from. */
async function asNewPrimary(restored: Site, { chain }: Offer): Promise<void> {
  const catalog = restored.use(Catalog);
  restored.use(Settings).remove(LINK_KEY);
  for (const { uuid } of chain) {
    for (const { id } of catalog.sets('uuid = ? AND volume = ?', uuid, STREAM_FILES)) await catalog.forget(id);
  }
  discard(restored, chain);
}

async function takeOver(context: Context, holdsQueues: boolean): Promise<void> {
  const { site, session, signal, progress, say } = context;
  await receiveCopy(context, standbyEnd(site)).catch(warnOf(context, 'There may be a later copy than the one held.'));
  const { volume, held } = standbyEnd(site);
  const last = held?.chain.at(-1);
  if (!held || !last) {
    throw new Failure('GBR3964', 'This standby holds no copy, and cannot take over.', {
      cause: `None has reached it through ${volume}.`,
      remedy: 'Run STRSTBYCPY at the primary. If that has gone, follow the recovery report beside its backups.',
    });
  }
  const { warnings, spooledFiles } = await restoreSite(session, {
    location: heldLocation(last),
    password: passwordOf(site, volume),
    replace: true,
    isIdle: true,
    adjust: (restored) => asNewPrimary(restored, held),
    ...{ holdsQueues, signal, progress },
  });
  site.use(StandbyLink).hasTakenOver = true;
  try {
    const receipt = { ...receiptFor(site, held), takenOverAt: site.clock.now() };
    await writeReceipt(site, volume, receipt).catch(
      warnOf(context, 'The old primary could not be told. See that it stays down.'),
    );
  } finally {
    if (site.isServing) site.later('Opening the site', BEFORE_REOPENING, () => site.reopening.announce());
  }
  for (const message of warnings) say(message);
  const next = site.isServing ? 'It starts in a moment: sign on again.' : 'Start it with greenbar serve.';
  const text = `This site is now ${held.siteName} as of ${formatDateTime(held.savedAt)}, with ${counted(spooledFiles, 'file')}.`;
  say(completion('GBR3965', `${text} ${next}`));
}

export const STRTKOVR = command({
  name: 'STRTKOVR',
  title: 'Start Takeover',
  help: 'At the standby: becomes the primary as it was at the latest copy, and begins to accept, print and mail. Stop the primary first.',
  params: {
    HOLD: param(type.yesOrNo, {
      prompt: 'Hold all output queues',
      help: 'The primary may have printed files since the copy. With *YES nothing prints again until its queue is released.',
      default: '*NO',
    }),
  },
  run({ HOLD }, context) {
    requireLocalAdministrator(context.session, 'take over');
    return context.site.use(Turns).take('the takeover', context, () => takeOver(context, HOLD));
  },
});
