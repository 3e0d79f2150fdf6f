// Small jobs that wait on a queue, passed on as they are to one raw socket printer on loopback.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { CUPSD, startCups } from '../support/cups.mjs';
import { ippSender, SMALL_JOB, sendJobs } from './harness/senders.mjs';
import { hasPeer, median, pagesWanted, printRatio, scratchFolder, startBareSpooler, startServer } from './support.mjs';

const WORK = 'Deliver small jobs to a raw socket printer';
const ROUNDS = 3;
const jobs = pagesWanted(2000);

/** `rate` is in jobs a second, from the end of the first job to the end of the last. */
async function printerFor(count) {
  const ends = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    const pieces = [];
    socket.on('data', (piece) => pieces.push(piece));
    socket.on('end', () => {
      socket.end();
      assert.ok(Buffer.concat(pieces).equals(SMALL_JOB), 'A job arrived changed');
      if (ends.push(performance.now()) === count) server.close();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const rate = once(server, 'close').then(() => (count - 1) / ((ends.at(-1) - ends[0]) / 1000));
  const { port } = server.address();
  return { uri: `socket://127.0.0.1:${port}`, port, rate };
}

async function greenbar(count) {
  const printer = await printerFor(count);
  const server = await startServer(scratchFolder());
  server.cl(`CRTDEVPRT P1 URI('${printer.uri}') PDL(*ASIS)`);
  await sendJobs(() => ippSender(server.ipp, 'P1'), count, 8);
  server.cl('STRPRTWTR P1');
  return printer.rate.finally(server.stop);
}

async function cupsd(count) {
  const printer = await printerFor(count);
  const server = await startCups(scratchFolder(), { isStopped: true, device: `${printer.uri}/?snmp=false` });
  try {
    await sendJobs(() => ippSender(server.port, 'sink'), count, 8);
    execFileSync('/usr/sbin/cupsenable', ['sink'], { env: server.env });
    return await printer.rate;
  } finally {
    await server.stop();
  }
}

async function bareSpooler(count) {
  const printer = await printerFor(count);
  startBareSpooler(printer.port, count);
  return printer.rate;
}

const hasCups = hasPeer(CUPSD, WORK);
const rates = { ours: [], bare: [], usual: [] };
for (let round = 0; round < ROUNDS; round++) {
  rates.ours.push(await greenbar(jobs));
  rates.bare.push(await bareSpooler(jobs));
  // cupsd gets a quarter of the jobs, to save time.
  if (hasCups) rates.usual.push(await cupsd(jobs / 4));
}
const [ours, bare, usual] = Object.values(rates).map(median);
if (hasCups) printRatio(WORK, ours, usual, 'jobs/s', { peer: 'default cupsd', atLeast: 10 });
printRatio(WORK, ours, bare, 'jobs/s', { peer: 'a bare spooler' });
