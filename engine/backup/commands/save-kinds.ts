// What each kind of save takes. saves.ts makes a command of each for every place that it can go to.
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, type Params, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { localTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { notFound } from '../../files/file-access.js';
import { StreamFiles } from '../../files/stream-files.js';
import { libraries } from '../../security/libraries.js';
import { hasObject, type ObjectsPart, type Part, WHOLE_SITE } from '../scope.js';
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

/** The save that an incremental follows: the last full one, the last of any kind, or the last before a time. */
export type Reference = 'full' | 'last' | number;

export interface SaveKind<Declared extends Params = Params> {
  name: string;
  /** The names of its IFS, NET and CLD forms. */
  formNames?: readonly [string, string, string];
  title: string;
  help: string;
  /** The required ones, which come before the place. */
  positional: number;
  params: Declared;
  plan(args: Args<Declared>, session: Session): { parts: Part[]; since?: Reference };
}

const saveKind = <Declared extends Params>(declaration: SaveKind<Declared>): SaveKind<Declared> => declaration;

const SPLFDTA = param(type.choice('*ALL', '*NONE'), {
  prompt: 'Spooled file data',
  // @compat IBM i's default is *NONE, which has cost many sites their reports.
  help: 'Whether output queues are saved with their spooled files.',
  default: '*ALL',
});

const isGeneric = (name: string): boolean => name.includes('*');

/** A save is whole or it fails, so whatever is named must be there. */
function checked(part: ObjectsPart, { site }: Session): Part[] {
  const definitions = site.use(Definitions);
  for (const library of part.libraries) if (!isGeneric(library)) definitions.require(libraries, library);
  const all = definitions
    .allKinds()
    .flatMap((kind) => definitions.list(kind).map((each) => ({ ...each, type: kind.type })));
  const taken = all.filter((object) => hasObject([part], object));
  const missing = part.names?.find((name) => !isGeneric(name) && !taken.some((object) => object.name === name));
  if (missing === undefined && taken.length > 0) return [part];
  throw new Failure('CPF3770', `Nothing was saved: ${missing ? `object ${missing} not found` : 'no object matches'}.`, {
    cause: `There is none of that name and type in ${part.libraries.join(', ')}, or it is omitted.`,
    remedy: 'Correct the names. Profiles, printers and whatever else lives in no library are in QSYS.',
  });
}

const OBJECTS = { OBJ, LIB: libraryList('Libraries'), OBJTYPE, SPLFDTA, ...OMISSIONS };

function objectsIn(args: Args<typeof OBJECTS>, session: Session): Part[] {
  const chosen = { names: args.OBJ, types: args.OBJTYPE, spooledFiles: args.SPLFDTA === '*ALL' };
  return checked({ kind: 'objects', ...librariesIn(args.LIB, args), ...chosen }, session);
}

export const SAVLIB = saveKind({
  name: 'SAVLIB',
  formNames: ['SAVLIBIFS', 'SAVLIBNET', 'SAVLIBCLD'],
  title: 'Save Library',
  help: 'Saves libraries with their queues, spooled files and other objects, and the authority to them.',
  positional: 1,
  params: { LIB: libraryList('Libraries'), SPLFDTA, ...OMISSIONS },
  plan: (args, session) => ({
    parts: checked({ kind: 'objects', ...librariesIn(args.LIB, args), spooledFiles: args.SPLFDTA === '*ALL' }, session),
  }),
});

export const SAVOBJ = saveKind({
  name: 'SAVOBJ',
  formNames: ['SAVOBJIFS', 'SAVOBJNET', 'SAVOBJCLD'],
  title: 'Save Object',
  help: 'Saves objects with the authority to them, and output queues with their spooled files.',
  positional: 2,
  params: OBJECTS,
  plan: (args, session) => ({ parts: objectsIn(args, session) }),
});

const SAVCHGOBJ = saveKind({
  name: 'SAVCHGOBJ',
  formNames: ['SAVCHOBIFS', 'SAVCHOBNET', 'SAVCHOBCLD'],
  title: 'Save Changed Objects',
  help: 'Saves what has changed since an earlier save to the same volume. Restoring it reads that save too, and gives the objects as they are now.',
  positional: 2,
  params: {
    ...OBJECTS,
    REFDATE: param(type.orSpecial(type.calendarDate, '*SAVLIB', '*LASTSAVE'), {
      prompt: 'Reference date',
      help: '*SAVLIB is the last full save of these objects, and *LASTSAVE the last of any kind. A date is the last save before it.',
      default: '*SAVLIB',
    }),
    REFTIME: param(type.orSpecial(type.timeOfDay, '*NONE'), {
      prompt: 'Reference time',
      help: 'The time on that date. *NONE is its start.',
      default: '*NONE',
    }),
  },
  plan({ REFDATE, REFTIME, ...args }, session) {
    const parts = objectsIn(args, session);
    if (REFDATE === '*SAVLIB' || REFDATE === '*LASTSAVE')
      return { parts, since: REFDATE === '*SAVLIB' ? 'full' : 'last' };
    return { parts, since: localTime(REFDATE, REFTIME === '*NONE' ? undefined : REFTIME) };
  },
});

export function checkedPaths(part: Part & { kind: 'files' }, { site }: Session): Part[] {
  const files = site.use(StreamFiles);
  for (const path of part.paths) {
    const fixed = files.normalise(path).replace(/\/[^/]*[*?].*/, '/');
    if (!files.exists(fixed)) throw notFound(fixed);
  }
  return [part];
}

export const SAV = saveKind({
  name: 'SAV',
  formNames: ['SAVIFS', 'SAVNET', 'SAVCLD'],
  title: 'Save Stream Files',
  help: 'Saves stream files and folders with their owners and permissions. Backups are left out, and so is a mounted folder unless it is named.',
  positional: 0,
  params: {
    OBJ: param(type.listOf(type.elements(PATH_ELEMENTS), 300), {
      prompt: 'Objects',
      help: "Paths, in which * and ? may stand, as in (('/out') ('/out/*.tmp' *OMIT)).",
      default: "(('/'))",
    }),
    SUBTREE,
    CHGPERIOD: param(type.choice('*ALL', '*LASTSAVE'), {
      prompt: 'Time period for last change',
      help: '*LASTSAVE saves only what has changed since the last save of these paths to the same volume.',
      default: '*ALL',
    }),
  },
  plan: (args, session) => ({
    parts: checkedPaths({ kind: 'files', ...pathsIn(args.OBJ, args.SUBTREE) }, session),
    since: args.CHGPERIOD === '*LASTSAVE' ? 'last' : undefined,
  }),
});

const SAVSYSINF = saveKind({
  name: 'SAVSYSINF',
  formNames: ['SAVSYNIFS', 'SAVSYINNET', 'SAVSYINCLD'],
  title: 'Save System Information',
  help: 'Saves profiles, printers and every other object that lives in no library, system values, other settings and the schedule. Stored passwords can be restored elsewhere only from an encrypted save.',
  positional: 0,
  params: {},
  plan: () => ({ parts: [{ kind: 'system' }] }),
});

const SAVSITE = saveKind({
  name: 'SAVSITE',
  title: 'Save Whole Site',
  help: 'Saves everything, for RSTSITE to rebuild the site from. The keys to stored passwords, and the SSH host key, go only into an encrypted save.',
  positional: 0,
  params: {
    TYPE: param(type.choice('*FULL', '*INCR', '*CUML'), {
      prompt: 'Type of save',
      help: '*INCR saves what has changed since the last save of the site to the same volume, and *CUML since the last full one.',
      default: '*FULL',
    }),
  },
  plan: ({ TYPE }) => ({
    parts: WHOLE_SITE,
    since: ({ '*FULL': undefined, '*INCR': 'last', '*CUML': 'full' } as const)[TYPE],
  }),
});

export const SAVE_KINDS: readonly SaveKind[] = [SAVLIB, SAVOBJ, SAVCHGOBJ, SAV, SAVSYSINF, SAVSITE];
