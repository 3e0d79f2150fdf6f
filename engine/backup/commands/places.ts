// Where a save goes and a restore comes from: a device, as IBM's commands have it, or Remote Backup Organizer's forms.
import { type SetLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { missingParameter } from '../../cl/bind.js';
import { Definitions, librariesOf } from '../../cl/definitions/definitions.js';
import { type Args, type Params, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { volumes } from '../../files/volumes/definition.js';
import { checkedPath } from '../../files/volumes/volume.js';
import { Secrets } from '../../security/secrets.js';
import { backupSpecs, DISKENCR, remoteSystemSpecs } from '../specs.js';
import { diskPassword, systemNameOf } from '../tailoring.js';

export interface Place extends SetLocation {
  /** `path` is a folder: a save gets a new name in it, and a restore takes the latest that fits. */
  isFolder?: boolean;
  password?: string;
  remembersPassword?: boolean;
}

export interface Form<Declared extends Params = Params> {
  /** Completes the title of a command. */
  noun: string;
  params(use: 'save' | 'restore'): Declared;
  placeOf(args: Args<Declared>, session: Session): Place;
}

const form = <Declared extends Params>(declaration: Form<Declared>): Form<Declared> => declaration;

/** @compat The path that a save file has on IBM i. Here it is a stream file there. */
export function saveFilePath({ library, name }: QualifiedName, session: Session): string {
  const pathIn = (place: string): string => `/QSYS.LIB/${place}.LIB/${name}.FILE`;
  const paths = librariesOf(library, session).map(pathIn);
  const isSearched = library === '*LIBL';
  const found = paths.find((path) => !isSearched || session.site.use(StreamFiles).exists(path));
  return found ?? pathIn(session.currentLibrary);
}

const DEVICE_PATH = /^\/QSYS\.LIB\/([^/]+)\.DEVD$/i;
const SAVE_FILE_PATH = /^\/QSYS\.LIB\/[^/]+\.LIB\/[^/]+\.FILE$/i;
const device = type.scalar({
  hint: 'Volume, path',
  length: 1024,
  names: '*VOL',
  isText: true,
  expected: 'the name of a volume, or the path of a stream file',
  read: ({ text }) => (text.startsWith('*') ? undefined : text),
});

export const ON_DEVICE = form({
  noun: '',
  params: (use) => ({
    DEV: param(type.orSpecial(device, '*SAVF'), {
      prompt: 'Device',
      help: "A volume, which serves where IBM i has a tape drive; the path of a stream file, such as '/saves/pay.zip'; or *SAVF.",
      required: true,
    }),
    LABEL: param(type.orSpecial(type.path, use === 'save' ? '*GEN' : '*LATEST'), {
      prompt: 'Label (path on the volume)',
      help:
        use === 'save'
          ? 'The path of the ZIP file on a volume. *GEN makes one up, in the folder backup.'
          : 'The path of the ZIP file on a volume. *LATEST is the last one in the catalog that saved what is asked for.',
      default: use === 'save' ? '*GEN' : '*LATEST',
    }),
    SAVF: param(type.qualifiedName(), {
      prompt: 'Save file',
      help: 'For DEV(*SAVF). It is the stream file /QSYS.LIB/LIBRARY.LIB/NAME.FILE, and need not be created first.',
    }),
    PASSWORD: param(type.secret(), {
      prompt: 'Password',
      help: `${use === 'save' ? 'Encrypts the save with AES-256. It is not kept' : 'The one that it was saved with'}. The default is the volume's SETPWD.`,
    }),
  }),
  placeOf({ DEV, LABEL, SAVF, PASSWORD: password }, session) {
    if (DEV === '*SAVF') {
      if (!SAVF) throw missingParameter('SAVF', 'DEV(*SAVF) needs the name of the save file.');
      return { volume: STREAM_FILES, path: saveFilePath(SAVF, session), password };
    }
    const named = DEVICE_PATH.exec(DEV)?.[1] ?? DEV;
    if (named.startsWith('/')) {
      return { volume: STREAM_FILES, path: SAVE_FILE_PATH.test(DEV) ? DEV.toUpperCase() : DEV, password };
    }
    const volume = session.site.use(Definitions).require(volumes, named.toUpperCase()).name;
    if (LABEL === '*GEN') return { volume, path: 'backup', isFolder: true, password };
    return LABEL === '*LATEST' ? { volume, path: '', isFolder: true, password } : { volume, path: LABEL, password };
  },
});

const encryption = (use: 'save' | 'restore') =>
  use === 'save'
    ? DISKENCR
    : { ...DISKENCR, help: "Needed only for a save that this site did not make. *DFT tries BRBSETUP's." };

/** With *DFT, a restore leaves the password to be found. */
function encrypted(site: Site, value: string): Pick<Place, 'password' | 'remembersPassword'> {
  return { password: value === '*DFT' ? undefined : diskPassword(site, value), remembersPassword: value !== '*NONE' };
}

function volumeOfSystem(site: Site, spec: string): string {
  return site.use(Definitions).require(remoteSystemSpecs, spec).attributes.VOL;
}

export const IN_IFS = form({
  noun: 'IFS File',
  params: (use) => ({
    IFSFILE: param(type.path, {
      prompt: 'IFS path/file name',
      help: 'The stream file that holds the save.',
      required: true,
    }),
    DISKENCR: encryption(use),
  }),
  placeOf: ({ IFSFILE, DISKENCR }, { site }) => ({ volume: STREAM_FILES, path: IFSFILE, ...encrypted(site, DISKENCR) }),
});

export const ON_NETWORK = form({
  noun: 'Network File',
  params: (use) => ({
    RSS: param(type.name({ of: '*RSS' }), { prompt: 'Remote system spec', help: 'WRKRSS lists them.', required: true }),
    NETFILE: param(type.path, {
      prompt: 'Network path/file name',
      help: "The file, below the folder of that system's volume. A Windows path is taken too: D:\\saves\\a.zip is D/saves/a.zip.",
      required: true,
    }),
    DISKENCR: encryption(use),
  }),
  placeOf: ({ RSS, NETFILE, DISKENCR }, { site }) => ({
    volume: volumeOfSystem(site, RSS),
    path: checkedPath(
      NETFILE.replace(/^([a-z]):/i, (_, drive: string) => `${drive.toUpperCase()}/`).replaceAll('\\', '/'),
    ),
    ...encrypted(site, DISKENCR),
  }),
});

export const BACKSPEC = param(type.name({ of: '*BACKSPEC' }), {
  prompt: 'Backup spec',
  help: 'WRKBKUSPC lists them.',
  required: true,
});

export function cloudFolder(site: Site, name: string): Place {
  const { RSS, STGAREA, DISKENCR } = site.use(Definitions).require(backupSpecs, name).attributes;
  const path = checkedPath(`${STGAREA}/${systemNameOf(site)}/${name}`);
  return {
    volume: volumeOfSystem(site, RSS),
    path,
    isFolder: true,
    ...encrypted(site, site.use(Secrets).open(DISKENCR)),
  };
}

export const IN_CLOUD = form({
  noun: 'Cloud',
  params: () => ({ BACKSPEC }),
  placeOf: (args, { site }) => cloudFolder(site, args.BACKSPEC),
});
