import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Failure } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import { KeptFolders } from '../files/kept-folders.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { Diagnosis } from '../spool/desk/diagnosis.js';
import { Health } from '../spool/desk/health.js';
import { outputQueues } from '../spool/output-queues.js';
import { Queues } from '../spool/queues.js';
import { Spool } from '../spool/spool.js';
import { autostartAll, autostartOnChange } from './autostart.js';
import { CHGWTR } from './commands/chgwtr.js';
import { ENDWTR, HLDWTR, RLSWTR } from './commands/hold-release-end.js';
import { STRPRTWTR, usualWriter } from './commands/strprtwtr.js';
import { TSTPRT } from './commands/tstprt.js';
import { WRKCFGSTS } from './commands/wrkcfgsts.js';
import { WRKPRTSTS } from './commands/wrkprtsts.js';
import { WRKWTR } from './commands/wrkwtr.js';
import { writerCauses, writersHealth } from './diagnosis.js';
import { foldersOf } from './drivers/folder.js';
import { printers } from './printers.js';
import { printerWriter } from './printing/printer-route.js';
import { followReply, followStoredReplies } from './replies.js';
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
  commands: [WRKWTR, STRPRTWTR, CHGWTR, HLDWTR, RLSWTR, ENDWTR, WRKPRTSTS, WRKCFGSTS, TSTPRT],

  connect(site) {
    const definitions = site.use(Definitions);
    const store = site.use(WriterStore);
    const running = site.use(Writers);
    running.register(printerWriter);
    site.use(Queues).writers = running;
    site.use(Spool).record((change) => running.followFile(change));
    site.use(MessageQueues).replied.listen((message) => followReply(site, message));
    site.use(Diagnosis).add((file) => writerCauses(site, file));
    site.use(Health).add(writersHealth(site));
    site.use(KeptFolders).add(() => definitions.list(printers).flatMap(({ attributes }) => foldersOf(attributes)));
    autostartOnChange(site);
    definitions.onDelete(printers, ({ name }) => refuseIfUsed('CPF2615', `Printer ${name}`, store.onDevice(name)));
    definitions.onDelete(outputQueues, (queue) => {
      const isBoundFor = ({ pending }: WriterRecord): boolean =>
        pending?.change.queue !== undefined && formatQualified(pending.change.queue) === formatQualified(queue);
      refuseIfUsed('CPF3360', `Output queue ${queue.name}`, store.onQueue(queue)[0] ?? store.all().find(isBoundFor));
    });
  },

  install(site) {
    const attributes = { URI: 'file:/printed', PDL: '*PDF', TEXT: 'Prints to PDF files' } as const;
    const printer = site.use(Definitions).create(printers, 'PRT01', SYSTEM_OWNER, attributes);
    site.use(Writers).start(usualWriter(printer, SYSTEM_OWNER));
  },

  recover: followStoredReplies,

  start(site) {
    site.use(Writers).serve();
    autostartAll(site);
  },
};
