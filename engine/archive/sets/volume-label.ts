// A folder on which nothing is mounted looks like an empty volume, and a save would fill the wrong disk.
// So a volume carries a label, and one that has had save sets is not written to without it.
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { exists, type Volume } from '../../files/volumes/volume.js';
import { Catalog } from './catalog.js';

const LABEL = 'greenbar-volume.txt';
const TEXT = `This is a Greenbar volume. Each .zip file is a save set, which any ZIP program opens.
Its manifest.json lists what it holds, with attributes and SHA-256 checksums.
`;

export function hasLabel(volume: Volume): Promise<boolean> {
  return exists(volume, LABEL);
}

export async function writeLabel(volume: Volume): Promise<void> {
  if (await hasLabel(volume)) return;
  await volume.write(LABEL, [Buffer.from(TEXT)]).catch(async (error: unknown) => {
    // Another save may have labelled it in the meantime.
    if (!(await hasLabel(volume))) throw error;
  });
}

/** Labels a volume that is new, and refuses one whose medium has gone. */
export async function requireMounted(site: Site, name: string, volume: Volume): Promise<void> {
  if (site.use(Catalog).sets('volume = ? LIMIT 1', name).length === 0) return writeLabel(volume);
  if (await hasLabel(volume)) return;
  throw new Failure('GBR3316', `Volume ${name} is not mounted, or its medium is a new one.`, {
    cause: `It has had save sets, but its label ${LABEL} is not there. Nothing was written or deleted.`,
    remedy: `Mount it. For a new medium, INZVOL ${name} writes the label.`,
  });
}
