// What each kind of restore takes. restores.ts makes a command of each for every place that it can come from.
import { type Args, type Params, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { RestoreRequest } from '../restore/restore.js';
import { SYSTEM_LIBRARY } from '../scope.js';
import {
  librariesIn,
  libraryList,
  OBJ,
  OBJTYPE,
  OMISSIONS,
  PATH_ELEMENTS,
  pathsIn,
  SUBTREE,
} from './selection-params.js';

type Asked = Pick<RestoreRequest, 'parts' | 'only' | 'toLibrary' | 'renames' | 'fileIds'>;

export interface RestoreKind<Declared extends Params = Params> {
  name: string;
  /** The names of its IFS, NET and CLD forms. */
  formNames: readonly [string, string, string];
  title: string;
  help: string;
  /** The required ones, which come before the place. */
  positional: number;
  params: Declared;
  plan(args: Args<Declared>): Asked;
}

const restoreKind = <Declared extends Params>(declaration: RestoreKind<Declared>): RestoreKind<Declared> => declaration;

const OPTION = param(type.choice('*ALL', '*NEW', '*OLD'), {
  prompt: 'Option',
  help: '*ALL replaces what is there and adds the rest. *NEW only adds, and *OLD only replaces. Nothing is deleted.',
  default: '*ALL',
});
const ONLY = { '*ALL': undefined, '*NEW': 'new', '*OLD': 'old' } as const;

const OF_LIBRARIES = {
  SAVLIB: libraryList('Saved libraries'),
  OPTION,
  RSTLIB: param(type.orSpecial(type.name({ of: '*LIB' }), '*SAVLIB'), {
    prompt: 'Restore to library',
    help: 'Another library for the objects of one saved library. Names inside the objects stay as they were.',
    default: '*SAVLIB',
  }),
  SPLFDTA: param(type.choice('*NEW', '*NONE'), {
    prompt: 'Spooled file data',
    help: '*NEW restores the spooled files that are on no queue now. One that was ready is ready again, and prints.',
    default: '*NEW',
  }),
  ...OMISSIONS,
};

function ofLibraries(args: Args<typeof OF_LIBRARIES>, objects: { names?: string[]; types?: string[] } = {}): Asked {
  const { SAVLIB, RSTLIB, SPLFDTA } = args;
  const toLibrary = RSTLIB === '*SAVLIB' || SAVLIB.join() === RSTLIB ? undefined : RSTLIB;
  if (toLibrary && (SAVLIB.length > 1 || SAVLIB.join().includes('*') || SAVLIB.includes(SYSTEM_LIBRARY))) {
    throw new Failure('GBR3850', 'RSTLIB needs the name of one saved library other than QSYS.', {
      cause: 'Objects of several libraries could have the same name, and most in QSYS live in no library.',
      remedy: 'Restore one library at a time.',
      keyword: 'RSTLIB',
    });
  }
  const part = { ...librariesIn(SAVLIB, args), ...objects, spooledFiles: SPLFDTA === '*NEW' };
  return { parts: [{ kind: 'objects', ...part }], only: ONLY[args.OPTION], toLibrary };
}

export const RSTLIB = restoreKind({
  name: 'RSTLIB',
  formNames: ['RSTLIBIFS', 'RSTLIBNET', 'RSTLIBCLD'],
  title: 'Restore Library',
  help: 'Restores libraries with their objects, authority and spooled files.',
  positional: 1,
  params: OF_LIBRARIES,
  plan: (args) => ofLibraries(args),
});

const { SAVLIB, ...LIBRARY_OPTIONS } = OF_LIBRARIES;

const RSTOBJ = restoreKind({
  name: 'RSTOBJ',
  formNames: ['RSTOBJIFS', 'RSTOBJNET', 'RSTOBJCLD'],
  title: 'Restore Object',
  help: 'Restores objects with their authority, and output queues with their spooled files, from any save that holds them.',
  positional: 2,
  params: {
    OBJ,
    SAVLIB,
    OBJTYPE,
    ...LIBRARY_OPTIONS,
    SPLFID: param(type.listOf(type.integer(1, Number.MAX_SAFE_INTEGER), 300, '*ALL'), {
      prompt: 'Spooled file ids',
      help: 'Only these files, as DSPBKU shows them. Their queue is then restored only if it is missing.',
      default: '*ALL',
    }),
  },
  plan: (args) => ({
    ...ofLibraries(args, { names: args.OBJ, types: args.OBJTYPE }),
    fileIds: args.SPLFID.length > 0 ? args.SPLFID : undefined,
  }),
});

const newName = { prompt: 'New object name', type: type.orSpecial(type.path, '*SAME'), default: '*SAME' };

const RST = restoreKind({
  name: 'RST',
  formNames: ['RSTIFS', 'RSTNET', 'RSTCLD'],
  title: 'Restore Stream Files',
  help: "Restores stream files and folders with their owners, permissions and times. Without *ALLOBJ, you get only files that you could read, and another user's become your own.",
  positional: 0,
  params: {
    OBJ: param(type.listOf(type.elements({ ...PATH_ELEMENTS, newName }), 300), {
      prompt: 'Objects',
      help: "Paths as they were saved, in which * and ? may stand. A new name for a pattern is a folder: (('/out/*.pdf' *INCLUDE '/again')).",
      default: "(('/'))",
    }),
    SUBTREE,
    OPTION,
  },
  plan: (args) => ({
    parts: [{ kind: 'files', ...pathsIn(args.OBJ, args.SUBTREE) }],
    only: ONLY[args.OPTION],
    renames: args.OBJ.flatMap(({ path, newName: to }) => (to === '*SAME' ? [] : [{ from: path, to }])),
  }),
});

const RSTSYSINF = restoreKind({
  name: 'RSTSYSINF',
  formNames: ['RSTSYNIFS', 'RSTSYINNET', 'RSTSYINCLD'],
  title: 'Restore System Information',
  help: 'Restores profiles, printers and every other object that lives in no library, system values, other settings and the schedule. It needs *ALLOBJ, *SECADM, *IOSYSCFG and *JOBCTL.',
  positional: 0,
  params: {},
  plan: () => ({ parts: [{ kind: 'system' }] }),
});

export const RESTORE_KINDS: readonly RestoreKind[] = [RSTLIB, RSTOBJ, RST, RSTSYSINF];
