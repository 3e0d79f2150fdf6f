import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { requireFileUse } from '../../spool/authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { settleFate } from '../derived-files.js';
import { requireAddTo } from '../queue-use.js';
import { action } from './action.js';

const FATES = { '*RDY': 'Leave it on its queue', '*HLD': 'Hold it', '*SAV': 'Keep it as saved', '*DLT': 'Delete it' };

export const TOOUTQ = param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*RDY', '*HLD', '*SAV', '*DLT'), {
  prompt: 'To output queue',
  help: 'Where the file goes when all else is done. *RDY leaves it ready to print, *HLD holds it, *SAV keeps it unprinted and *DLT deletes it.',
  default: '*RDY',
});

export const disposing = action({
  attributes: { TOOUTQ },

  check({ TOOUTQ: to }, site) {
    if (typeof to !== 'string') site.use(Queues).require(to);
  },

  steps: ({ TOOUTQ: to }, site) => [
    {
      key: 'dispose',
      text: typeof to === 'string' ? FATES[to] : `Move it to ${to.name}`,
      async foresee({ context: { session }, file }) {
        if (to !== '*RDY') requireFileUse(session, file, 'control');
        if (typeof to !== 'string') requireAddTo(session, to);
        return '';
      },
      apply({ context: { session }, file, monitor }) {
        if (to !== '*RDY') requireFileUse(session, file, 'control');
        if (typeof to === 'string') settleFate(site, file, to, monitor);
        else site.use(Spool).change(file.id, { queue: requireAddTo(session, to) }, monitor);
      },
    },
  ],
});
