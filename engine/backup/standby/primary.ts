import { randomUUID } from 'node:crypto';
import type { Context } from '../../cl/command.js';
import { SystemValues } from '../../cl/system-values.js';
import { formatDateTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { siteIdOf } from '../../core/site-id.js';
import { Settings } from '../../core/store/settings.js';
import { QSYSNAME } from '../../jobs/system-values.js';
import { takeBackup } from '../brms/backups.js';
import { removeExpired } from '../brms/maintenance.js';
import { allMedia, backupsOf, chainOf, STANDBY_GROUP } from '../brms/media.js';
import { LINEAGE } from '../save.js';
import { WHOLE_SITE } from '../scope.js';
import { type PrimaryEnd, StandbyLink } from './link.js';
import { FOLDER, type Offer, readOffer, readReceipt, writeOffer } from './notes.js';

export const MINUTE = 60_000;
/** A takeover opens every set of the chain, so a long one is begun again. */
const LONGEST_CHAIN = 48;

/** Whether the sets that the next copy would build on are few, and on this volume. */
function canBuildOn(site: Site, volume: string): boolean {
  const copies = backupsOf(allMedia(site), STANDBY_GROUP);
  const last = copies.at(-1);
  const chain = last && chainOf(copies, last);
  return chain !== undefined && chain.length < LONGEST_CHAIN && chain.every(({ set }) => set.volume === volume);
}

async function copy(
  context: Context,
  volume: string,
  { run, interval }: Pick<Offer, 'run' | 'interval'>,
): Promise<Offer> {
  const { site } = context;
  const placement = { volume, folder: FOLDER, expiresAt: null, versions: 1 };
  // The snapshot is taken after this moment, so the standby is never said to be less behind than it is.
  const savedAt = site.clock.now();
  const last = await takeBackup(context, {
    group: STANDBY_GROUP,
    parts: WHOLE_SITE,
    type: canBuildOn(site, volume) ? '*INCR' : '*FULL',
    full: placement,
    incremental: placement,
  });
  const chain = (chainOf(allMedia(site), last) ?? []).map(({ set: { uuid, path } }) => ({ uuid, path }));
  const offer = {
    siteId: siteIdOf(site),
    siteName: site.use(SystemValues).get(QSYSNAME),
    run,
    interval,
    savedAt,
    chain,
  };
  await writeOffer(site, volume, offer);
  await removeExpired(context, STANDBY_GROUP);
  return offer;
}

/** Takes the first copy. Like all that follows, call it in a turn. */
export async function beginCopies(context: Context, volume: string, interval: number): Promise<void> {
  const { site, session } = context;
  const other = await readOffer(site, volume);
  if (other && other.siteId !== siteIdOf(site)) {
    throw new Failure('GBR3952', `Volume ${volume} carries the copies of another site, ${other.siteName}.`, {
      cause: 'Each primary needs a volume, or a folder, of its own.',
      remedy: `Name another volume. If that site has gone for good, delete the folder ${FOLDER} on this one.`,
      keyword: 'VOL',
    });
  }
  const sent = await copy(context, volume, { run: randomUUID(), interval });
  const lineage = site.use(Settings).get<string>(LINEAGE) as string;
  site.use(StandbyLink).set({ role: 'primary', volume, user: session.user, lineage, sent });
}

function superseded(text: string, cause: string): Failure {
  const remedy =
    'If this site is the one in use, STRSTBYCPY begins again. Otherwise stop it, or both sites will print.';
  return new Failure('GBR3953', text, { cause, remedy });
}

/** Learns how far the standby has come, and throws if this site is no longer the one that it follows. */
async function hearFromStandby(site: Site, end: PrimaryEnd): Promise<PrimaryEnd> {
  const { volume, sent } = end;
  if (end.lineage !== site.use(Settings).get(LINEAGE)) {
    throw superseded(
      'This site was restored from a backup.',
      'The site that was backed up may still be sending copies.',
    );
  }
  const receipt = await readReceipt(site, volume);
  const heard = receipt?.run === sent.run ? { ...end, received: receipt } : end;
  site.use(StandbyLink).set(heard);
  if (heard.received?.takenOverAt) {
    const { siteName, takenOverAt } = heard.received;
    throw superseded(
      `${siteName} took over at ${formatDateTime(takenOverAt)}.`,
      'It has what this site had, and prints it.',
    );
  }
  const offer = await readOffer(site, volume);
  if (offer && offer.run !== sent.run) {
    throw superseded(
      `Another site now sends its copies to ${volume}.`,
      'It took over, or was restored from a backup of this one.',
    );
  }
  return heard;
}

/** Sends a copy if one is due, or with `isForced` in any case. */
export async function sendCopy(context: Context, before: PrimaryEnd, isForced: boolean): Promise<void> {
  const { site } = context;
  const end = await hearFromStandby(site, before);
  const age = site.clock.now() - end.sent.savedAt;
  // A copy from the future means that the clock was put back.
  if (!isForced && age >= 0 && age < end.sent.interval * MINUTE) return;
  site.use(StandbyLink).set({ ...end, sent: await copy(context, end.volume, end.sent) });
}
