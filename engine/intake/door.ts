// What every way in does before it takes a file, and when it cannot.
import type { Socket } from 'node:net';
import { codeOf, explain, reasonOf } from '../core/explain.js';
import { log } from '../core/log.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../jobs/message-queues.js';

/** @compat IBM i may transform a large file after it has opened the job, and says nothing for minutes. */
export const LONGEST_SILENCE = 30 * 60_000;
const BROKEN_CONNECTION = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED'];

export function cutOff(detail: string): Failure {
  return new Failure('GBR0802', `The transfer was cut off ${detail}, so nothing of it was kept.`, {
    cause: 'The sender stopped, or the network failed. The job was never acknowledged.',
    remedy: 'Send it again.',
  });
}

/** An IPv4 address is the same whether or not it came through an IPv6 socket. */
export function plainAddress(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/, '');
}

export function addressOf(socket: Socket): string {
  return plainAddress(socket.remoteAddress ?? 'unknown');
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
