import type { CataloguedSet } from '../../archive/sets/catalog.js';
import { describeLocation } from '../../archive/sets/location.js';
import { damagedSet } from '../../archive/sets/manifest.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import type { Context } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { explain } from '../../core/explain.js';
import { information, type Message } from '../../core/messages.js';
import { endOfPeriod } from '../../core/periods.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { backupOf, partsOf } from '../details.js';
import { LINEAGE, save } from '../save.js';
import type { Part } from '../scope.js';
import { faultWarning } from './fault-warning.js';
import { allMedia, backupsOf, chainOf, type Medium, type MediumFacts } from './media.js';
import { mediaPolicies } from './media-policies.js';

/** Where saves of one type go, and how long they stay. */
export interface Placement extends Pick<MediumFacts, 'policy' | 'versions'> {
  volume: string;
  folder: string;
  expiresAt: number | null;
}

export function placementOf(site: Site, group: string, policy: string): Placement {
  const { VOL, RETAIN, VERSIONS } = site.use(Definitions).require(mediaPolicies, policy).attributes;
  return {
    volume: VOL,
    folder: `brms/${group}`,
    policy,
    expiresAt: typeof RETAIN === 'string' ? null : endOfPeriod(RETAIN, site.clock.now()),
    versions: RETAIN === '*VERSIONS' ? VERSIONS : undefined,
  };
}

export interface BackupPlan {
  group: string;
  parts: Part[];
  type: '*FULL' | '*CUML' | '*INCR';
  full: Placement;
  incremental: Placement;
}

/** Why a set cannot be read from where the catalog has it. It reads only the start of the set. */
export async function faultOf({ site, signal }: Context, set: CataloguedSet): Promise<Message | undefined> {
  try {
    const { header } = await site.use(SaveSets).open(set, { signal }).facts();
    return header.uuid === set.uuid ? undefined : damagedSet(describeLocation(set), 'another set has its name').escape;
  } catch (error) {
    signal.throwIfAborted();
    return explain(error);
  }
}

/** Nothing, with the reason said, where an incremental save would be of no use. */
async function baseFor(context: Context, { group, parts, type }: BackupPlan): Promise<Medium | undefined> {
  const { site, say } = context;
  const media = allMedia(site);
  const base = backupsOf(media, group).findLast((medium) => type === '*INCR' || medium.type === '*FULL');
  const inFull = (reason: string): undefined => void say(information('GBR3920', `This save is a full one: ${reason}.`));
  if (!base) return inFull('there is none to build on');
  if (backupOf(base.set)?.lineage !== site.use(Settings).get(LINEAGE)) return inFull('the site has been restored');
  if (JSON.stringify(partsOf(base.set)) !== JSON.stringify(parts)) return inFull('what is to be saved has changed');
  const chain = chainOf(media, base);
  if (!chain) return inFull('an earlier save has left the catalog');
  for (const { set } of chain) {
    const fault = await faultOf(context, set);
    if (fault) return void say(faultWarning('GBR3921', 'This save is a full one.', fault));
  }
  return base;
}

/** Takes one save of a control group, or one copy for a standby. Call it in a turn. */
export async function takeBackup(context: Context, plan: BackupPlan): Promise<Medium> {
  const { site, session, signal, progress } = context;
  const { group, parts } = plan;
  const base = plan.type === '*FULL' ? undefined : await baseFor(context, plan);
  const type = base ? plan.type : '*FULL';
  const { volume, folder, expiresAt, policy, versions } = base ? plan.incremental : plan.full;
  const brms: MediumFacts = { group, type, policy, versions };
  const set = await save(session, {
    location: { volume, path: site.use(SaveSets).newPath(folder) },
    base: base?.set,
    label: group,
    details: { brms },
    ...{ parts, expiresAt, signal, progress },
  });
  return { ...brms, set, base: base?.set.uuid };
}
