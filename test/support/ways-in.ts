import { request } from 'node:http';
import ipp from 'ipp';
import { onTestFinished, vi } from 'vitest';
import { originalBytes } from '#engine/convert/documents.js';
import { Spool } from '#engine/spool/spool.js';
import { collect } from './files.js';
import { lpdClient } from './lpd-client.js';

/** A second loopback address, for a sender that is somewhere else. */
export const ELSEWHERE = '127.0.0.2';

/** Starts a listener on a free port. It closes before its site does. */
export async function listening(listen, site, port = 0) {
  const listener = await listen(site, { host: '127.0.0.1', port });
  onTestFinished(() => listener.close());
  return listener;
}

export const allFiles = (site) => site.use(Spool).select('TRUE ORDER BY id');

export async function contentOf(site, id) {
  return Buffer.concat(await collect(originalBytes(site, site.use(Spool).require(id))));
}

/** The text of every spooled file, oldest first. */
export const allContents = (site) =>
  Promise.all(allFiles(site).map(async ({ id }) => (await contentOf(site, id)).toString()));

export const operatorMessages = (site) =>
  site.db.all("SELECT key, id, text, cause FROM messages WHERE queue = 'QSYSOPR' ORDER BY key");

export async function sendByLpd(port, queue, lines, data = 'HELLO', from = undefined) {
  const client = await lpdClient(port, from);
  return (await client.open(queue)) || (await client.control([...lines, 'ldfA001h'])) || client.data(data);
}

/** The answer to lpq or lprm. */
export async function askLpd(port, command, from = undefined) {
  const client = await lpdClient(port, from);
  client.socket.write(`${command}\n`);
  return Buffer.concat(await collect(client.reader.upTo(1e6))).toString();
}

export function post(port, body, { from = undefined, type = 'application/ipp' } = {}) {
  return new Promise((resolve, reject) => {
    const headers = { 'Content-Type': type };
    const options = { host: '127.0.0.1', port, method: 'POST', localAddress: from, headers, agent: false };
    request(options, async (response) =>
      resolve({ status: response.statusCode, body: Buffer.concat(await collect(response)) }),
    )
      .on('error', reject)
      .end(body);
  });
}

/** A request as the ipp package, which is not ours, encodes it. */
export function ippRequest(port, operation, { queue = 'QPRINT', user = 'alice', job, data, ...more } = {}) {
  return ipp.serialize({
    version: '2.0',
    operation,
    id: 1,
    'operation-attributes-tag': {
      'attributes-charset': 'utf-8',
      'attributes-natural-language': 'en',
      'printer-uri': `ipp://127.0.0.1:${port}/printers/${queue}`,
      'requesting-user-name': user,
      ...more,
    },
    ...(job && { 'job-attributes-tag': job }),
    data: data && Buffer.from(data),
  });
}

export async function askIpp(port, operation, { from, ...rest } = {}) {
  const { body } = await post(port, ippRequest(port, operation, rest), { from });
  // The package talks on the console of every no-value that it meets.
  const quiet = vi.spyOn(console, 'log').mockImplementation(() => {});
  const answer = ipp.parse(body);
  quiet.mockRestore();
  const jobs = [answer['job-attributes-tag'] ?? []].flat();
  return { status: answer.statusCode, jobs, job: jobs[0], printer: answer['printer-attributes-tag'], body };
}
