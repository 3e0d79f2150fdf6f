import { once } from 'node:events';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { onTestFinished } from 'vitest';

/** Each way to read or alter a file: a method, and its arguments after the path. */
export const USES_OF_A_FILE = [
  ['readFile'],
  ['stat'],
  ['writeFile', 'X'],
  ['unlink'],
  ['rename', '/b'],
  ['chmod', 0o666],
];

/** Signs on, and gives a function that calls a method of the SFTP client. */
export async function sftpClient(port, username, password) {
  const client = new ssh2.Client().connect({ host: '127.0.0.1', port, username, password });
  onTestFinished(() => void client.end());
  await once(client, 'ready');
  client.on('error', () => {});
  const sftp = await promisify(client.sftp).call(client);
  return (method, ...args) => promisify(sftp[method]).call(sftp, ...args);
}
