import { Catalog, type CataloguedSet } from '../../archive/sets/catalog.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import type { Context } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { explain } from '../../core/explain.js';
import type { Site } from '../../core/site.js';
import { DAY } from '../../spool/desk/bin/limits.js';
import { forgetOldDays } from './archive/use-days.js';
import { allMedia, type Medium, standingMedia } from './media.js';
import { mediaPolicies } from './media-policies.js';
import { publishReport } from './recovery/publish.js';

export interface Tally {
  done: number;
  failed: number;
}

/** One volume that is not mounted must not stop the work on the others. */
export async function forEachSet<Item extends { set: CataloguedSet }>(
  items: readonly Item[],
  { signal, say }: Context,
  work: (item: Item) => Promise<unknown>,
): Promise<Tally> {
  const tally = { done: 0, failed: 0 };
  for (const item of items) {
    try {
      await work(item);
      tally.done++;
    } catch (error) {
      signal.throwIfAborted();
      say({ ...explain(error), kind: 'warning' });
      tally.failed++;
    }
  }
  return tally;
}

export function removeExpired(context: Context, group?: string): Promise<Tally> {
  const { site } = context;
  // Newest first, so that no save is ever left without the one that it builds on.
  const expired = standingMedia(site).filter(
    (medium) => medium.standing.kind === 'expired' && (group ?? medium.group) === medium.group,
  );
  return forEachSet(expired.reverse(), context, ({ set }) => site.use(SaveSets).remove(set));
}

export async function moveSet({ site, signal, progress }: Context, set: CataloguedSet, volume: string): Promise<void> {
  const sets = site.use(SaveSets);
  const there = site.use(Catalog).at({ volume, path: set.path });
  progress(`Moving save set ${set.id} to ${volume}`);
  if (there?.uuid !== set.uuid || there.id === set.id)
    return void (await sets.move(set, { volume, path: set.path }, { signal }));
  // A recovered catalog knows a set both where it was at the backup and where it has gone since.
  await sets.verify(there, { signal });
  await sets.remove(set);
}

/** The volume that its media policy gives a save of its age. */
function dueVolumeOf(site: Site, { policy, set }: Medium): string | undefined {
  const moves = site.use(Definitions).find(mediaPolicies, policy ?? '')?.attributes.MOVES ?? [];
  return moves.findLast(({ days }) => set.createdAt + days * DAY <= site.clock.now())?.volume;
}

function moveDue(context: Context): Promise<Tally> {
  const moves = allMedia(context.site).flatMap((medium) => {
    const volume = dueVolumeOf(context.site, medium);
    return volume === undefined || volume === medium.set.volume ? [] : [{ set: medium.set, volume }];
  });
  return forEachSet(moves, context, ({ set, volume }) => moveSet(context, set, volume));
}

const NOTHING: Tally = { done: 0, failed: 0 };

/** Call it in a turn. */
export async function maintain(
  context: Context,
  { expires = true, moves = true } = {},
): Promise<{ removed: Tally; moved: Tally }> {
  forgetOldDays(context.site);
  const removed = expires ? await removeExpired(context) : NOTHING;
  const moved = moves ? await moveDue(context) : NOTHING;
  await publishReport(context);
  return { removed, moved };
}
