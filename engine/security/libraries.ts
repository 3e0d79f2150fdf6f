import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description } from '../cl/param.js';
import { Failure } from '../core/messages.js';
import { alteredOnlyWith } from './authority.js';
import { AUT } from './objects/rights.js';

export const SYSTEM_LIBRARIES = {
  QSYS: 'System library',
  QUSRSYS: 'Queues of printers',
  QGPL: 'General purpose library',
};

export const libraries = definition({
  type: '*LIB',
  noun: 'library',
  help: 'A library holds output queues and other objects, so that two of them can have the same name.',
  keyword: 'LIB',
  suffix: 'LIB',
  commandNames: { copy: null },
  messageIds: { missing: 'CPF2110', exists: 'CPF2111' },
  attributes: { TEXT: description, AUT },
  listed: { TEXT: 50 },
  authorize: alteredOnlyWith('libraries', '*ALLOBJ'),

  deleting({ name }, site) {
    const definitions = site.use(Definitions);
    const isInUse = definitions
      .allKinds()
      .some((kind) => definitions.list(kind).some(({ library }) => library === name));
    if (!isInUse && !(name in SYSTEM_LIBRARIES)) return;
    // @compat IBM i deletes a library with all that is in it. Here that could take spooled files by surprise.
    throw new Failure('CPF2161', `Library ${name} cannot be deleted.`, {
      cause: name in SYSTEM_LIBRARIES ? 'It is one of the libraries that every site has.' : 'It still holds objects.',
      remedy: 'A library of your own can be deleted once the objects in it have been.',
    });
  },
});
