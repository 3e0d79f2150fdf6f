import type { Context } from '../../../cl/command.js';
import { partsOf } from '../../details.js';
import { hasSite } from '../../scope.js';
import { faultOf } from '../backups.js';
import { allMedia, chainOf, type Medium, STANDBY_GROUP } from '../media.js';

/** A moment to which the site can be recovered. */
export interface RecoveryPoint {
  last: Medium;
  /** The full save first. */
  chain: Medium[];
}

export interface RecoveryPoints {
  /** Latest first. */
  points: RecoveryPoint[];
  /** What was found wrong on the volumes, each in a sentence. */
  faults: string[];
  /** Saves of parts of the site that are later than the first point. */
  laterParts: Medium[];
}

const MOST_POINTS = 4;
/** The set is not there, is damaged, or is none. A volume that cannot be reached just now proves nothing. */
const LOST = ['GBR3310', 'GBR3311', 'GBR3314'];

/** The latest saves of the whole site for which every set that they need is on its volume. */
export async function recoveryPoints(context: Context): Promise<RecoveryPoints> {
  // A standby's copies are replaced within hours, which no printed report could follow.
  const media = allMedia(context.site).filter(({ type, group }) => type !== '*ARC' && group !== STANDBY_GROUP);
  const isOfSite = ({ set }: Medium): boolean => hasSite(partsOf(set));
  const [points, faults] = [[] as RecoveryPoint[], [] as string[]];
  const isLost = new Map<Medium, boolean>();
  for (const last of media.filter(isOfSite).reverse()) {
    if (points.length === MOST_POINTS) break;
    const chain = chainOf(media, last);
    if (!chain) faults.push(`Save set ${last.set.id} needs an earlier save that has left the catalog.`);
    for (const medium of chain?.filter((each) => !isLost.has(each)) ?? []) {
      const fault = await faultOf(context, medium.set);
      isLost.set(medium, LOST.includes(fault?.id ?? ''));
      if (fault && !faults.includes(fault.text)) faults.push(fault.text);
    }
    if (chain && !chain.some((medium) => isLost.get(medium))) points.push({ last, chain });
  }
  const since = points[0]?.last.set.createdAt ?? 0;
  return { points, faults, laterParts: media.filter((medium) => !isOfSite(medium) && medium.set.createdAt > since) };
}
