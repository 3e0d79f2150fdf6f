// Small jobs into a queue that nothing prints, each time on a server that has just started.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { CUPSD, startCups } from '../support/cups.mjs';
import { ippSender, lpdSender, sendJobs } from './harness/senders.mjs';
import {
  hasPeer,
  measureProgram,
  median,
  pagesWanted,
  printRatio,
  scratchFolder,
  startBareSpooler,
  startServer,
} from './support.mjs';

const ROUNDS = 5;
const jobs = pagesWanted(2000);

/** The rate of each batch of jobs. The server is killed after its last answer, and must still have every job. */
async function greenbar(protocol, connections, batches = 1) {
  const directory = scratchFolder();
  const server = await startServer(directory);
  const sender = { ipp: ippSender, lpd: lpdSender }[protocol];
  const rates = [];
  while (rates.length < batches)
    rates.push(await sendJobs(() => sender(server[protocol], 'QPRINT'), jobs, connections));
  await server.stop('SIGKILL');
  const { rows } = JSON.parse(measureProgram(['--data', directory, 'cl', 'WRKOUTQ QPRINT*', '--json']).stdout);
  assert.equal(rows[0].files, batches * jobs);
  return rates;
}

async function cupsd(isDurable, connections) {
  const server = await startCups(scratchFolder(), { isDurable, isStopped: true });
  try {
    const rate = await sendJobs(() => ippSender(server.port, 'sink'), jobs, connections);
    assert.equal(server.documents().length, jobs);
    return rate;
  } finally {
    await server.stop('SIGKILL');
  }
}

async function bareSpooler(connections) {
  const child = startBareSpooler();
  const port = Number(String((await once(child.stdout, 'data'))[0]));
  return sendJobs(() => ippSender(port, 'QPRINT'), jobs, connections).finally(() => child.kill());
}

const hasCups = hasPeer(CUPSD, 'Accept jobs by IPP');
for (const connections of [1, 8]) {
  const rates = { ipp: [], warm: [], lpd: [], bare: [], durable: [], usual: [] };
  for (let round = 0; round < ROUNDS; round++) {
    // By the third batch Node has compiled the way in, as it has on a server that has run for a while.
    const [first, , third] = await greenbar('ipp', connections, 3);
    rates.ipp.push(first);
    rates.warm.push(third);
    rates.lpd.push(...(await greenbar('lpd', connections)));
    rates.bare.push(await bareSpooler(connections));
    if (!hasCups) continue;
    rates.usual.push(await cupsd(false, connections));
    rates.durable.push(await cupsd(true, connections));
  }
  const [ipp, warm, lpd, bare, durable, usual] = Object.values(rates).map(median);
  const work = (protocol) => `Accept ${jobs} jobs by ${protocol}, ${connections} at a time`;
  if (hasCups) {
    printRatio(work('IPP'), ipp, durable, 'jobs/s', { peer: 'durable cupsd', atLeast: 3 });
    printRatio(work('IPP'), ipp, usual, 'jobs/s', { peer: 'default cupsd', atLeast: 1 });
    printRatio(`The same, after ${2 * jobs} others`, warm, durable, 'jobs/s', { peer: 'durable cupsd, just started' });
  }
  printRatio(work('IPP'), ipp, bare, 'jobs/s', { peer: 'a bare spooler' });
  printRatio(work('LPD'), lpd, ipp, 'jobs/s', { peer: 'our IPP', atLeast: 1 });
}
