import type { Socket } from 'node:net';
import { Failure } from '../../core/messages.js';
import { brokeOff, closing, connectTo, hasUnsentBytes, RAW_PORT, unreachable, write } from './connection.js';
import type { Delivery, Driver, Outcome } from './driver.js';

/** A printer that has taken nothing for this long is taken to have stopped. */
const PATIENCE = 90_000;
const NOT_READING = 'it has stopped taking data';

/** Some printers never close their side. One that has taken every byte and stayed quiet is done. */
async function untilTaken(socket: Socket, closed: Promise<Error | undefined>, delivery: Delivery): Promise<void> {
  let cancel = (): void => {};
  const watch = (): void => {
    cancel = delivery.site.clock.after(PATIENCE, () => {
      if (!hasUnsentBytes(socket)) return void socket.destroy();
      delivery.stalled(NOT_READING);
      watch();
    });
  };
  watch();
  const error = await closed;
  cancel();
  if (error) throw error;
}

async function send(socket: Socket, delivery: Delivery): Promise<Outcome> {
  const { site, uri, signal, handOver, stalled } = delivery;
  const closed = closing(socket);
  let hasSent = false;
  socket.resume(); // Whatever the printer says is dropped, or it would stop reading.
  try {
    for await (const piece of delivery.data().bytes()) {
      if (!hasSent && !socket.writable) return unreachable(uri, new Error('it closed the connection'));
      if (!hasSent) handOver('');
      hasSent = true;
      await write(socket, piece).finally(site.clock.after(PATIENCE, () => stalled(NOT_READING)));
      stalled(undefined);
    }
    socket.end();
    delivery.allSent();
    await untilTaken(socket, closed, delivery);
    signal.throwIfAborted();
    stalled(undefined);
    return { kind: 'printed' };
  } catch (error) {
    if (hasSent) return { kind: 'uncertain', reason: brokeOff(uri, error) };
    return error instanceof Failure ? { kind: 'rejected', reason: error.message } : unreachable(uri, error);
  } finally {
    socket.destroy();
  }
}

/** `socket://host:9100`: raw TCP, which has no acknowledgement but the printer's closing of the connection. */
export const socketDriver: Driver = {
  name: 'Raw',

  print: (delivery) =>
    connectTo(delivery, RAW_PORT).then(
      (socket) => send(socket, delivery),
      (error: unknown) => unreachable(delivery.uri, error),
    ),

  async inspect(destination) {
    (await connectTo(destination, RAW_PORT)).destroy();
    return { state: 'unknown', faults: [], warnings: [] };
  },
};
