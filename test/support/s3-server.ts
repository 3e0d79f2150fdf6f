import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { onTestFinished } from 'vitest';
import { ROOT, temporaryFolder } from './files.js';

const SERVER = `
  const { default: S3rver } = await import('@20minutes/s3rver');
  const options = { address: '127.0.0.1', port: 0, silent: true, directory: process.argv[1] };
  const { port } = await new S3rver({ ...options, configureBuckets: [{ name: 'reports' }] }).run();
  console.log(port);`;

/** An S3 server with the bucket "reports", behind a relay that records each request and can spoil it. */
export async function s3Server() {
  const directory = temporaryFolder();
  // Its paged listings need a cipher that OpenSSL 3 has retired.
  const args = ['--openssl-legacy-provider', '--input-type=module', '-e', SERVER, directory];
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const port = Number(String((await once(child.stdout, 'data'))[0]));

  const store = { directory, requests: [], bytesSent: 0, intercept: (_incoming, _response) => false, attributes: '' };
  const relay = createServer((incoming, response) => {
    store.requests.push(`${incoming.method} ${incoming.url}`);
    if (store.intercept(incoming, response)) return;
    const { method, headers, url: path } = incoming;
    const forwarded = request({ host: '127.0.0.1', port, method, headers, path }, (reply) => {
      response.writeHead(reply.statusCode, reply.headers);
      reply.on('data', (chunk) => (store.bytesSent += chunk.length)).pipe(response);
    });
    incoming.pipe(forwarded.on('error', () => response.destroy()));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${relay.address().port}`;
  store.attributes = `URI('s3://reports/site 1') ENDPOINT('${endpoint}') USER('S3RVER') PASSWORD('S3RVER')`;
  return store;
}
