// The other ends, all on loopback. They outlive every kill, and keep what they were given.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { ByteReader } from '#engine/core/byte-reader.js';
import { listen } from '#engine/core/listen.js';
import { simulatePrinter } from '#src/demo/simulator/printer.js';
import { startMailServer } from '../support/mail-server.mjs';

const LOOPBACK = { host: '127.0.0.1', port: 0 };

/** Like a spooler, it keeps a job only once it has all of it. */
async function lpdServer(cue) {
  const pages = [];
  const converse = async (socket) => {
    const reader = new ByteReader(socket);
    await reader.line(200);
    let data;
    for (let part = 0; part < 2; part++) {
      socket.write('\0');
      const count = Number.parseInt((await reader.line(200)).subarray(1).toString(), 10);
      socket.write('\0');
      data = (await reader.exactly(count + 1)).subarray(0, count);
    }
    pages.push(...data.toString().split('\f'));
    socket.end('\0');
    cue();
  };
  const server = createServer((socket) => converse(socket.on('error', () => {})).catch(() => socket.destroy()));
  return { pages, ...(await listen(server, 'lpd', LOOPBACK)) };
}

/** A fixed port for a site that gets a new one at each start. */
async function relayTo(site, cue) {
  const server = createServer({ noDelay: true }, (near) => {
    if (!site.isRunning) return near.destroy();
    const far = connect({ ...LOOPBACK, port: site.ports.ssh, noDelay: true });
    near.pipe(far).pipe(near);
    far.on('data', cue);
    near.on('error', () => {}).on('close', () => far.destroy());
    far.on('error', () => {}).on('close', () => near.destroy());
  });
  return listen(server, 'ssh', LOOPBACK);
}

export async function startPeers(branch, cue) {
  const printer = await simulatePrinter({ millisecondsPerPage: 1 });
  printer.mechanism.changed.listen(cue);
  const mail = await startMailServer({ authOptional: true });
  mail.onMessage = async () => cue();
  const peers = { printer, mail, lpd: await lpdServer(cue), relay: await relayTo(branch, cue) };
  return { ...peers, close: () => Promise.all(Object.values(peers).map((peer) => peer.close())) };
}

export async function connected(port) {
  const socket = connect({ ...LOOPBACK, port, allowHalfOpen: true, noDelay: true }).on('error', () => {});
  await once(socket, 'connect');
  return socket;
}
