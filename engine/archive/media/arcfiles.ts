// An ARCFILE is where an archive waits on disk. Each member is a save set among the stream files.
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { Catalog } from '../sets/catalog.js';
import { type SetLocation, STREAM_FILES } from '../sets/location.js';

const FOLDER = '/arcfiles';
export const ARCFILE_FOLDERS = `${FOLDER}/*/*`;

export const ARCFILE_NAME = type.qualifiedName();

export const ARCFILE_PARAMS = {
  ARCFILE: param(type.orSpecial(ARCFILE_NAME, '*NONE'), {
    prompt: 'ARCFILE name',
    help: `An archive on disk, whose members are the stream files ${FOLDER}/library/name/member.zip. It is made when it is first written.`,
    default: '*NONE',
  }),
  ARCMBR: param(type.orSpecial(type.name(), '*FILE', '*FIRST'), {
    prompt: 'ARCFILE file member',
    help: '*FILE has the name of the ARCFILE, and *FIRST is its oldest member.',
    default: '*FILE',
  }),
};

function folderOf({ library, name }: QualifiedName, session: Session): string {
  const inLibrary = (each: string): string => `${FOLDER}/${each}/${name}`;
  if (!library.startsWith('*')) return inLibrary(library);
  const searched = [session.currentLibrary, ...(library === '*LIBL' ? session.libraries : [])].map(inLibrary);
  return searched.find((path) => session.site.use(StreamFiles).exists(path)) ?? inLibrary(session.currentLibrary);
}

export function memberNamed({ ARCFILE, ARCMBR }: Args<typeof ARCFILE_PARAMS>, session: Session): SetLocation {
  if (ARCFILE === '*NONE') {
    throw new Failure('GBR3610', 'An ARCFILE must be named.', {
      cause: '*ARCFILE stands in place of a volume, and ARCFILE is *NONE.',
      remedy: 'Give ARCFILE a name.',
      keyword: 'ARCFILE',
    });
  }
  const folder = folderOf(ARCFILE, session);
  const members = 'volume = ? AND instr(path, ?) = 1 ORDER BY id LIMIT 1';
  const [first] = ARCMBR === '*FIRST' ? session.site.use(Catalog).sets(members, STREAM_FILES, `${folder}/`) : [];
  const member = ARCMBR.startsWith('*') ? ARCFILE.name : ARCMBR;
  return { volume: STREAM_FILES, path: first?.path ?? `${folder}/${member}.zip` };
}

/** Whoever may write in the folder could rename an archive out of the catalog's reach. */
export function closeArcfileFolder(site: Site): void {
  const files = site.use(StreamFiles);
  const owner = files.permissionsOf(FOLDER)?.owner;
  if (owner === undefined) files.setPermissions(FOLDER, { owner: SYSTEM_OWNER, publicAuthority: '*EXCLUDE' });
  else if (owner !== SYSTEM_OWNER) {
    throw new Failure('GBR3611', `No ARCFILE can be written while ${FOLDER} belongs to ${owner}.`, {
      cause: 'Archives must be out of the reach of users.',
      remedy: `Rename or remove ${FOLDER}.`,
    });
  }
}
