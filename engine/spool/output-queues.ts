import { type Defined, definition } from '../cl/definitions/definition.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { counted, Failure } from '../core/messages.js';
import { NETWORK_ATTRIBUTES } from './network-params.js';
import { restampQueue } from './order.js';
import { MAXPAGES } from './page-limits.js';
import { AUTHORITY_ATTRIBUTES } from './queue-authority.js';
import { authorizeQueue } from './queue-setup-authority.js';
import { DEFAULT_CCSID } from './reading-params.js';

const attributes = {
  SEQ: param(type.choice('*FIFO', '*JOBNBR'), {
    prompt: 'Order of files on queue',
    help: 'Within a priority, *FIFO prints files in the order in which they became ready, and *JOBNBR in the order of their jobs.',
    default: '*FIFO',
  }),
  TEXT: description,
  ...AUTHORITY_ATTRIBUTES,
  MAXPAGES,
  CCSID: { ...DEFAULT_CCSID, additional: true },
  ...NETWORK_ATTRIBUTES,
};

export type OutputQueue = Defined<typeof attributes>;

export { controlsQueue, requireControl } from './queue-authority.js';

export const outputQueues = definition<typeof attributes>({
  type: '*OUTQ',
  noun: 'output queue',
  help: 'An output queue holds spooled files until a writer prints them or someone deletes them.',
  keyword: 'OUTQ',
  suffix: 'OUTQ',
  commandNames: { list: 'WRKOUTQD', display: 'DSPOUTQD' },
  inLibrary: true,
  messageIds: { missing: 'CPF3357', exists: 'CPF3353' },
  attributes,
  listed: { TEXT: 46 },
  authorize: authorizeQueue,

  created({ library, name }, { db }) {
    db.insert('queue_states', { library, name });
  },

  changed(queue, before, { db }) {
    if (queue.attributes.SEQ !== before.attributes.SEQ) restampQueue(db, queue, queue.attributes.SEQ);
  },

  deleting({ library, name }, { db }) {
    const files = db.value<number>(
      'DELETE FROM queue_states WHERE library = ? AND name = ? RETURNING files',
      library,
      name,
    );
    if (!files) return;
    throw new Failure('CPF3360', `Output queue ${name} not deleted: it holds ${counted(files, 'file')}.`, {
      cause: 'Deleting it would lose them.',
      remedy: 'Move or delete the files first.',
    });
  },
});
