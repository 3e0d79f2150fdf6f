// What every way in does before it takes a file, and when it cannot.
import type { Socket } from 'node:net';
import { codeOf, explain, reasonOf } from '../core/explain.js';
import { log } from '../core/log.js';
import { Failure } from '../core/messages.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../jobs/message-queues.js';
import type { Actor } from '../security/authority.js';
import type { OutputQueue } from '../spool/output-queues.js';
import { networkSender, requireQueueUse } from '../spool/queue-authority.js';
import { Queues } from '../spool/queues.js';

/** @compat IBM i may transform a large file after it has opened the job, and says nothing for minutes. */
export const LONGEST_SILENCE = 30 * 60_000;
export const NOT_ACCEPTING = 'GBR2810';
const BROKEN_CONNECTION = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED'];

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

export function cutOff(detail: string): Failure {
  return new Failure('GBR0802', `The transfer was cut off ${detail}, so nothing of it was kept.`, {
    cause: 'The sender stopped, or the network failed. The job was never acknowledged.',
    remedy: 'Send it again.',
  });
}

/** An IPv4 address is the same whether or not it came through an IPv6 socket. */
export function addressOf(socket: Socket): string {
  return (socket.remoteAddress ?? 'unknown').replace(/^::ffff:(?=\d+\.)/, '');
}

/**
 * Throws unless the sender ended its data on purpose. Node reports a reset that follows data closely as an ordinary
 * end, and only a write, even an empty one, brings the reset to light.
 */
export function requireOrderlyEnd(socket: Socket): Promise<void> {
  return new Promise((resolve, reject) => {
    socket.write(Buffer.alloc(0), (error) => (error ? reject(error) : resolve()));
  });
}

export function limitSilence(socket: Socket): void {
  socket.on('error', () => {}); // Its reader meets the same error.
  socket.setTimeout(LONGEST_SILENCE, () => socket.destroy(Object.assign(new Error(), { code: 'ETIMEDOUT' })));
}

/** Tells the operator why a file did not come in. `what` is such as "LPD job from 192.0.2.7". */
export function reportRefusal(site: Site, sender: string, what: string, error: unknown): void {
  if (site.stopping.aborted) return;
  const code = codeOf(error) ?? '';
  const how = code === 'ETIMEDOUT' ? `(${reasonOf(error)})` : 'by a broken connection';
  const message = explain(BROKEN_CONNECTION.includes(code) ? cutOff(how) : error);
  const text = `${what} refused: ${message.text}`;
  const about = `intake:${what}`;
  const queues = site.use(MessageQueues);
  // A refused sender tries again and again, and the operator needs to hear of it once.
  if (queues.latestAbout(about)?.text === text) log.warn(text);
  else queues.send({ ...message, kind: 'warning', text }, { queue: OPERATOR_QUEUE, sender, about });
}
