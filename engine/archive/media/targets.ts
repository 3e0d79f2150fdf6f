// Where an archive goes, by the keywords for tape and by those for optical discs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { noEffect } from '../../cl/no-effect.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import type { ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { localTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { addressOf, usableVolume, volumes } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import type { Details } from '../sets/manifest.js';
import { ARCFILE_PARAMS, closeArcfileFolder, memberNamed } from './arcfiles.js';

/** Where one archive is to go. */
export interface Target {
  /** Each is tried when the one before it is full. */
  volumes: string[];
  /** With nothing, a name is made up. */
  name?: string;
  pathOf(name: string): string;
  replace: boolean;
  expiresAt?: number | null;
  details?: Details;
}

export const volumeName = type.name({ of: volumes.type });
export const volumeList = type.listOf(volumeName, 5);

/** One part of a path on a volume. */
export function pathPart(length: number): ValueType<string> {
  return type.scalar({
    hint: 'Name',
    length,
    expected: `up to ${length} letters, digits and the signs _ . - $ # @`,
    read: ({ text }) => (text.length <= length && /^[\w$#@][\w$#@.-]*$/.test(text) ? text.toUpperCase() : undefined),
  });
}

export const tapePath = (label: string): string => `archive/${label}.zip`;
export const opticalPath = (folders: readonly string[], name: string): string => [...folders, `${name}.zip`].join('/');

const ONE_VOLUME = 'An archive lies whole on one volume: if it does not fit on the first, the next is tried.';

export const TAPE_PARAMS = {
  DEV: param(type.orSpecial(type.listOf(volumeName, 4), '*ARCFILE'), {
    prompt: 'Device',
    help: 'With VOL(*MOUNTED), the volume to write, such as the folder where a drive mounts its tapes. Otherwise it is only recorded. *ARCFILE writes to disk.',
  }),
  VOL: param(type.orSpecial(volumeList, '*MOUNTED'), {
    prompt: 'Volume identifier',
    help: `WRKVOL lists them. *MOUNTED is the volume that DEV names. ${ONE_VOLUME}`,
    default: '*MOUNTED',
  }),
  FILELABEL: param(type.orSpecial(pathPart(17), '*GENERATE'), {
    prompt: 'File label on tape',
    help: 'The archive is the save set archive/label.zip. *GENERATE counts on from BSO00001. A label that the volume has already is refused.',
    default: '*GENERATE',
  }),
  SEQNBR: noEffect('Tape sequence number', 'a volume finds its save sets by name'),
  ENDOPT: noEffect('End of tape option', 'the system that mounts a tape also rewinds and unloads it'),
  EXPDATE: param(type.orSpecial(type.calendarDate, '*PERM', '*NONE'), {
    prompt: 'File expiration date',
    help: 'The last day on which the save set must be kept. It is recorded with the set. No archive command deletes one that has expired.',
    default: '*PERM',
    additional: true,
  }),
};

const targetDirectory = type.orSpecial(pathPart(30), '*GENERATE', '*CREATE');

export const DIRPATH = param(type.listOf(pathPart(30), 30, '*ROOT'), {
  prompt: 'DirPath name',
  help: 'The folders on the volume, from the top: DIRPATH(A B C) is A/B/C.',
  default: '*ROOT',
});

export const OPTICAL_PARAMS = {
  VOL: param(type.orSpecial(volumeList, '*ARCFILE'), {
    prompt: 'Volume identifier',
    help: `WRKVOL lists them. *ARCFILE writes to disk. ${ONE_VOLUME}`,
    required: true,
  }),
  DIRPATH,
  DIROPT: param(type.choice('*ERROR', '*CREATE'), {
    prompt: 'DirPath not found option',
    help: 'With *ERROR, the first volume must have those folders.',
    default: '*ERROR',
  }),
  TGTDIR: param(targetDirectory, {
    prompt: 'Target directory name',
    help: 'The archive is the save set name.zip in those folders. *GENERATE and *CREATE count on from BSO00001.',
    default: '*GENERATE',
  }),
  TRGTDIR: param(targetDirectory, {
    prompt: 'Target directory name',
    help: 'Another name for TGTDIR.',
    additional: true,
  }),
  TDIROPT: param(type.choice('*ERROR', '*REPLACE'), {
    prompt: 'Target directory exists option',
    help: '*REPLACE destroys an archive of that name, once the new one has been verified.',
    default: '*ERROR',
  }),
};

export const MEMBER_PARAMS = {
  ...ARCFILE_PARAMS,
  MBROPT: param(type.choice('*ERROR', '*REPLACE'), {
    prompt: 'Existing mbr opt for ARCFILE',
    help: '*REPLACE destroys a member of that name, once the new one has been verified.',
    default: '*ERROR',
  }),
};
type MemberArgs = Args<typeof MEMBER_PARAMS>;

/** The ARCFILE member if `volumes` is *ARCFILE, and otherwise what `onVolumes` gives. */
export async function targetOrMember<Given extends MemberArgs>(
  wanted: string[] | '*ARCFILE' | undefined,
  args: Given,
  session: Session,
  onVolumes: (args: Given, session: Session) => Target | Promise<Target>,
): Promise<Target> {
  if (wanted === '*ARCFILE') {
    const { volume, path } = memberNamed(args, session);
    closeArcfileFolder(session.site);
    const name = path.slice(path.lastIndexOf('/') + 1, -'.zip'.length);
    return { volumes: [volume], name, pathOf: () => path, replace: args.MBROPT === '*REPLACE' };
  }
  if (args.ARCFILE === '*NONE') return onVolumes(args, session);
  throw new Failure('GBR3612', 'ARCFILE does not go with a volume.', {
    cause: 'An archive is written to one or the other.',
    remedy: 'Give *ARCFILE as the device or the volume, or leave ARCFILE out.',
    keyword: 'ARCFILE',
  });
}

function needsVolume(keyword: string): Failure {
  return new Failure('GBR3613', 'A volume must be named.', {
    cause: 'Neither VOL nor DEV names one.',
    remedy: 'WRKVOL lists the volumes, and CRTVOL makes one.',
    keyword,
  });
}

export function tapeTarget({ DEV, VOL, FILELABEL, EXPDATE }: Args<typeof TAPE_PARAMS>, session: Session): Target {
  const names = VOL === '*MOUNTED' ? DEV : VOL;
  if (!Array.isArray(names) || DEV === '*ARCFILE') throw needsVolume('DEV');
  for (const name of names) usableVolume(session, name);
  const expiry = (): number => (EXPDATE === '*NONE' ? session.site.clock.now() : localTime(EXPDATE, '23:59:59.999'));
  return {
    volumes: names,
    name: FILELABEL === '*GENERATE' ? undefined : FILELABEL,
    pathOf: tapePath,
    replace: false,
    expiresAt: EXPDATE === '*PERM' ? null : expiry(),
    details: DEV && { device: DEV[0] },
  };
}

/** A store such as S3 has no empty folders, so a folder is known by what is in it. */
async function requireFolders(name: string, folders: readonly string[], session: Session): Promise<void> {
  const address = addressOf(session.site, usableVolume(session, name));
  if (address.kind === 'folder' && existsSync(join(address.path, ...folders))) return;
  const prefix = `${folders.join('/')}/`;
  const isThere = await withVolume(address, async (volume) => {
    for await (const path of volume.list()) if (path.startsWith(prefix)) return true;
    return false;
  });
  if (isThere) return;
  throw new Failure('GBR3614', `Volume ${name} has no folder ${folders.join('/')}.`, {
    cause: 'With DIROPT(*ERROR) the folders must be there already.',
    remedy: 'Correct DIRPATH, or give DIROPT(*CREATE).',
    keyword: 'DIRPATH',
  });
}

export async function opticalTarget(args: Args<typeof OPTICAL_PARAMS>, session: Session): Promise<Target> {
  const { VOL, DIRPATH: folders, TRGTDIR: name = args.TGTDIR } = args;
  if (VOL === '*ARCFILE') throw needsVolume('VOL');
  for (const volume of VOL) usableVolume(session, volume);
  if (args.DIROPT === '*ERROR' && folders.length > 0) await requireFolders(VOL[0] as string, folders, session);
  return {
    volumes: VOL,
    name: name.startsWith('*') ? undefined : name,
    pathOf: (each) => opticalPath(folders, each),
    replace: args.TDIROPT === '*REPLACE',
  };
}
