// The standby keeps its own verified copy of the primary's sets, since the volume may go down with the primary.
import { posix } from 'node:path';
import { withDestination } from '../../archive/sets/destination.js';
import { describeLocation, type SetLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { damagedSet } from '../../archive/sets/manifest.js';
import { missingSet } from '../../archive/sets/read-tasks.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import type { Context } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { SystemValues } from '../../cl/system-values.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { addressOf, setPasswordOf, volumes } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import { wholeOf } from '../../files/volumes/volume.js';
import { QSYSNAME } from '../../jobs/system-values.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { OpenedBackup } from '../restore/opened-backup.js';
import { type StandbyEnd, StandbyLink } from './link.js';
import { FOLDER, type Offer, type Receipt, readOffer, readReceipt, writeReceipt } from './notes.js';

type Link = Offer['chain'][number];

export const HELD_FOLDER = `/${FOLDER}`;

export const heldLocation = ({ path }: Link): SetLocation => ({ volume: STREAM_FILES, path: posix.join('/', path) });

export const passwordOf = (site: Site, volume: string): string | undefined =>
  setPasswordOf(site, site.use(Definitions).require(volumes, volume));

export function receiptFor(site: Site, { run, savedAt }: Offer): Receipt {
  return { siteName: site.use(SystemValues).get(QSYSNAME), run, savedAt };
}

export function discard(site: Site, links: readonly Link[]): void {
  const files = site.use(StreamFiles);
  for (const { path } of links.map(heldLocation)) if (files.exists(path)) files.remove(path);
}

async function fetchSet({ site, signal, progress }: Context, volume: string, link: Link): Promise<void> {
  const name = describeLocation({ volume, path: link.path });
  const here = heldLocation(link);
  progress(`Fetching ${name}`);
  // A crash may have left one that was never verified.
  discard(site, [link]);
  await withVolume(addressOf(site, site.use(Definitions).require(volumes, volume)), async (source) => {
    const file = await source.open(link.path);
    if (!file) throw missingSet(name);
    const write = withDestination(site, STREAM_FILES, SYSTEM_OWNER, (files) => files.write(here.path, wholeOf(file)));
    await write.finally(() => file.close());
  });
  const set = site.use(SaveSets).open(here, { password: passwordOf(site, volume), signal });
  if ((await set.facts()).header.uuid !== link.uuid) throw damagedSet(name, 'another set has its name');
  await set.verify();
}

/** The copy that is held stays until all of the new one is here and whole. */
async function fetchOffer(context: Context, end: StandbyEnd, offer: Offer): Promise<void> {
  const { site, session, signal } = context;
  const old = end.held?.chain ?? [];
  const lackedBy = (chain: readonly Link[]) => (link: Link) => !chain.some(({ path }) => path === link.path);
  const isLost = (link: Link): boolean => !site.use(StreamFiles).exists(heldLocation(link).path);
  const wanted = offer.chain.filter((link) => lackedBy(old)(link) || isLost(link));
  if (wanted.length === 0) return;
  try {
    for (const link of wanted) await fetchSet(context, end.volume, link);
    // This is where a primary that has been upgraded before its standby shows, and not at the takeover.
    const last = heldLocation(offer.chain.at(-1) as Link);
    await OpenedBackup.open(session, last, { password: passwordOf(site, end.volume), signal, withoutChain: true });
  } catch (error) {
    discard(site, wanted);
    throw error;
  }
  site.use(StandbyLink).set({ ...end, held: offer });
  discard(site, old.filter(lackedBy(offer.chain)));
}

/** Fetches what the primary has sent since the last time, and tells it so. Call it in a turn. */
export async function receiveCopy(context: Context, end: StandbyEnd): Promise<void> {
  const { site } = context;
  const { volume, held } = end;
  const offer = await readOffer(site, volume);
  if (!offer && !held) return;
  if (!offer || (held && offer.siteId !== held.siteId)) {
    throw new Failure('GBR3954', `Volume ${volume} no longer carries the copies of ${held?.siteName}.`, {
      cause: 'It is not mounted, or another site sends to it now. The copy that this site holds is untouched.',
      remedy: 'Put the volume right. To follow another site, run ENDSTBY and STRSTBY.',
    });
  }
  await fetchOffer(context, end, offer);
  const told = await readReceipt(site, volume);
  const isTold = told?.run === offer.run && (told.savedAt === offer.savedAt || told.takenOverAt !== undefined);
  if (!isTold) await writeReceipt(site, volume, receiptFor(site, offer));
}
