import type { AddressInfo, Server, Socket } from 'node:net';
import { codeOf, reasonOf } from './explain.js';
import { log } from './log.js';
import { Failure } from './messages.js';

export interface Address {
  host: string;
  port: number;
}

export interface Listener {
  port: number;
  /** Stops listening and drops every connection. */
  close(): Promise<void>;
}

/** Left to the system, a peer that has vanished would keep its session and its job for two hours. */
const QUIET_BEFORE_PROBING = 60_000;

/** Starts a TCP server. `protocol` is also the name of the `serve` flag that moves it to another port. */
export async function listen(server: Server, protocol: string, { host, port }: Address): Promise<Listener> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.setKeepAlive(true, QUIET_BEFORE_PROBING);
    socket.on('close', () => sockets.delete(socket));
  });
  const name = protocol.toUpperCase();
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve));
  } catch (error) {
    throw new Failure('GBR0010', `Cannot listen for ${name} on ${host} port ${port}: ${reasonOf(error)}.`, {
      cause:
        codeOf(error) === 'EACCES'
          ? 'Ports below 1024 need the capability CAP_NET_BIND_SERVICE.'
          : 'Another program has the port, or the address is not one of this machine.',
      remedy: `Choose another port with --${protocol} PORT, or do without it with --${protocol} off.`,
    });
  }
  server.on('error', (error) => log.warn(`${name} listener: ${reasonOf(error)}`));
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}
