import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { outputQueues } from '../spool/output-queues.js';
import { authorizePrinter, queueOfPrinter } from './authority.js';
import { PRINTER_ATTRIBUTES, type Printer } from './printers/attributes.js';
import { checkPrinter } from './printers/check.js';
import { WriterStore } from './writer-store.js';

export { type Printer, queueOfPrinter };

export const printers = definition<typeof PRINTER_ATTRIBUTES>({
  type: '*DEVD',
  noun: 'printer',
  help: 'A printer is a device or a folder that a writer sends files to. It has an output queue of the same name.',
  keyword: 'DEVD',
  suffix: 'DEVPRT',
  commandNames: { delete: 'DLTDEVD', display: 'DSPDEVD', list: 'WRKDEVD' },
  messageIds: { missing: 'CPF2702', exists: 'CPF261A' },
  attributes: PRINTER_ATTRIBUTES,
  listed: { URI: 28, PDL: 8, TEXT: 20 },
  authorize: authorizePrinter,
  check: checkPrinter,

  created({ name, owner }, site) {
    const definitions = site.use(Definitions);
    const queue = queueOfPrinter(name);
    if (!definitions.find(outputQueues, queue))
      definitions.create(outputQueues, queue, owner, { TEXT: `Printer ${name}` });
  },

  deleting: ({ name }, site) => site.use(WriterStore).setLoadedForm(name, '*STD'),
});
