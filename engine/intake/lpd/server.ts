import { createServer, type Socket } from 'node:net';
import { Definitions } from '../../cl/definitions/definitions.js';
import { ByteReader } from '../../core/byte-reader.js';
import { type Address, type Listener, listen } from '../../core/listen.js';
import { Failure } from '../../core/messages.js';
import { parseQualified } from '../../core/names.js';
import { Pieces } from '../../core/pieces.js';
import type { Site } from '../../core/site.js';
import { printable } from '../../core/text.js';
import { acceptingQueue } from '../../spool/accepting.js';
import { outputQueues } from '../../spool/output-queues.js';
import { addressOf, limitSilence, reportRefusal } from '../door.js';
import { WaysIn } from '../listeners.js';
import { lpdText } from './control-file.js';
import { listQueue, removeJobs } from './queue-commands.js';
import { JobReceiver, nextLine, protocolError } from './receive-job.js';

const COMMAND = { startPrinting: 1, receiveJob: 2, listShort: 3, listLong: 4, remove: 5 };
const REFUSED = Buffer.of(1);
const LONGEST_QUEUE_NAME = 128;

async function converse(site: Site, socket: Socket, address: string): Promise<void> {
  const reader = new ByteReader(new Pieces(socket));
  // A connection that breaks before its command is someone checking that the port is open.
  const line = await nextLine(reader).catch((error: unknown) =>
    error instanceof Failure ? Promise.reject(error) : undefined,
  );
  if (!line) return;
  const [code = 0] = line;
  if (!Object.values(COMMAND).includes(code)) throw protocolError('A command was not understood.');
  const [word = '', ...operands] = lpdText(line.subarray(1)).trim().split(/\s+/).map(printable);
  const name = parseQualified(word.slice(0, LONGEST_QUEUE_NAME));
  // Writers need no waking.
  if (code === COMMAND.startPrinting) return void socket.write(Buffer.of(0));
  if (code === COMMAND.receiveJob)
    return new JobReceiver(site, { socket, reader, address }, acceptingQueue(site, name)).run();
  const queue = site.use(Definitions).find(outputQueues, name);
  if (!queue) return void socket.write(`Output queue ${name.name} not found.\n`);
  const answer =
    code === COMMAND.remove
      ? removeJobs(site, queue, address, operands)
      : listQueue(site, queue, address, operands, code === COMMAND.listLong);
  socket.write(answer.map((text) => `${printable(text)}\n`).join(''));
}

export function listenForLpd(site: Site, address: Address): Promise<Listener> {
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (socket) => {
    if (!site.use(WaysIn).admits('LPD', socket)) return;
    const peer = addressOf(socket);
    limitSilence(socket);
    site.background('LPD', async () => {
      try {
        await converse(site, socket, peer);
        socket.end();
      } catch (error) {
        socket.end(REFUSED);
        reportRefusal(site, 'LPD', `LPD job from ${peer}`, error);
      }
      socket.destroySoon();
    });
  });
  return listen(server, 'lpd', address);
}
