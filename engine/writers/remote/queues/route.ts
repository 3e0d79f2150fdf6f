import { formatQualified } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { Trail } from '../../../spool/desk/trail.js';
import { remoteHostOf } from '../../../spool/network-params.js';
import { Queues } from '../../../spool/queues.js';
import type { Route, WriterKind } from '../../route.js';
import type { WriterRecord } from '../../writer-store.js';
import { remoteQueueOf, sendFile, sendsCopiesAsJobs } from './send-file.js';

function routeOf(site: Site, writer: WriterRecord): Route {
  const { name, attributes: target } = site.use(Queues).require(writer.queue);
  const isRemote = target.RMTSYS !== '*NONE';
  const notRemote = `${name} is no longer a remote queue.`;
  return {
    objectionTo: () => (isRemote ? undefined : notRemote),

    async deliver({ file, signal, handOver, sending, warn }) {
      if (!isRemote) return { kind: 'unreachable', reason: notRemote };
      const firstPage = typeof file.extras.restartPage === 'number' ? file.extras.restartPage : undefined;
      // One job at a time, so that each copy is counted as soon as the server has it.
      const copies = sendsCopiesAsJobs(target) || firstPage ? 1 : file.copiesLeft;
      const beforeData = (): void => handOver('');
      const result = await sendFile(site, file, target, {
        copies,
        firstPage,
        signal,
        beforeData,
        onPage: sending,
        warn,
      });
      if (result.kind === 'accepted') return { kind: 'printed', copies };
      // The server may be in a printer, which prints as it receives.
      return result.kind === 'interrupted' ? { ...result, kind: 'uncertain' } : result;
    },

    settled(file, { kind }) {
      if (kind !== 'printed') return;
      site
        .use(Trail)
        .add(file.id, writer.name, 'sent', `By LPR to ${remoteQueueOf(target)} at ${remoteHostOf(target)}`);
    },
  };
}

export const lprWriterKind: WriterKind = {
  name: 'lpr',
  type: 'RMT',
  routeOf,
  starterOf: (site, queue) =>
    site.use(Queues).require(queue).attributes.RMTSYS === '*NONE'
      ? undefined
      : `STRRMTWTR OUTQ(${formatQualified(queue)})`,
};
