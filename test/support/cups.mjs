// A cupsd of our own, for interop tests and benchmarks. It shares nothing with the machine's.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const CUPSD = '/usr/sbin/cupsd';
const FOLDERS = ['ServerRoot', 'RequestRoot', 'TempDir', 'CacheDir', 'StateDir', 'ServerKeychain'];
const FILES = ['ErrorLog', 'AccessLog', 'PageLog', 'Printcap'];

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

function answers(path) {
  return new Promise((resolve) => {
    const socket = connect(path, () => resolve(Boolean(socket.destroy()))).on('error', () => resolve(false));
  });
}

/**
 * Starts cupsd in an empty folder, with one raw queue, "sink". While that is stopped, its jobs stay to be looked at.
 * A durable cupsd syncs each job before it answers.
 */
export async function startCups(root, { isDurable = false, isStopped = false, device = 'file:///dev/null' } = {}) {
  chmodSync(root, 0o755);
  for (const folder of FOLDERS) mkdirSync(join(root, folder));
  const write = (name, lines) => {
    writeFileSync(join(root, 'ServerRoot', name), `${lines.join('\n')}\n`);
    return join(root, 'ServerRoot', name);
  };
  const [port, socket, spool] = [await freePort(), join(root, 'socket'), join(root, 'RequestRoot')];
  const files = write('cups-files.conf', [
    ...[...FOLDERS, ...FILES].map((key) => `${key} ${join(root, key)}`),
    'FileDevice Yes',
    `SyncOnClose ${isDurable ? 'Yes' : 'No'}`,
  ]);
  const settings = write('cupsd.conf', [
    `Listen 127.0.0.1:${port}`,
    `Listen ${socket}`,
    ...['Browsing No', 'WebInterface No', 'MaxJobs 0', 'PreserveJobFiles Yes'],
    // The built-in policy wants a password to start the printer.
    ...['<Policy default>', '<Limit All>', 'Order deny,allow', '</Limit>', '</Policy>'],
    ...(isDurable ? ['DirtyCleanInterval 0'] : []),
  ]);
  write('printers.conf', [
    '<Printer sink>',
    `DeviceURI ${device}`,
    `State ${isStopped ? 'Stopped' : 'Idle'}`,
    ...['Accepting Yes', 'Shared Yes'],
    '</Printer>',
  ]);

  const cupsd = spawn(CUPSD, ['-f', '-c', settings, '-s', files], { stdio: 'ignore' });
  const ended = once(cupsd, 'close');
  while (!(await answers(socket))) {
    if (await Promise.race([ended, sleep(20)])) throw new Error(`cupsd ended: see ${join(root, 'ErrorLog')}`);
  }
  return {
    pid: cupsd.pid,
    port,
    /** Points CUPS's own programs at this server. */
    env: { ...process.env, CUPS_SERVER: socket, TMPDIR: join(root, 'TempDir') },
    /** The paths of the documents that it holds, oldest first. */
    documents: () =>
      readdirSync(spool)
        .filter((name) => /^d\d/.test(name))
        .sort()
        .map((name) => join(spool, name)),
    async stop(signal = 'SIGTERM') {
      cupsd.kill(signal);
      await ended;
    },
  };
}
