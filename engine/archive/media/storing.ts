import type { Context } from '../../cl/command.js';
import { Failure, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { withDestination } from '../sets/destination.js';
import type { SetLocation } from '../sets/location.js';
import { requireControlOf } from './authority.js';
import type { Target } from './targets.js';

const VOLUME_FULL = 'GBR3303';
const LAST_LABEL = 'archive.lastLabel';

/** The volume is asked too, since it may have archives from another site, or from before a restore. */
function newName(site: Site, volume: string, { pathOf }: Target): Promise<string> {
  const settings = site.use(Settings);
  return withDestination(site, volume, SYSTEM_OWNER, async (destination) => {
    for (;;) {
      const number = (settings.get<number>(LAST_LABEL) ?? 0) + 1;
      settings.set(LAST_LABEL, number);
      const name = `BSO${String(number).padStart(5, '0')}`;
      const path = pathOf(name);
      if (!site.use(Catalog).at({ volume, path }) && !(await destination.has(path))) return name;
    }
  });
}

/** Has `store` put a set on the first of the target's volumes that has room for it. */
export async function storeAt(
  target: Target,
  context: Context,
  store: (location: SetLocation, name: string) => Promise<CataloguedSet>,
): Promise<CataloguedSet> {
  const { site, session, say } = context;
  const [volume, ...others] = target.volumes as [string, ...string[]];
  try {
    const name = target.name ?? (await newName(site, volume, target));
    const location = { volume, path: target.pathOf(name) };
    const old = target.replace ? site.use(Catalog).at(location) : undefined;
    if (old) requireControlOf(session, old, 'replace');
    return await store(location, name);
  } catch (error) {
    if (!(error instanceof Failure) || error.escape.id !== VOLUME_FULL || others.length === 0) throw error;
    say(warning('GBR3615', `Volume ${volume} is full, so ${others[0]} is tried.`));
    return storeAt({ ...target, volumes: others }, context, store);
  }
}
