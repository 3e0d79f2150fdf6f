// Who hears of a change to a file. All of it runs in the transaction of that change.
import type { Defined } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { SystemValues } from '../cl/system-values.js';
import { Failure, information } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import type { Site } from '../core/site.js';
import { DataQueues, dataQueues } from '../jobs/data-queues.js';
import { profileDefaults } from '../jobs/job-attributes.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { QSYSNAME } from '../jobs/system-values.js';
import { Queues } from './queues.js';
import type { FileChange } from './spool.js';
import { describeFile, fileRow } from './spooled-file.js';

/** @compat Each time that a file becomes ready on a queue, its data queue gets an entry with the fields of IBM's type 01. */
export function tellDataQueue(site: Site, { before, file }: FileChange): void {
  const wasReadyHere = before?.status === 'RDY' && formatQualified(before.queue) === formatQualified(file.queue);
  // A *IMMED file cannot be copied while it is open, so a script must hear of it again when it is whole.
  if (file.status !== 'RDY' || (wasReadyHere && before.isOpen === file.isOpen)) return;
  const { DTAQ } = site.use(Queues).require(file.queue).attributes;
  const dataQueue = DTAQ === '*NONE' ? undefined : site.use(Definitions).find(dataQueues, DTAQ);
  if (!dataQueue) return;
  const { id, file: name, job, user, number, outq, outqLibrary, createdAt } = fileRow(file);
  const entry = {
    data: [id, name, job, number, formatQualified(file.queue)].join(' '),
    function: '*SPOOL',
    recordType: '01',
    ...{ id, file: name, job, user, number, outq, outqLibrary, createdAt },
    system: site.use(SystemValues).get(QSYSNAME),
  };
  site.use(DataQueues).send(dataQueue, entry);
}

export function refuseIfNotified(site: Site, dataQueue: Defined): void {
  const user = site
    .use(Queues)
    .all()
    .find(({ attributes: { DTAQ } }) => {
      const found = DTAQ === '*NONE' ? undefined : site.use(Definitions).find(dataQueues, DTAQ);
      return found !== undefined && formatQualified(found) === formatQualified(dataQueue);
    });
  if (!user) return;
  throw new Failure('GBR2340', `Data queue ${dataQueue.name} not deleted: output queue ${user.name} uses it.`, {
    cause: 'Its entries would be lost without a word.',
    remedy: `Detach it first: CHGOUTQ ${formatQualified(user)} DTAQ(*NONE).`,
  });
}

export function tellOwner(site: Site, { event, before, file, by }: FileChange): void {
  if (event !== 'finish' && event !== 'save') return;
  if (!(file.extras.notify ?? profileDefaults(site, file.owner).USROPT === '*PRTMSG')) return;
  const outcome = before?.status === 'SND' ? 'has been sent on' : 'has printed';
  const message = information('GBR2341', `${describeFile(file)} ${outcome}, from ${file.queue.name}.`);
  site.use(MessageQueues).send(message, { queue: file.owner, sender: by });
}
