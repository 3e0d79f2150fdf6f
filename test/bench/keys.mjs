// From a key press to its screen, over SSH, while senders fill a queue and a long report is converted.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import ssh2 from 'ssh2';
import { writeReport } from '../support/report.mjs';
import { ippSender, sendJobs } from './harness/senders.mjs';
import { flushDisk, measureProgram, pagesWanted, printRatio, scratchFolder, startServer } from './support.mjs';

const [USERS, SENDERS, SECONDS, MOST_MILLISECONDS] = [50, 8, 15, 50];
const BETWEEN_KEYS = 500;
const [PAGE_DOWN, PAGE_UP, ERASE_FIELD] = ['\x1b[6~', '\x1b[5~', '\x15'];
/** A list redraws itself as files arrive, so each key is followed by a letter that tells its screen from those. */
const LETTERS = 'ðþß';

const pages = pagesWanted(20_000);
const folder = scratchFolder();
const [report, script, directory] = ['report.txt', 'users.cl', 'data'].map((name) => join(folder, name));
const key = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
const names = Array.from({ length: USERS }, (_, index) => `USER${index}`);
writeFileSync(script, names.map((name) => `CRTUSRPRF ${name} SPCAUT(*JOBCTL) SSHKEY('${key.public}')\n`).join(''));
measureProgram(['--data', directory, 'run', script]);
await writeReport(report, pages);
measureProgram(['--data', directory, 'submit', report, '--outq', 'QPRINT2']);
flushDisk();
const server = await startServer(directory);
await sendJobs(() => ippSender(server.ipp, 'QPRINT'), 200, SENDERS);

async function connect(username) {
  const client = new ssh2.Client().connect({ host: '127.0.0.1', port: server.ssh, username, privateKey: key.private });
  await once(client, 'ready');
  return client.setNoDelay(true);
}

const opened = (open) =>
  new Promise((resolve, reject) => open((error, stream) => (error ? reject(error) : resolve(stream))));

/** Every user watches the queue that is being filled. */
async function signOn(name) {
  const client = await connect(name);
  const stream = await opened((done) => client.shell({ cols: 80, rows: 24 }, done));
  stream.setEncoding('utf8').resume();
  const press = (keys, awaited) =>
    new Promise((resolve) => {
      const look = (text) => text.includes(awaited) && resolve(stream.off('data', look));
      stream.on('data', look).write(keys);
    });
  await press('WRKOUTQ QPRINT\r', 'INVOICES');
  return { client, press };
}

const users = [];
for (const name of names) users.push(await signOn(name));
const end = performance.now() + SECONDS * 1000;
const isOn = () => performance.now() < end;
const times = [];
let jobs = 0;

async function operate({ press }, index) {
  await sleep((index * BETWEEN_KEYS) / USERS);
  for (let turn = 0; isOn(); turn++) {
    const letter = LETTERS[turn % LETTERS.length];
    const start = performance.now();
    await press(`${[PAGE_DOWN, '', PAGE_UP, ''][turn % 4]}${ERASE_FIELD}${letter}`, letter);
    times.push(performance.now() - start);
    await sleep(BETWEEN_KEYS);
  }
}

async function send() {
  const sender = await ippSender(server.ipp, 'QPRINT');
  for (; isOn(); jobs++) await sender.send();
  sender.close();
}

async function convert() {
  const { client } = users[0];
  const command = "CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/report.pdf') WSCST(*PDF) STMFOPT(*REPLACE)";
  while (isOn()) {
    const stream = await opened((done) => client.exec(command, done));
    const [status] = await once(stream.resume(), 'exit');
    if (status !== 0) throw new Error(`The conversion failed: ${stream.stderr.read()}`);
  }
}

await Promise.all([...users.map(operate), ...Array.from({ length: SENDERS }, send), convert()]);
for (const { client } of users) client.end();
await server.stop();

times.sort((a, b) => a - b);
const percentile = (share) => times[Math.floor(times.length * share)];
console.log(`${times.length} key presses, with a median of ${percentile(0.5).toFixed(1)} ms, beside ${jobs} jobs.`);
printRatio(
  `Key press over SSH, 99th percentile: ${USERS} users, ${SENDERS} senders, ${pages} pages converting`,
  percentile(0.99),
  MOST_MILLISECONDS,
  'ms',
  { peer: 'the limit', atMost: 1 },
);
