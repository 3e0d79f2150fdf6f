import { once } from 'node:events';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Driver } from './driver.js';

const RAW_PORT = 9100;
const CONNECT_TIMEOUT = 30_000;
/** Some printers never close their side. One that has taken every byte and stayed quiet this long is done. */
const CLOSE_TIMEOUT = 90_000;

/** `socket://host:9100`: raw TCP, which has no acknowledgement but the printer's closing of the connection. */
export const socketDriver: Driver = {
  faultIn: (uri) => (uri.hostname ? undefined : "It must name a host, as in 'socket://printer:9100'."),

  async print({ site, uri, signal, bytes, handOver }) {
    const socket = connect({
      host: uri.hostname.replace(/^\[|\]$/g, ''),
      port: Number(uri.port || RAW_PORT),
      noDelay: true,
      keepAlive: true,
    });
    const closed = new Promise<Error | undefined>((resolve) =>
      socket.on('error', resolve).on('close', () => resolve(undefined)),
    );
    const abort = (): void => void socket.destroy(new Error('it was stopped'));
    signal.addEventListener('abort', abort);
    let cancelTimer = site.clock.after(CONNECT_TIMEOUT, () => socket.destroy(new Error('there was no answer')));
    let hasSent = false;
    async function* sending(): AsyncGenerator<Uint8Array> {
      for await (const piece of bytes()) {
        if (!hasSent) handOver('');
        hasSent = true;
        yield piece;
      }
    }
    try {
      await once(socket, 'connect');
      cancelTimer();
      socket.resume(); // Whatever the printer says is dropped, or it would stop reading.
      await pipeline(sending(), socket);
      cancelTimer = site.clock.after(CLOSE_TIMEOUT, () => socket.destroy());
      const error = await closed;
      if (error) throw error;
      return { kind: 'printed' };
    } catch (error) {
      if (hasSent) return { kind: 'uncertain', reason: `The transfer to ${uri.host} broke off: ${reasonOf(error)}.` };
      if (error instanceof Failure) return { kind: 'rejected', reason: error.message };
      return { kind: 'unreachable', reason: `Cannot reach ${uri.host}: ${reasonOf(error)}.` };
    } finally {
      cancelTimer();
      signal.removeEventListener('abort', abort);
      socket.destroy();
    }
  },
};
