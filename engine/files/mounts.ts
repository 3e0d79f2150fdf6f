import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, posix } from 'node:path';
import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { keyFileOf } from '../core/encryption/state.js';
import { reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { requireSpecial } from '../security/authority.js';
import { requireLocalAdministrator } from '../security/local-administrator.js';

export const publicAuthority = type.choice('*EXCLUDE', '*R', '*RW');

const attributes = {
  HOSTPATH: param(type.path, {
    prompt: 'Folder on this machine',
    help: 'The absolute path of a folder that exists. Symbolic links inside it are not followed.',
    required: true,
  }),
  MNTOVRDIR: param(type.path, {
    prompt: 'Folder to mount over',
    help: "Where it appears among the stream files, such as '/exports'.",
    required: true,
  }),
  DTAAUT: param(publicAuthority, {
    prompt: 'Public authority',
    help: 'What everyone may do in the folder, and with the files that other programs put there.',
    default: '*EXCLUDE',
  }),
  TEXT: description,
};

export type Mount = Defined<typeof attributes>;

export const mounts = definition({
  type: '*MFS',
  noun: 'mounted folder',
  help: 'A mounted folder makes a folder of this machine part of the stream files.',
  keyword: 'MFS',
  suffix: 'MFS',
  commandNames: { create: 'ADDMFS', delete: 'RMVMFS', copy: null },
  attributes,
  listed: { MNTOVRDIR: 20, HOSTPATH: 26, DTAAUT: 9 },
  authorize(action, session) {
    if (action === 'display') requireSpecial(session, 'display mounted folders', '*ALLOBJ');
    else requireLocalAdministrator(session, `${action} a mounted folder`);
  },
  check: (mount, site) => checkMount(mount, site),
});

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder === '/' ? folder : `${folder}/`);
}

export const mountPointOf = (mount: Mount): string => posix.resolve('/', mount.attributes.MNTOVRDIR);

function refusal(keyword: string, path: string, cause: string): Failure {
  return new Failure('GBR2840', `${path} cannot be mounted: ${cause}.`, {
    cause: 'A mount joins one folder outside the data directory to one place of its own among the stream files.',
    remedy: `Correct ${keyword}.`,
    keyword,
  });
}

function realFolder(path: string): string {
  try {
    if (!isAbsolute(path)) throw new Error('its path does not start with /');
    if (!statSync(path).isDirectory()) throw new Error('it is not a folder');
    return realpathSync(path);
  } catch (error) {
    throw refusal('HOSTPATH', path, reasonOf(error));
  }
}

function checkMount(mount: Mount, site: Site): void {
  const { HOSTPATH, MNTOVRDIR } = mount.attributes;
  const overlap = (one: string, other: string): boolean => isWithin(one, other) || isWithin(other, one);
  const [host, point] = [realFolder(HOSTPATH), mountPointOf(mount)];
  // It would give out the database and the keys.
  if (overlap(host, realpathSync(site.directory)))
    throw refusal('HOSTPATH', HOSTPATH, 'it overlaps the data directory');
  if ([host, posix.resolve(HOSTPATH)].some((folder) => isWithin(keyFileOf(site.db), folder)))
    throw refusal('HOSTPATH', HOSTPATH, 'it holds the key file');
  if (point === '/' || MNTOVRDIR.split('/').includes('..'))
    throw refusal('MNTOVRDIR', HOSTPATH, `${MNTOVRDIR} is not a folder below /`);
  for (const other of site.use(Definitions).list(mounts)) {
    if (other.name === mount.name) continue;
    if (overlap(point, mountPointOf(other))) throw refusal('MNTOVRDIR', HOSTPATH, `${other.name} is mounted there`);
    // A file with two paths would have its owner under only one of them.
    if (overlap(host, posix.resolve(other.attributes.HOSTPATH)))
      throw refusal('HOSTPATH', HOSTPATH, `it overlaps ${other.name}`);
  }
}
