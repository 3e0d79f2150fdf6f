import { definition } from '../cl/definitions/definition.js';
import { description, param, textOrBlank } from '../cl/param.js';
import * as type from '../cl/types.js';
import { alteredByOwner, refuseWhileNamed } from '../security/ownership.js';
import { Queues } from '../spool/queues.js';

const destination = type.elements({
  queue: { type: type.qualifiedName({ of: '*OUTQ' }), prompt: 'To output queue' },
  text: { type: textOrBlank(50), prompt: 'Descriptive text', default: '*BLANK' },
  copies: { type: type.orSpecial(type.integer(1, 255), '*SPLF'), prompt: 'Copies', default: '*SPLF' },
});

export const distributionLists = definition({
  type: '*OUTQDST',
  noun: 'outq distribution list',
  help: 'An outq distribution list names the queues that each get a copy of a report.',
  keyword: 'DSTL',
  suffix: 'OUTQDST',
  attributes: {
    TOOUTQ: param(type.listOf(destination, 100), {
      prompt: 'Queues',
      help: "In the order in which they get their copies. *SPLF keeps the file's own number of copies.",
      required: true,
    }),
    TEXT: description,
  },
  listed: { TOOUTQ: 34, TEXT: 22 },
  authorize: alteredByOwner('distribution list'),

  check({ attributes }, site) {
    for (const { queue } of attributes.TOOUTQ) site.use(Queues).require(queue);
  },

  deleting: (list, site) => refuseWhileNamed(site, '*OUTQDST', list),
});
