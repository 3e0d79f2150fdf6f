import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { orSame, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, Failure } from '../../core/messages.js';
import { libraries } from '../../security/libraries.js';
import { CurrentJob } from '../current-job.js';
import type { JobAttributes } from '../job-attributes.js';
import { libraryName, requireLibraries } from '../system-values.js';

interface LibraryRow {
  position: number;
  library: string;
  type: string;
  text: string;
}

const libraryList: ListType<LibraryRow> = {
  title: 'Display Library List',
  id: (row) => row.position,
  columns: {
    library: { heading: 'Library', width: 10, help: 'They are searched from the top.', value: (row) => row.library },
    type: {
      heading: 'Type',
      width: 4,
      help: 'SYS is from QSYSLIBL, CUR is the current library, and USR is the part that ADDLIBLE changes.',
      value: (row) => row.type,
    },
    text: { heading: 'Text', width: 50, help: 'What the library is for.', value: (row) => row.text },
  },
};

export function libraryListOf(session: Session, attributes?: JobAttributes): ListView<LibraryRow> {
  const textOf = (name: string): string => session.site.use(Definitions).find(libraries, name)?.attributes.TEXT ?? '';
  const rows = (): LibraryRow[] =>
    session
      .use(CurrentJob)
      .libraryList(attributes)
      .map(({ library, part }, index) => ({ position: index + 1, library, type: part, text: textOf(library) }));
  return new ListView(libraryList, arrayRows(libraryList, rows), { empty: 'ADDLIBLE adds a library.' });
}

function change(changes: Partial<JobAttributes>, { site, session, say }: Context): void {
  const { userLibraries = [], currentLibrary } = changes;
  const earlier = session.use(CurrentJob).attributes.userLibraries;
  const added = userLibraries.filter((name) => !earlier.includes(name));
  requireLibraries(currentLibrary ? [...added, currentLibrary] : added, site);
  session.use(CurrentJob).change(changes);
  say(completion('CPC2101', `Library list changed, for this job: ${session.libraries.join(' ')}.`));
}

function positionOf(library: string, list: readonly string[]): number {
  if (list.includes(library)) return list.indexOf(library);
  throw new Failure('CPF2104', `Library ${library} is not in the user part of the library list.`, {
    cause: `That part is: ${list.join(' ') || 'empty'}.`,
    remedy: 'DSPLIBL shows the list.',
  });
}

const LIB = param(libraryName, { prompt: 'Library', help: 'The name of the library.', required: true });
const CURLIB = param(type.orSpecial(libraryName, '*CRTDFT'), {
  prompt: 'Current library',
  help: 'Gets new objects, and is searched before the user part of the list. With *CRTDFT there is none, and they go to QGPL.',
  required: true,
});

export const ADDLIBLE = command({
  name: 'ADDLIBLE',
  title: 'Add Library List Entry',
  help: "Adds a library to those in which this job looks for names that have no library's name before them.",
  params: {
    LIB,
    POSITION: param(
      type.elements({
        where: { type: type.choice('*FIRST', '*LAST', '*AFTER', '*BEFORE', '*REPLACE'), prompt: 'List position' },
        reference: { type: type.orSpecial(libraryName, '*NONE'), prompt: 'Reference library', default: '*NONE' },
      }),
      { prompt: 'Library list position', help: 'Its place in the user part of the list.', default: '*FIRST' },
    ),
  },
  positional: 2,
  run({ LIB: library, POSITION: { where, reference } }, context) {
    const list = [...context.session.use(CurrentJob).attributes.userLibraries];
    if (list.includes(library)) {
      throw new Failure('CPF2103', `Library ${library} is in the library list already.`, {
        cause: 'A library is in the list once.',
        remedy: 'To move it, take it out first with RMVLIBLE.',
      });
    }
    const at = where === '*FIRST' ? 0 : where === '*LAST' ? list.length : positionOf(reference, list);
    list.splice(at + Number(where === '*AFTER'), Number(where === '*REPLACE'), library);
    change({ userLibraries: list }, context);
  },
});

export const RMVLIBLE = command({
  name: 'RMVLIBLE',
  title: 'Remove Library List Entry',
  help: "Takes a library out of this job's library list. The library itself stays.",
  params: { LIB },
  run({ LIB: library }, context) {
    const list = [...context.session.use(CurrentJob).attributes.userLibraries];
    list.splice(positionOf(library, list), 1);
    change({ userLibraries: list }, context);
  },
});

export const CHGLIBL = command({
  name: 'CHGLIBL',
  title: 'Change Library List',
  help: "Replaces the user part of this job's library list.",
  params: {
    LIBL: orSame(
      param(type.listOf(libraryName, 250, '*NONE'), { prompt: 'Libraries', help: 'In the order of searching.' }),
    ),
    CURLIB: orSame(CURLIB),
  },
  positional: 2,
  current(_, { session }) {
    const { userLibraries, currentLibrary } = session.use(CurrentJob).attributes;
    return { LIBL: userLibraries, CURLIB: currentLibrary ?? '*CRTDFT' };
  },
  run({ LIBL, CURLIB: library }, context) {
    const current = library ? { currentLibrary: library === '*CRTDFT' ? null : library } : {};
    change({ ...current, ...(LIBL ? { userLibraries: [...new Set(LIBL)] } : {}) }, context);
  },
});

export const CHGCURLIB = command({
  name: 'CHGCURLIB',
  title: 'Change Current Library',
  help: 'Sets the library in which this job creates objects.',
  params: { CURLIB },
  run: ({ CURLIB: library }, context) => change({ currentLibrary: library === '*CRTDFT' ? null : library }, context),
});

export const DSPLIBL = command({
  name: 'DSPLIBL',
  title: 'Display Library List',
  help: 'Shows the libraries in which this job looks for a name, in order.',
  params: {},
  run: (_, { session }) => libraryListOf(session),
});
