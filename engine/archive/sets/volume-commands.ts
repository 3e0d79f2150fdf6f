import { randomBytes } from 'node:crypto';
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { explain } from '../../core/explain.js';
import { completion, counted, Failure, information } from '../../core/messages.js';
import { addressOf, usableVolume } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import { type Volume, volumeFault } from '../../files/volumes/volume.js';
import { Catalog } from './catalog.js';
import { NOT_A_SET } from './manifest-text.js';
import { SaveSets } from './save-sets.js';
import { SET_KEEPERS, SET_PASSWORD } from './set-commands.js';
import { requireMounted, writeLabel } from './volume-label.js';

const VOL = param(type.name({ of: '*VOL' }), { prompt: 'Volume', help: 'WRKVOL lists them.', required: true });

async function writeAndReadBack(volume: Volume, name: string): Promise<void> {
  const [path, bytes] = [`greenbar-check-${randomBytes(4).toString('hex')}`, randomBytes(4096)];
  await volume.write(path, [bytes]);
  const file = await volume.open(path);
  const read = await file?.read(0, file.size).finally(() => file.close());
  await volume.remove(path);
  if (!read?.equals(bytes)) throw volumeFault(name, new Error('it gave back other bytes than were written'));
}

export const CHKVOL = command({
  name: 'CHKVOL',
  title: 'Check Volume',
  help: 'Connects to a volume, writes a small file, reads it back and removes it.',
  params: { VOL },
  needs: SET_KEEPERS,
  async run({ VOL: name }, { site, session, say }) {
    await withVolume(addressOf(site, usableVolume(session, name)), async (volume) => {
      await requireMounted(site, name, volume);
      await writeAndReadBack(volume, name);
    });
    say(completion('GBR3330', `Volume ${name} can be written and read.`));
  },
});

export const INZVOL = command({
  name: 'INZVOL',
  title: 'Initialize Volume',
  help: "Labels a new medium, such as a blank tape in a volume's drive. It erases nothing. A new volume needs no INZVOL.",
  params: { VOL },
  needs: SET_KEEPERS,
  async run({ VOL: name }, { site, session, say }) {
    await withVolume(addressOf(site, usableVolume(session, name)), writeLabel);
    say(completion('GBR3331', `Volume ${name} is labelled.`));
  },
});

async function zipFilesOn(volume: Volume): Promise<string[]> {
  const paths: string[] = [];
  for await (const path of volume.list()) paths.push(path);
  return paths.filter((path) => /\.zip$/i.test(path)).sort();
}

export const RBLDCAT = command({
  name: 'RBLDCAT',
  title: 'Rebuild Catalog',
  help: 'Enters in the catalog each save set on a volume that it lacks, from the manifests. Use it at a new site, or for a medium from elsewhere.',
  params: {
    VOL,
    MISSING: param(type.choice('*KEEP', '*REMOVE'), {
      prompt: 'Sets that are not there',
      help: 'What becomes of the entries of sets that the volume does not hold. Keep them if they are on a medium that is not mounted.',
      default: '*KEEP',
    }),
    PASSWORD: SET_PASSWORD,
  },
  needs: SET_KEEPERS,
  async run({ VOL: name, MISSING, PASSWORD }, { site, session, signal, say, progress }) {
    const [catalog, sets] = [site.use(Catalog), site.use(SaveSets)];
    const known = catalog.sets('volume = ?', name);
    const paths = await withVolume(addressOf(site, usableVolume(session, name)), async (volume) => {
      if (MISSING === '*REMOVE') await requireMounted(site, name, volume);
      return zipFilesOn(volume);
    });
    const knownIds = new Set(known.map(({ id }) => id));
    let [added, unreadable] = [0, 0];
    for (const [index, path] of paths.entries()) {
      progress(`Reading ${index + 1} of ${counted(paths.length, 'ZIP file')}`);
      try {
        const set = await sets.catalogue({ volume: name, path }, { password: PASSWORD, signal });
        if (!knownIds.has(set.id)) added++;
      } catch (error) {
        signal.throwIfAborted();
        const message = explain(error);
        if (message.id !== NOT_A_SET) unreadable++;
        say({ ...message, kind: 'warning' });
      }
    }
    const present = new Set(paths);
    for (const set of known.filter(({ path }) => /\.zip$/i.test(path) && !present.has(path))) {
      if (MISSING === '*REMOVE') await catalog.forget(set.id);
      const outcome = MISSING === '*REMOVE' ? 'has been taken out of' : 'stays in';
      say(information('GBR3332', `${set.path} is not on ${name}, and ${outcome} the catalog.`));
    }
    const entered = `${counted(added, 'save set')} on ${name} entered in the catalog`;
    if (unreadable === 0) return say(completion('GBR3333', `${entered}.`));
    throw new Failure('GBR3334', `${entered}, and ${unreadable} could not be read.`, {
      cause: 'The messages before this one name each, with the reason.',
      remedy: 'For an encrypted set, run it again with its PASSWORD. For a damaged one, find another copy.',
    });
  },
});
