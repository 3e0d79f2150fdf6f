import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { usableVolume } from '../../files/volumes/definition.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { describeLocation } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { IS_ARCHIVE } from './kinds.js';
import { storeAt } from './storing.js';
import { volumeList, volumeName } from './targets.js';

/** The catalog follows only a copy that has been read whole and found right, since the old volume may then be scrapped. */
async function followCopy(set: CataloguedSet, volumes: string[], { site, signal }: Context): Promise<void> {
  const reasons: string[] = [];
  for (const volume of volumes) {
    const location = { volume, path: set.path };
    try {
      const copy = site.use(SaveSets).open(location, { signal });
      if ((await copy.facts()).header.uuid !== set.uuid) {
        reasons.push(`${copy.name} is another save set.`);
        continue;
      }
      await copy.verify();
      await site.use(Catalog).publish(set.id, location);
      return;
    } catch (error) {
      if (!(error instanceof Failure) || signal.aborted) throw error;
      reasons.push(error.message);
    }
  }
  throw new Failure('GBR3631', reasons.join(' '), {
    cause: 'No new volume has a whole copy of it under the same name.',
    remedy: 'Copy it there, or give OPTION(*MOVE).',
  });
}

async function move(set: CataloguedSet, volumes: string[], context: Context): Promise<void> {
  const { site, signal } = context;
  const target = { volumes, name: set.label, pathOf: () => set.path, replace: false };
  await storeAt(target, context, (to) => site.use(SaveSets).move(set, to, { signal }));
}

export const MGRCATE = command({
  name: 'MGRCATE',
  title: 'Migrate Catalog Entries',
  help: 'Points the archive and optical catalogs at the volumes that their archives have been copied to, or moves the archives there.',
  needs: ['*SAVSYS', '*SPLCTL'],
  params: {
    OLDVOL: param(volumeList, {
      prompt: 'Old tape volume identifier',
      help: 'Every archive that the catalogs have on these volumes. Unless they are moved, the volumes need not be at hand.',
      required: true,
    }),
    NEWVOL: param(type.orSpecial(volumeList, '*SAME'), {
      prompt: 'New tape volume identifier',
      help: 'Each archive is looked for on these in turn, under the same name, and verified there.',
      default: '*SAME',
    }),
    NEWDEV: param(type.orSpecial(volumeName, '*SAME'), {
      prompt: 'New device name',
      help: 'The device that is recorded with each archive. A recall goes by the volume alone.',
      default: '*SAME',
    }),
    OPTION: param(type.choice('*CATALOG', '*MOVE'), {
      prompt: 'What to migrate',
      help: '*CATALOG is for archives that you have copied. *MOVE copies and verifies each, and then removes it from the old volume.',
      default: '*CATALOG',
    }),
  },
  positional: 3,
  async run({ OLDVOL, NEWVOL, NEWDEV, OPTION }, context) {
    const { site, session, signal, say, progress } = context;
    const catalog = site.use(Catalog);
    if (NEWVOL === '*SAME' && (NEWDEV === '*SAME' || OPTION === '*MOVE')) {
      throw new Failure('GBR3632', 'There is nowhere to migrate to.', {
        cause: 'NEWVOL is *SAME.',
        remedy: 'Name the new volumes.',
        keyword: 'NEWVOL',
      });
    }
    if (NEWVOL !== '*SAME') for (const name of NEWVOL) usableVolume(session, name);
    const where = `${IS_ARCHIVE} AND volume IN (SELECT value FROM json_each(?)) ORDER BY id`;
    const sets = catalog.sets(where, JSON.stringify(OLDVOL));
    const migrated: CataloguedSet[] = [];
    for (const set of sets) {
      progress(`${migrated.length} of ${counted(sets.length, 'archive')} migrated`);
      try {
        if (NEWVOL !== '*SAME' && !NEWVOL.includes(set.volume)) {
          await (OPTION === '*MOVE' ? move : followCopy)(set, NEWVOL, context);
        }
        if (NEWDEV !== '*SAME') catalog.change(set.id, { details: { ...set.details, device: NEWDEV } });
        migrated.push(set);
      } catch (error) {
        if (!(error instanceof Failure) || signal.aborted) throw error;
        const { text, cause, remedy } = error.escape;
        say(warning('GBR3633', `${describeLocation(set)} not migrated: ${text}`, { cause, remedy }));
      }
    }
    const files = migrated.reduce((sum, set) => sum + set.files, 0);
    const done = `${counted(migrated.length, 'archive')} with ${counted(files, 'file')} migrated.`;
    if (migrated.length === sets.length) return say(completion('GBR3634', done));
    throw new Failure('GBR3635', `${done} ${sets.length - migrated.length} not migrated.`, {
      cause: 'The messages before this one say why.',
      remedy: 'Keep the old volumes, put that right, and run MGRCATE again.',
    });
  },
});
