// What the benchmarks share. `npm run bench` runs them all; one also runs alone, as `node test/bench/NAME.mjs [SIZE]`.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lineOf } from './harness/table.mjs';

export const PROGRAM = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));
const PEAK_REPORTER =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,String(process.resourceUsage().maxRSS)))';

export const pagesWanted = (usual) => Number(process.argv[2] ?? usual);

// Each folder and each server listens for the exit.
process.setMaxListeners(0);

/** A folder that goes when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built program to its end, and gives its time, its peak memory and its output. */
export function measureProgram(args) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--import', PEAK_REPORTER, PROGRAM, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`greenbar ${args.join(' ')} failed: ${output[2]}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number.parseInt(output[3], 10) / 1024,
    stdout: output[1].toString(),
  };
}

/** The peak memory so far of a running process, in megabytes. */
export function peakMegabytes(pid = process.pid) {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

/** The median time of `work`, in milliseconds. */
export async function medianTime(work, runs = 21) {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The processor time that a running process has used, all its threads together, in seconds. */
export function cpuSeconds(pid) {
  const TICKS_A_SECOND = 100;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / TICKS_A_SECOND;
}

/** Starts `greenbar serve` on free loopback ports, and resolves when it is ready. */
export async function startServer(directory) {
  const ports = ['--ssh', '0', '--lpd', '0', '--ipp', '0'];
  const child = spawn(process.execPath, [PROGRAM, 'serve', '--data', directory, ...ports], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const abandon = () => child.kill('SIGKILL');
  process.on('exit', abandon);
  const ended = once(child, 'close').then(() => void process.off('exit', abandon));
  const ready = await Promise.race([once(child.stdout, 'data'), ended]);
  if (!ready) throw new Error('greenbar serve ended');
  const listening = [...String(ready).matchAll(/(\w+)=(\d+)/g)].map(([, name, port]) => [name, Number(port)]);
  return {
    ...Object.fromEntries(listening),
    pid: child.pid,
    /** The rows of a command. */
    cl: (source) => JSON.parse(measureProgram(['--data', directory, 'cl', source, '--json']).stdout).rows,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await ended;
    },
  };
}

/** Starts harness/bare-spooler.mjs, which ends with the benchmark at the latest. */
export function startBareSpooler(...args) {
  const program = fileURLToPath(new URL('./harness/bare-spooler.mjs', import.meta.url));
  const child = spawn(process.execPath, [program, scratchFolder(), ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill('SIGKILL'));
  return child;
}

function addRow(row) {
  console.log(lineOf(row));
  const { GREENBAR_BENCH_ROWS } = process.env;
  if (GREENBAR_BENCH_ROWS) appendFileSync(GREENBAR_BENCH_ROWS, `${JSON.stringify(row)}\n`);
}

/**
 * Adds a row to the table. Its ratio is `measured / against`, and `peer` says what `against` is a figure of.
 * `atMost` or `atLeast` is the ratio's target, where it has one.
 */
export function printRatio(work, measured, against, unit, { peer = '', atMost, atLeast } = {}) {
  addRow({ work, measured, against, unit, peer, atMost, atLeast });
}

/** Whether a peer, given by path or by name, can be run. If not, the table says that the work was not measured. */
export function hasPeer(program, work) {
  const folders = isAbsolute(program) ? [''] : process.env.PATH.split(delimiter);
  const isInstalled = folders.some((folder) => existsSync(join(folder, program)));
  if (!isInstalled) addRow({ work, peer: program, failure: 'not measured: the peer is not installed' });
  return isInstalled;
}

/** The kernel would write out what was set up half a minute later, and the syncs being measured would wait for it. */
export function flushDisk() {
  execFileSync('sync', ['--file-system', tmpdir()]);
}
