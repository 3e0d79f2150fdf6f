import { createServer, type Socket } from 'node:net';
import { ByteReader } from '../../core/byte-reader.js';
import { explain } from '../../core/explain.js';
import { type Address, type Listener, listen } from '../../core/listen.js';
import { log } from '../../core/log.js';
import { parseQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { fit, printable } from '../../core/text.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { Queues } from '../../spool/queues.js';
import { lpdText } from './control-file.js';
import { JobReceiver, LONGEST_LINE, protocolError } from './receive-job.js';

const START_PRINTING = 1;
const RECEIVE_JOB = 2;
const QUEUE_COMMANDS = [3, 4, 5];
const ACCEPTED = Buffer.of(0);
const REFUSED = Buffer.of(1);
/** @compat IBM i may transform a large file after it has opened the job, and says nothing for minutes. */
const LONGEST_SILENCE = 30 * 60_000;

async function converse(site: Site, socket: Socket, address: string): Promise<void> {
  // The socket must outlive the reading, because the last reply follows the sender's end of data.
  const reader = new ByteReader(socket.iterator({ destroyOnReturn: false }));
  const line = await reader.line(LONGEST_LINE);
  if (!line || line[0] === START_PRINTING) return;
  if (QUEUE_COMMANDS.includes(line[0] ?? 0))
    return void socket.write('Greenbar does not list or remove jobs over LPD.\n');
  if (line[0] !== RECEIVE_JOB) throw protocolError('A command was not understood.');
  // @compat IBM i puts a job for an unknown queue on QPRINT. Here that could show a payslip to the wrong people.
  const queue = site.use(Queues).require(parseQualified(fit(printable(lpdText(line.subarray(1))), 128)));
  site.db.reserve.requireRoom();
  const acknowledge = (): void => void socket.write(ACCEPTED);
  acknowledge();
  await new JobReceiver(site, { reader, address, acknowledge }, queue).run();
}

function report(site: Site, address: string, error: unknown): void {
  const message = explain(error);
  const text = `LPD job from ${address} refused: ${message.text}`;
  const about = `lpd:${address}`;
  const queues = site.use(MessageQueues);
  // A refused sender tries again and again, and the operator needs to hear of it once.
  if (queues.latestAbout(about)?.text === text) log.warn(text);
  else queues.send({ ...message, kind: 'warning', text }, { queue: OPERATOR_QUEUE, sender: 'LPD', about });
}

export function listenForLpd(site: Site, address: Address): Promise<Listener> {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    const peer = socket.remoteAddress ?? 'an unknown address';
    socket.on('error', () => {}); // The reader meets the same error.
    socket.setTimeout(LONGEST_SILENCE, () => socket.destroy());
    site.background('LPD', async () => {
      try {
        await converse(site, socket, peer);
        socket.end();
      } catch (error) {
        socket.end(REFUSED);
        if (!site.stopping.aborted) report(site, peer, error);
      }
      socket.destroySoon();
    });
  });
  return listen(server, 'lpd', address);
}
