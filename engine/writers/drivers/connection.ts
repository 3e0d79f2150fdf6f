import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { reasonOf } from '../../core/explain.js';
import { type Destination, hostOf, type Outcome } from './driver.js';

export const RAW_PORT = 9100;

/** Connects within the printer's activation time. The socket is reset when the signal is aborted. */
export async function connectTo({ site, uri, printer, signal }: Destination, defaultPort: number): Promise<Socket> {
  signal.throwIfAborted();
  const port = Number(uri.port || defaultPort);
  const socket = connect({ host: hostOf(uri), port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 });
  // A reset drops what the kernel has queued, which a close would go on sending to the printer.
  const abort = (): void => {
    if (!socket.connecting && !socket.destroyed && !socket.writableEnded) socket.resetAndDestroy();
    socket.destroy(new Error('it was stopped'));
  };
  signal.addEventListener('abort', abort);
  socket.on('error', () => {}).once('close', () => signal.removeEventListener('abort', abort));
  const giveUp = (): void => void socket.destroy(new Error('there was no answer'));
  await once(socket, 'connect').finally(site.clock.after(printer.attributes.ACTTMR * 1000, giveUp));
  return socket;
}

export function unreachable(uri: URL, error: unknown): Outcome {
  return { kind: 'unreachable', reason: `Cannot reach ${uri.host}: ${reasonOf(error)}.` };
}

export function brokeOff(uri: URL, error: unknown): string {
  return `The transfer to ${uri.host} broke off: ${reasonOf(error)}.`;
}

/** Resolves once the kernel has the bytes. */
export function write(socket: Socket, bytes: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    socket.write(bytes, (error) => (error ? reject(socket.errored ?? error) : resolve()));
  });
}

/** Resolves when the connection is over, with the error that ended it, if one did. */
export function closing(socket: Socket): Promise<Error | undefined> {
  return new Promise((resolve) => socket.once('close', () => resolve(socket.errored ?? undefined)));
}

/** Whether the kernel still holds bytes that the printer has not taken. Node has no call that tells. */
export function hasUnsentBytes({ localPort = 0, remotePort = 0, remoteFamily }: Socket): boolean {
  const hex = (port: number): string => port.toString(16).toUpperCase().padStart(4, '0');
  const row = new RegExp(`:${hex(localPort)} \\w+:${hex(remotePort)} \\w\\w (\\w{8}):`);
  try {
    const table = readFileSync(remoteFamily === 'IPv6' ? '/proc/net/tcp6' : '/proc/net/tcp', 'latin1');
    return Number.parseInt(row.exec(table)?.[1] ?? '0', 16) > 0;
  } catch {
    return false;
  }
}
