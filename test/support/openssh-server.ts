import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from './files.js';

/** OpenSSH's server with a configuration of its own, started for each connection to a loopback port. */
export async function opensshServer() {
  const [home, folder] = [temporaryFolder(), temporaryFolder()];
  for (const name of ['host', 'client'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(home, name)]);
  copyFileSync(join(home, 'client.pub'), join(home, 'authorized'));
  const settings = [`HostKey ${home}/host`, `AuthorizedKeysFile ${home}/authorized`, 'StrictModes no', 'UsePAM no'];
  const onlySftp = ['PasswordAuthentication no', 'Subsystem sftp internal-sftp', 'ForceCommand internal-sftp'];
  writeFileSync(join(home, 'config'), [...settings, ...onlySftp, ''].join('\n'));
  // As root, sshd refuses to start without this empty folder.
  if (userInfo().uid === 0) mkdirSync('/run/sshd', { recursive: true });

  const peer = { folder, fingerprint: '', attributes: '', cutAfter: Number.POSITIVE_INFINITY };
  const server = createServer({ noDelay: true }, (socket) => {
    const child = spawn('/usr/sbin/sshd', ['-i', '-f', join(home, 'config')], { stdio: ['pipe', 'pipe', 'ignore'] });
    socket.on('data', () => socket.bytesRead > peer.cutAfter && socket.destroy());
    socket.on('error', () => {}).on('close', () => child.stdin.end());
    socket.pipe(child.stdin.on('error', () => {}));
    child.stdout.pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  peer.fingerprint = String(execFileSync('ssh-keygen', ['-lf', join(home, 'host')])).split(' ')[1];
  const uri = `sftp://127.0.0.1:${server.address().port}${folder}`;
  peer.attributes = `URI('${uri}') USER('${userInfo().username}') KEYFILE('${home}/client')`;
  return peer;
}
