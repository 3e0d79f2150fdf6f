// Senders that cost as little as they can, since they share the cores with the server that is measured.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { printJob } from '../../support/print-job.mjs';
import { reportBytes } from '../../support/report.mjs';

/** The first 5 KB of the reference report. */
export const SMALL_JOB = Buffer.concat([...reportBytes(2)]).subarray(0, 5 * 1024);
const FIRST_IPP_ERROR = 0x100;

/** `ask` writes, and resolves with the reply once `isWhole` says that it has all arrived. */
async function conversation(port) {
  const socket = connect({ host: '127.0.0.1', port, noDelay: true });
  await once(socket, 'connect');
  let waiting;
  socket.on('data', (data) => {
    waiting.reply = waiting.reply ? Buffer.concat([waiting.reply, data]) : data;
    if (waiting.isWhole(waiting.reply)) waiting.resolve(waiting.reply);
  });
  socket.on('close', () => waiting?.reject(new Error('The server closed the connection')));
  return {
    ask: (bytes, isWhole = () => true) =>
      new Promise((resolve, reject) => {
        waiting = { isWhole, resolve, reject };
        socket.write(bytes);
      }),
    close: () => void socket.end(),
  };
}

const bodyOf = (response) => response.subarray(response.indexOf('\r\n\r\n') + 4);

function isWholeResponse(response) {
  const length = /content-length: (\d+)\r\n.*?(?<=\r\n)\r\n/is.exec(response.toString('latin1'))?.[1];
  return length !== undefined && bodyOf(response).length >= Number(length);
}

/** Print-Job again and again on one connection. */
export async function ippSender(port, queue) {
  const body = printJob(port, queue, SMALL_JOB, { 'job-name': 'Invoices', 'document-format': 'text/plain' });
  const head = [`POST /printers/${queue} HTTP/1.1`, `Host: localhost:${port}`, 'Content-Type: application/ipp'];
  const request = Buffer.concat([Buffer.from(`${head.join('\r\n')}\r\nContent-Length: ${body.length}\r\n\r\n`), body]);
  const { ask, close } = await conversation(port);
  return {
    close,
    async send() {
      const response = await ask(request, isWholeResponse);
      assert.ok(response.includes(' 200 ') && bodyOf(response).readUInt16BE(2) < FIRST_IPP_ERROR, 'A job was refused');
    },
  };
}

const CONTROL_FILE = 'Hbench\nPalice\nJInvoices\nldfA001bench\n';
const LPD_STEPS = [
  Buffer.from(`\x02${CONTROL_FILE.length} cfA001bench\n`),
  Buffer.from(`${CONTROL_FILE}\0`),
  Buffer.from(`\x03${SMALL_JOB.length} dfA001bench\n`),
  Buffer.concat([SMALL_JOB, Buffer.of(0)]),
];

/** Job after job on one connection. It waits for each of a job's four replies, as RFC 1179 has it. */
export async function lpdSender(port, queue) {
  const { ask, close } = await conversation(port);
  const step = async (bytes) => assert.equal((await ask(bytes))[0], 0, 'A job was refused');
  await step(`\x02${queue}\n`);
  return {
    close,
    async send() {
      for (const bytes of LPD_STEPS) await step(bytes);
    },
  };
}

/** Sends `jobs` in all, over that many connections at once. Returns jobs a second. */
export async function sendJobs(connectSender, jobs, connections) {
  const senders = await Promise.all(Array.from({ length: connections }, connectSender));
  let left = jobs;
  const start = performance.now();
  await Promise.all(
    senders.map(async ({ send, close }) => {
      while (left-- > 0) await send();
      close();
    }),
  );
  return jobs / ((performance.now() - start) / 1000);
}
