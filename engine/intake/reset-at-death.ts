import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Server } from 'node:net';

const SET_LINGER = "new (require('node:net').Socket)({ fd: 3, readable: false }).resetAndDestroy()";

/**
 * The kernel closes a dead process's connections in good order, which the sender to a raw port takes for its
 * acknowledgement. With SO_LINGER at zero it resets them instead, and they inherit that from their listener. Node sets
 * the option only as it closes a socket, so another process does that to its own copy of the listener.
 *
 * `end()` still closes in good order, but its last packet is not sent again: at worst a sender repeats a job.
 */
export async function resetConnectionsAtDeath(server: Server): Promise<void> {
  const { fd } = (server as Server & { _handle: { fd: number } })._handle;
  const child = spawn(process.execPath, ['--eval', SET_LINGER], {
    stdio: ['ignore', 'ignore', 'ignore', fd],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  const [status, signal] = await once(child, 'exit');
  if (status !== 0) throw new Error(`The process that sets up the port ended with ${signal ?? `status ${status}`}`);
}
