// Parameters that say what to save or restore.
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { QualifiedName } from '../../core/names.js';
import type { ObjectName } from '../scope.js';

const MOST = 300;

const objectType = type.scalar({
  hint: '*ALL, *OUTQ, *USRPRF...',
  length: 10,
  expected: 'a type of object, such as *OUTQ, or *ALL',
  read: ({ text }) => (/^\*[a-z]+$/i.test(text) ? text.toUpperCase() : undefined),
});

const libraryPattern = type.orSpecial(type.name({ of: '*LIB', generic: true }), '*ALL', '*ALLUSR', '*NONSYS');

export function libraryList(prompt: string) {
  return param(type.listOf(libraryPattern, MOST), {
    prompt,
    help: 'Names or generic names. Profiles, printers and whatever else lives in no library are in QSYS. *ALLUSR and *NONSYS are all but QSYS.',
    required: true,
  });
}

export const OBJ = param(
  type.listOf(type.orSpecial(type.name({ generic: true, length: type.USER_LENGTH }), '*ALL'), MOST),
  {
    prompt: 'Objects',
    help: 'Names, generic names or *ALL.',
    required: true,
  },
);

export const OBJTYPE = param(type.listOf(objectType, 60), {
  prompt: 'Object types',
  help: 'Such as *OUTQ, *JOBD, *USRPRF or *DEVD.',
  default: '*ALL',
});

export const OMISSIONS = {
  OMITLIB: param(type.listOf(type.name({ of: '*LIB', generic: true }), MOST, '*NONE'), {
    prompt: 'Libraries to omit',
    help: 'Names or generic names.',
    default: '*NONE',
    additional: true,
  }),
  OMITOBJ: param(
    type.listOf(
      type.elements({
        object: {
          prompt: 'Object',
          type: type.qualifiedName({ library: '*ALL', generic: true, length: type.USER_LENGTH }),
        },
        type: { prompt: 'Object type', type: objectType, default: '*ALL' },
      }),
      MOST,
      '*NONE',
    ),
    {
      prompt: 'Objects to omit',
      help: 'Each with its type, as in ((QGPL/TEMP* *OUTQ)).',
      default: '*NONE',
      additional: true,
    },
  ),
};

interface Omissions {
  OMITLIB: string[];
  OMITOBJ: { object: QualifiedName; type: string }[];
}

/** The libraries and omissions of an `ObjectsPart`. */
export function librariesIn(
  asked: readonly string[],
  { OMITLIB, OMITOBJ }: Omissions,
): { libraries: string[]; omitLibraries: string[]; omit: ObjectName[] } {
  const isAllButSystem = (library: string): boolean => library === '*ALLUSR' || library === '*NONSYS';
  const omitsSystem = asked.some(isAllButSystem) && !asked.includes('QSYS');
  return {
    libraries: asked.map((library) => (isAllButSystem(library) ? '*ALL' : library)),
    omitLibraries: omitsSystem ? [...OMITLIB, 'QSYS'] : OMITLIB,
    omit: OMITOBJ.map(({ object, type }) => ({
      type,
      name: object.name,
      library: object.library.replace(/^\*.*/, '*ALL'),
    })),
  };
}

export const PATH_ELEMENTS = {
  path: { prompt: 'Name', type: type.path },
  use: { prompt: 'Include or omit', type: type.choice('*INCLUDE', '*OMIT'), default: '*INCLUDE' },
};

export const SUBTREE = param(type.choice('*ALL', '*DIR', '*NONE', '*OBJ'), {
  prompt: 'Directory subtree',
  help: 'For a folder that is named: *ALL takes all that is below it, *DIR and *NONE only what is directly in it, and *OBJ the folder alone.',
  default: '*ALL',
});

export function pathsIn(
  asked: readonly { path: string; use: string }[],
  subtree: '*ALL' | '*DIR' | '*NONE' | '*OBJ',
): { paths: string[]; omit: string[]; depth?: number } {
  const withUse = (wanted: string): string[] =>
    asked.filter(({ use }) => use === wanted).map(({ path }) => (path.startsWith('/') ? path : `/${path}`));
  const depth = { '*ALL': undefined, '*DIR': 1, '*NONE': 1, '*OBJ': 0 }[subtree];
  return { paths: withUse('*INCLUDE'), omit: withUse('*OMIT'), depth };
}
