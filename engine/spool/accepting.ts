import { Failure } from '../core/messages.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Actor } from '../security/authority.js';
import type { OutputQueue } from './output-queues.js';
import { networkSender, requireQueueUse } from './queue-authority.js';
import { Queues } from './queues.js';

export const NOT_ACCEPTING = 'GBR2810';

/** The queue that a sender names, if it can take a file from them now. */
export function acceptingQueue(site: Site, name: QualifiedName, sender: Actor = networkSender(site)): OutputQueue {
  // @compat IBM i puts a job for an unknown queue on QPRINT. Here that could show a payslip to the wrong people.
  const queue = site.use(Queues).require(name);
  requireQueueUse(sender, queue);
  if (!queue.attributes.ACCEPT) {
    throw new Failure(NOT_ACCEPTING, `Output queue ${queue.name} is not accepting files.`, {
      cause: 'It has ACCEPT(*NO). The sender still has the file.',
      remedy: `CHGOUTQ ${queue.library}/${queue.name} ACCEPT(*YES) lets files in again.`,
    });
  }
  site.db.reserve.requireRoom();
  return queue;
}
