import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import type { QualifiedName } from '../core/names.js';
import { alteredOnlyWith } from '../security/authority.js';
import { outputQueues } from '../spool/output-queues.js';
import { driverFor } from './drivers/drivers.js';

const attributes = {
  URI: param(type.text(255, { hint: 'socket:, file:', keepsCase: true }), {
    prompt: 'Address of printer (URI)',
    help: "'socket://host:9100' for a network printer, or 'file:/folder' for a folder under ifs/ in the data directory.",
    required: true,
  }),
  PDL: param(type.choice('*PDF', '*TEXT', '*ASIS'), {
    prompt: 'Printer language',
    help: 'What the printer is sent: a PDF, plain text, or with *ASIS the bytes as they arrived.',
    default: '*PDF',
  }),
  PAPER: param(type.choice('*LETTER', '*A4'), {
    prompt: 'Paper size',
    help: 'Pages are turned and reduced to fit this paper.',
    default: '*LETTER',
  }),
  TEXT: description,
};

export type Printer = Defined<typeof attributes>;

/** @compat A printer's queue has its name, and is in QUSRSYS. */
export function queueOfPrinter(name: string): QualifiedName {
  return { library: 'QUSRSYS', name };
}

export const printers = definition({
  type: '*DEVD',
  noun: 'printer',
  help: 'A printer is a device or a folder that a writer sends files to. It has an output queue of the same name.',
  keyword: 'DEVD',
  suffix: 'DEVPRT',
  commandNames: { delete: 'DLTDEVD', display: 'DSPDEVD', list: 'WRKDEVD' },
  messageIds: { missing: 'CPF2702', exists: 'CPF261A' },
  attributes,
  listed: { URI: 28, PDL: 8, TEXT: 20 },
  authorize: alteredOnlyWith('printers', '*IOSYSCFG'),

  check: (printer) => void driverFor(printer.attributes.URI),

  created({ name, owner }, site) {
    const definitions = site.use(Definitions);
    const queue = queueOfPrinter(name);
    if (!definitions.find(outputQueues, queue))
      definitions.create(outputQueues, queue, owner, { TEXT: `Printer ${name}` });
  },
});
