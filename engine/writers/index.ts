import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Failure } from '../core/messages.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { outputQueues } from '../spool/output-queues.js';
import { Queues } from '../spool/queues.js';
import { ENDWTR, STRPRTWTR } from './commands/start-end.js';
import { WRKWTR } from './commands/wrkwtr.js';
import { followReply } from './operator-messages.js';
import { printers, queueOfPrinter } from './printers.js';
import { type WriterRecord, WriterStore, writersSchema } from './writer-store.js';
import { Writers } from './writers.js';

function refuseIfUsed(id: string, what: string, writer: WriterRecord | undefined): void {
  if (!writer) return;
  throw new Failure(id, `${what} not deleted: writer ${writer.name} is using it.`, {
    cause: 'The writer is started.',
    remedy: `End it first, with ENDWTR ${writer.name}.`,
  });
}

export const writers: Subject = {
  schemas: [writersSchema],
  definitions: [printers],
  commands: [WRKWTR, STRPRTWTR, ENDWTR],

  connect(site) {
    const definitions = site.use(Definitions);
    const store = site.use(WriterStore);
    site.use(Queues).writers = site.use(Writers);
    site.use(MessageQueues).replied.listen((message) => followReply(site, message));
    definitions.onDelete(printers, ({ name }) => refuseIfUsed('CPF2615', `Printer ${name}`, store.onDevice(name)));
    definitions.onDelete(outputQueues, (queue) =>
      refuseIfUsed('CPF3360', `Output queue ${queue.name}`, store.onQueue(queue)[0]),
    );
  },

  install(site) {
    site
      .use(Definitions)
      .create(printers, 'PRT01', SYSTEM_OWNER, { URI: 'file:/printed', TEXT: 'Prints to PDF files' });
    site
      .use(Writers)
      .start({ name: 'PRT01', device: 'PRT01', queue: queueOfPrinter('PRT01'), startedBy: SYSTEM_OWNER });
  },

  recover: (site) => site.use(Writers).recover(),
  start: (site) => site.use(Writers).serve(),
};
