import { Definitions } from '../../cl/definitions/definitions.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { addressOf, volumes } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import { exists, type Volume } from '../../files/volumes/volume.js';
import { STREAM_FILES } from './location.js';
import { requireMounted } from './volume-label.js';

/** What saving needs of a volume, or of the stream files. */
export interface Destination extends Pick<Volume, 'write' | 'rename' | 'remove'> {
  has(path: string): Promise<boolean>;
}

function amongStreamFiles(files: StreamFiles, owner: string): Destination {
  return {
    has: async (path) => files.exists(path),
    write: async (path, bytes) => void (await files.write(path, bytes, { owner, replace: false })),
    rename: async (from, to) => files.rename(from, to, { owner, publicAuthority: '*EXCLUDE' }),
    async remove(path) {
      if (files.exists(path)) files.remove(path);
    },
  };
}

export async function withDestination<Result>(
  site: Site,
  name: string,
  streamFileOwner: string,
  use: (destination: Destination) => Promise<Result>,
): Promise<Result> {
  if (name === STREAM_FILES) return use(amongStreamFiles(site.use(StreamFiles), streamFileOwner));
  return withVolume(addressOf(site, site.use(Definitions).require(volumes, name)), async (volume) => {
    await requireMounted(site, name, volume);
    return use({ ...volume, has: (path) => exists(volume, path) });
  });
}
