// `npm run bench [NAME…]`: runs each benchmark in a process of its own, one at a time, and prints one table.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { flushDisk, scratchFolder } from '../support.mjs';
import { tableOf, tallyOf } from './table.mjs';

const FOLDER = fileURLToPath(new URL('..', import.meta.url));
const WRONG_USAGE = 2;
const rowsPath = join(scratchFolder(), 'rows');

/** A missed target is a result. Only a benchmark that breaks, or finds wrong output, fails the run. */
function run(name) {
  console.error(`\n== ${name}`);
  writeFileSync(rowsPath, '');
  flushDisk();
  const start = performance.now();
  const { status } = spawnSync(process.execPath, [join(FOLDER, `${name}.mjs`)], {
    stdio: ['ignore', process.stderr, process.stderr],
    env: { ...process.env, GREENBAR_BENCH_ROWS: rowsPath },
  });
  console.error(`(${Math.round((performance.now() - start) / 1000)} s)`);
  const lines = readFileSync(rowsPath, 'utf8').split('\n').filter(Boolean);
  const rows = lines.map((line) => JSON.parse(line));
  if (status === 0) return rows;
  process.exitCode = 1;
  return [...rows, { work: `${name}.mjs`, failure: 'failed' }];
}

const known = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.mjs') && file !== 'support.mjs')
  .map((file) => basename(file, '.mjs'));
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark called ${unknown}. There are: ${known.join(', ')}.`);
  process.exit(WRONG_USAGE);
}

const machine = [
  `${availableParallelism()} cores of ${cpus()[0].model}`,
  `${Math.round(totalmem() / 2 ** 30)} GB`,
  `Node ${process.versions.node}`,
  `load average ${loadavg()[0].toFixed(1)} at the start`,
];
const rows = (wanted.length > 0 ? wanted : known).flatMap(run);
console.log(`\n${machine.join(', ')}.\n\n${tableOf(rows)}\n\n${tallyOf(rows)}`);
