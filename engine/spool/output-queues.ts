import { isDeepStrictEqual } from 'node:util';
import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { noEffect } from '../cl/no-effect.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { counted, Failure } from '../core/messages.js';
import { dataQueues } from '../jobs/data-queues.js';
import { requireObjectRights } from '../jobs/owned-objects.js';
import { NETWORK_ATTRIBUTES, remoteHostOf } from './network-params.js';
import { restampQueue } from './order.js';
import { MAXPAGES } from './page-limits.js';
import { AUTHORITY_ATTRIBUTES } from './queue-authority.js';
import { authorizeQueue } from './queue-setup-authority.js';
import { DEFAULT_CCSID } from './reading-params.js';

const NO_DRIVER_PROGRAMS = 'writers run no driver programs';

const attributes = {
  SEQ: param(type.choice('*FIFO', '*JOBNBR'), {
    prompt: 'Order of files on queue',
    help: 'Within a priority, *FIFO prints files in the order in which they became ready, and *JOBNBR in the order of their jobs.',
    default: '*FIFO',
  }),
  TEXT: description,
  ...AUTHORITY_ATTRIBUTES,
  MAXPAGES,
  JOBSEP: param(type.orSpecial(type.integer(0, 9), '*MSG'), {
    prompt: 'Job separators',
    help: "How many separator pages print before each job's files. With *MSG the writer asks before each job instead.",
    default: '0',
  }),
  DTAQ: param(type.orSpecial(type.qualifiedName({ of: '*DTAQ' }), '*NONE'), {
    prompt: 'Data queue',
    help: 'Gets an entry each time that a file becomes ready here. A script waits for them with RCVDTAQ.',
    default: '*NONE',
    additional: true,
  }),
  CCSID: { ...DEFAULT_CCSID, additional: true },
  ...NETWORK_ATTRIBUTES,
  USRDFNOPT: noEffect('User defined option', NO_DRIVER_PROGRAMS),
  USRDFNOBJ: noEffect('User defined object', NO_DRIVER_PROGRAMS),
  USRDRVPGM: noEffect('User driver program', NO_DRIVER_PROGRAMS),
  USRDTATFM: noEffect('User data transform', NO_DRIVER_PROGRAMS),
  WSCST: noEffect('Workstation customizing', 'TRANSFORM and MFRTYPMDL say what is sent'),
  IMGCFG: noEffect('Image configuration', "the printer's PDL says what it is sent"),
  SPLFASP: noEffect('Spooled file ASP', 'all files are in one place'),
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

  authorize(action, session, queue, proposed) {
    authorizeQueue(action, session, queue, proposed);
    const DTAQ = proposed?.attributes.DTAQ ?? '*NONE';
    if (DTAQ === '*NONE' || (action === 'change' && isDeepStrictEqual(DTAQ, queue.attributes.DTAQ))) return;
    // Entries are added outside any job, so the name is looked up in the system's library list.
    const dataQueue = session.site.use(Definitions).require(dataQueues, DTAQ);
    requireObjectRights(session, dataQueues.type, dataQueue, '*READ');
  },

  check: ({ attributes: given }) => void remoteHostOf(given),

  created({ library, name }, { db }) {
    // RCTSPORQ advises making a queue again whose description was lost, and then its state is there already.
    db.run('INSERT OR IGNORE INTO queue_states (library, name) VALUES (?, ?)', library, name);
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
