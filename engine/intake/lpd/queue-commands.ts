// What lpq and lprm are answered.
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { fit } from '../../core/text.js';
import type { OutputQueue } from '../../spool/output-queues.js';
import { Queues } from '../../spool/queues.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { Senders } from '../senders.js';
import { ownerFor } from '../submit.js';

const isNamedBy = (file: SpooledFile, operand: string): boolean =>
  /^\d+$/.test(operand) ? Number(operand) === file.id : ownerFor(operand) === file.owner;

function stateLine(site: Site, queue: OutputQueue): string {
  const queues = site.use(Queues);
  const hasWriter = queues.writers.namesOn(queue).length > 0;
  const state = queues.stateOf(queue).heldBy !== null ? 'held' : hasWriter ? 'ready' : 'ready, and has no writer';
  return `${queue.name} is ${state}${queue.attributes.ACCEPT ? '' : '; it is not accepting files'}`;
}

const columns = (status: string, owner: string, job: string, name: string, size: string): string =>
  `${fit(status, 7)}${fit(owner, 11)} ${fit(job, 8)}${fit(name, 36)} ${size}`;

function shortLines(files: readonly SpooledFile[]): string[] {
  return [
    columns('Status', 'Owner', 'Job', 'File', 'Total Size'),
    ...files.map(({ status, owner, id, name, extras, size }) =>
      columns(status, owner, String(id), extras.title ?? name, `${size} bytes`),
    ),
  ];
}

function longLines({ status, owner, id, name, extras, size, span, copies, formType }: SpooledFile): string[] {
  const facts = [counted(span.count, 'page'), counted(copies, 'copy', 'copies'), `form ${formType}`, `${size} bytes`];
  return ['', `${fit(`${owner}: ${status}`, 40)}[job ${id}]`, `        ${extras.title ?? name}  ${facts.join(', ')}`];
}

/** `operands` are job numbers and user names, which narrow the list. */
export function listQueue(
  site: Site,
  queue: OutputQueue,
  address: string,
  operands: string[],
  isLong: boolean,
): string[] {
  const senders = site.use(Senders);
  const state = stateLine(site, queue);
  if (senders.opennessOf(queue) === 'none') return [state, 'Its files are not listed over the network.'];
  const visible = senders.visibleFiles(queue, address);
  const files = visible.filter((file) => operands.length === 0 || operands.some((one) => isNamedBy(file, one)));
  const others = site.use(Queues).stateOf(queue).files - visible.length;
  const entries = files.length === 0 ? ['no entries'] : isLong ? files.flatMap(longLines) : shortLines(files);
  return [state, ...entries, ...(others > 0 ? [`${counted(others, 'other file')} not shown`] : [])];
}

/** @compat In RFC 1179 the name root may remove any job. Here no name is believed that far. */
export function removeJobs(site: Site, queue: OutputQueue, address: string, [agent, ...operands]: string[]): string[] {
  const senders = site.use(Senders);
  const sender = { address, user: ownerFor(agent) };
  const own = agent === undefined ? [] : senders.cancellableFiles(queue, sender);
  const meansAll = operands.some((operand) => ['-', 'all'].includes(operand));
  const isChosen = (file: SpooledFile, index: number): boolean =>
    operands.length === 0 ? index === 0 : meansAll || operands.some((operand) => isNamedBy(file, operand));
  const chosen = own.filter(isChosen);
  site.db.transaction(() => {
    for (const file of chosen) senders.cancel(file, sender);
  });
  if (chosen.length > 0) return chosen.map(({ id }) => `job ${id} dequeued`);
  return [`No job removed: only one that ${sender.user} sent from ${address} can be, before it has printed.`];
}
