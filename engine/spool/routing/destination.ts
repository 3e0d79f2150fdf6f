import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { SystemValues } from '../../cl/system-values.js';
import { Failure, type Message, warning } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { JobAttributes } from '../../jobs/job-attributes.js';
import { QPRTDEV } from '../../jobs/system-values.js';
import { type OutputQueue, outputQueues } from '../output-queues.js';
import { DEFAULT_QUEUE, Queues } from '../queues.js';
import type { PrinterFileValues } from './printer-files.js';

/** A queue, or a printer that stands for its queue. The printer may be *SYSVAL. */
export type Destination = { queue: QualifiedName } | { printer: string };

/** @compat The printer file's queue, the job's queue, the printer file's printer, the job's printer: the first that is named. */
export function destinationOf(
  { OUTQ, DEV, SPOOL }: Pick<PrinterFileValues, 'OUTQ' | 'DEV' | 'SPOOL'>,
  job: JobAttributes,
): Destination {
  const queue = OUTQ === '*JOB' ? job.outq : OUTQ;
  // @compat With SPOOL(*NO) IBM i writes to the printer itself. Here a writer owns it, so the file goes to its queue.
  return SPOOL && queue !== '*DEV' ? { queue } : { printer: DEV === '*JOB' ? job.printer : DEV };
}

function queueOfPrinter(site: Site, printer: string): QualifiedName | undefined {
  try {
    return site.use(Queues).writers.queueOf(printer);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** @compat Output for a queue or a printer that does not exist goes to QGPL/QPRINT. */
export function queueAt(
  site: Site,
  destination: Destination,
  say: (message: Message) => void,
  session?: Session,
): OutputQueue {
  const printer = 'printer' in destination ? destination.printer : '';
  const name = printer === '*SYSVAL' ? site.use(SystemValues).get(QPRTDEV) : printer;
  const wanted = 'queue' in destination ? destination.queue : queueOfPrinter(site, name);
  const queue = wanted && site.use(Definitions).find(outputQueues, wanted, session);
  if (queue) return queue;
  const missing = wanted ? `Output queue ${wanted.name}` : `Printer ${name}`;
  say(
    warning('GBR2320', `${missing} not found, so the file goes to ${DEFAULT_QUEUE.name}.`, {
      cause: 'A printer file, an override, the job, the profile, the workstation or QPRTDEV names it.',
      remedy: 'Create it or correct the name, and move the file with CHGSPLFA.',
    }),
  );
  return site.use(Queues).require(DEFAULT_QUEUE);
}
