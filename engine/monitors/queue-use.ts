import type { Session } from '../cl/session.js';
import type { QualifiedName } from '../core/names.js';
import { requireQueueUse } from '../spool/queue-authority.js';
import { Queues } from '../spool/queues.js';

/** Finds a queue that a definition names, and throws unless the user may put files on it. */
export function requireAddTo(session: Session, reference: QualifiedName): QualifiedName {
  const queue = session.site.use(Queues).require(reference);
  requireQueueUse(session, queue);
  return { library: queue.library, name: queue.name };
}
