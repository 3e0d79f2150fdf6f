// What the benchmarks share. Each is run by hand, after `npm run build`, as `node test/bench/NAME.mjs [PAGES]`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROGRAM = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));
const PEAK_REPORTER =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,String(process.resourceUsage().maxRSS)))';

export const pagesWanted = (usual) => Number(process.argv[2] ?? usual);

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
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)];
}

export function printRatio(what, measured, against, unit) {
  console.log(
    `${what}: ${(measured / against).toFixed(2)} (${measured.toFixed(2)} against ${against.toFixed(2)} ${unit})`,
  );
}
