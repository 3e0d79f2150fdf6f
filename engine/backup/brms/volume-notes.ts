// Small text files that lie beside the save sets on a volume.
import { randomBytes } from 'node:crypto';
import { withDestination } from '../../archive/sets/destination.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Site } from '../../core/site.js';
import { addressOf, volumes } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import { SYSTEM_OWNER } from '../../security/authority.js';

const LONGEST_NOTE = 1024 * 1024;

/** A reader finds the old text or the new, and never a part. */
export function replaceNote(site: Site, volume: string, path: string, text: string): Promise<void> {
  return withDestination(site, volume, SYSTEM_OWNER, async (destination) => {
    const fresh = `${path}.${randomBytes(4).toString('hex')}.new`;
    await destination.write(fresh, [Buffer.from(text)]);
    await destination.rename(fresh, path);
  });
}

export function readNote(site: Site, volume: string, path: string): Promise<string | undefined> {
  return withVolume(addressOf(site, site.use(Definitions).require(volumes, volume)), async (opened) => {
    const file = await opened.open(path);
    const bytes = await file?.read(0, Math.min(file.size, LONGEST_NOTE)).finally(() => file.close());
    return bytes?.toString();
  });
}
