// The least that a durable spooler on Node and SQLite can do: one row a job, and nothing looked at or recorded.
// `node bare-spooler.mjs FOLDER` accepts by HTTP, and `node bare-spooler.mjs FOLDER PORT JOBS` delivers to that port.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { SMALL_JOB } from './senders.mjs';

const SUCCESS = Buffer.alloc(8);
const [folder, printerPort, jobs] = process.argv.slice(2);
const db = new Sqlite(join(folder, 'jobs.db'));
db.pragma('journal_mode = WAL');
db.pragma('synchronous = FULL');
db.exec('CREATE TABLE jobs (id INTEGER PRIMARY KEY, is_sending INTEGER, data BLOB)');
const insert = db.prepare('INSERT INTO jobs VALUES (NULL, 0, ?)');
const store = db.transaction((documents) => {
  for (const document of documents) insert.run(document);
});

function accept() {
  const waiting = [];
  function commit() {
    const group = waiting.splice(0);
    store(group.map(({ document }) => document));
    for (const { response } of group) response.writeHead(200, { 'Content-Length': SUCCESS.length }).end(SUCCESS);
  }
  const server = createServer({ noDelay: true }, (request, response) => {
    const pieces = [];
    request.on('data', (piece) => pieces.push(piece));
    request.on('end', () => waiting.push({ document: Buffer.concat(pieces), response }) === 1 && setImmediate(commit));
  });
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));
}

/** It syncs before a job's bytes go and after they have gone, as anything must that is to know what is in doubt. */
async function deliver() {
  store(Array.from({ length: Number(jobs) }, () => SMALL_JOB));
  const take = db.prepare('UPDATE jobs SET is_sending = 1 WHERE id = ? RETURNING data').pluck();
  const finish = db.prepare('DELETE FROM jobs WHERE id = ?');
  for (let id = 1; id <= jobs; id++) {
    const socket = connect({ host: '127.0.0.1', port: Number(printerPort), noDelay: true });
    await once(socket, 'connect');
    await once(socket.end(take.get(id)).resume(), 'close');
    finish.run(id);
  }
}

if (printerPort) await deliver();
else accept();
