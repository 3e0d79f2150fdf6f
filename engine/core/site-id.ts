import { randomUUID } from 'node:crypto';
import type { Site } from './site.js';
import { Settings } from './store/settings.js';

export const SITE_ID = 'site.id';

/** What tells this site's file ids from another's. A site that is rebuilt from a backup takes over the old one's. */
export function siteIdOf(site: Site): string {
  const settings = site.use(Settings);
  const known = settings.get<string>(SITE_ID);
  if (known) return known;
  const id = randomUUID();
  settings.set(SITE_ID, id);
  return id;
}
