import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { refuseWhileNamed } from '../../security/ownership.js';
import type { Part } from '../scope.js';
import { forBackupOperators } from './operators.js';

const genericName = type.orSpecial(type.name({ generic: true, length: type.USER_LENGTH }), '*ALL');

export const objectType = type.scalar({
  hint: '*ALL, *OUTQ, ...',
  length: 10,
  expected: '*ALL, or a type of object such as *OUTQ',
  read: ({ text }) => (/^\*[a-z]+$/i.test(text) ? text.toUpperCase() : undefined),
});

const attributes = {
  OBJ: param(
    type.listOf(
      type.elements({
        library: { type: genericName, prompt: 'Library' },
        name: { type: genericName, prompt: 'Object', default: '*ALL' },
        type: { type: objectType, prompt: 'Type', default: '*ALL' },
      }),
      50,
      '*NONE',
    ),
    {
      prompt: 'Objects',
      help: 'Output queues come with their spooled files. What lives in no library, such as a printer, is in QSYS.',
      default: '*NONE',
    },
  ),
  PATH: param(type.listOf(type.path, 50, '*NONE'), {
    prompt: 'Stream files and folders',
    help: 'A folder comes with all that is in it. * and ? may stand in any step of a path.',
    default: '*NONE',
  }),
  OMITPATH: param(type.listOf(type.path, 50, '*NONE'), {
    prompt: 'Paths to omit',
    help: 'What to leave out of those folders.',
    default: '*NONE',
  }),
  TEXT: description,
};

export const backupLists = definition({
  type: '*BKULST',
  noun: 'backup list',
  help: 'A backup list names objects and stream files, for control groups to save.',
  keyword: 'LIST',
  suffix: 'LBRM',
  attributes,
  listed: { TEXT: 50 },
  authorize: forBackupOperators('backup lists'),
  check({ attributes: { OBJ, PATH } }, site) {
    if (OBJ.length + PATH.length === 0) {
      throw new Failure('GBR3902', 'The list names nothing.', {
        cause: 'OBJ and PATH are both *NONE.',
        remedy: "Give OBJ((PAYLIB *ALL *OUTQ)), say, or PATH('/out').",
        keyword: 'OBJ',
      });
    }
    const unknown = OBJ.find((entry) => entry.type !== '*ALL' && !site.use(Definitions).kindOf(entry.type));
    if (!unknown) return;
    throw new Failure('GBR3902', `There is no type of object ${unknown.type}.`, {
      cause: 'The entry would save nothing.',
      remedy: 'Give a type such as *OUTQ or *PRTF, or *ALL.',
      keyword: 'OBJ',
    });
  },
  deleting: (list, site) => refuseWhileNamed(site, '*BKULST', list),
});

export function partsOfList({ attributes: { OBJ, PATH, OMITPATH } }: Defined<typeof attributes>): Part[] {
  const objects = OBJ.map(
    (entry): Part => ({
      kind: 'objects',
      libraries: [entry.library],
      names: [entry.name],
      types: [entry.type],
      spooledFiles: true,
    }),
  );
  return PATH.length === 0 ? objects : [...objects, { kind: 'files', paths: PATH, omit: OMITPATH }];
}
