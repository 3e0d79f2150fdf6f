// Whoever chooses where a queue prints can read its files off the printer, so that choice takes the right to read them.
import { isDeepStrictEqual } from 'node:util';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { formatQualified, type QualifiedName } from '../core/names.js';
import { type Actor, requireSpecial } from '../security/authority.js';
import { mayUseFilesOn } from '../spool/authority.js';
import { type OutputQueue, outputQueues, requireControl } from '../spool/output-queues.js';
import type { Printer } from './printers/attributes.js';
import { WriterStore } from './writer-store.js';

/** What cannot bring a page before other eyes. Any attribute that is added later counts as one that can. */
const HARMLESS = ['TEXT', 'PAPER', 'PPRSRC1', 'PRTERRMSG', 'RESUMES', 'ACTTMR', 'SEPDRAWER', 'LPRCOPIES', 'CCSID'];

/** @compat A printer's queue has its name, and is in QUSRSYS. */
export function queueOfPrinter(name: string): QualifiedName {
  return { library: 'QUSRSYS', name };
}

function requireReading(actor: Actor, queue: OutputQueue, device: string): void {
  if (mayUseFilesOn(actor, queue, 'read')) return;
  throw new Failure('CPF2207', `Not authorized to choose where output queue ${queue.name} prints.`, {
    cause: `Through printer ${device}, that would let you read files that the queue keeps from you.`,
    remedy: 'Ask a user with *SPLCTL.',
  });
}

/** Throws unless the user may have that printer print that queue. Returns the user if it took the right to read. */
export function authorizePairing(actor: Actor, queue: OutputQueue, device: string): string | undefined {
  requireControl(actor, queue);
  if (formatQualified(queue) === formatQualified(queueOfPrinter(device))) return undefined;
  requireReading(actor, queue, device);
  return actor.user;
}

/** The queues that reach a printer now, or will without anyone's choosing. */
function queuesOf({ site }: Session, device: string): OutputQueue[] {
  const writer = site.use(WriterStore).onDevice(device);
  const names = [queueOfPrinter(device), writer?.queue, writer?.pending?.change.queue];
  return names.flatMap((name) => (name && site.use(Definitions).find(outputQueues, name)) ?? []);
}

export function authorizePrinter(action: string, session: Session, printer: Printer, proposed?: Printer): void {
  if (action === 'display') return;
  requireSpecial(session, `${action} printers`, '*IOSYSCFG');
  if (!proposed) return;
  const before: Record<string, unknown> = printer.attributes;
  const isHarmless = Object.entries(proposed.attributes).every(
    ([keyword, value]) => HARMLESS.includes(keyword) || isDeepStrictEqual(value, before[keyword]),
  );
  if (action === 'change' && isHarmless) return;
  // A new printer adopts a queue of its name, which may be older than it is.
  for (const queue of queuesOf(session, printer.name)) requireReading(session, queue, printer.name);
}
