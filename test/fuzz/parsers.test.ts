// FUZZ_SECONDS gives each parser that long, and FUZZ_SEED picks other inputs. docs/limits.md has the method.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/files.js';
import { capped, cappedTargets } from './cap.js';
import { PARSERS } from './samples.js';

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

function keep(bytes) {
  const path = join(mkdtempSync(join(tmpdir(), 'greenbar-fuzz-')), 'input');
  writeFileSync(path, bytes);
  return path;
}

async function fuzz(name, feed) {
  const { runs, inputs } = PARSERS[name];
  const arbitrary = await inputs();
  const tally = { inputs: 0, read: 0, megabytes: 0 };
  const end = performance.now() + SECONDS * 1000;
  let round = 0;
  do {
    for (const { target, bytes: given, options } of fc.sample(arbitrary, {
      seed: SEED * 100_000 + round++,
      numRuns: runs,
    })) {
      const bytes = typeof given === 'function' ? await given() : given;
      const outcome = await feed(target, bytes, options).catch((error) => {
        const input = `${name}, input ${tally.inputs} of seed ${SEED}, ${JSON.stringify(options)}`;
        throw new Error(`${input}, kept in ${keep(bytes)}: ${error.message}`);
      });
      tally.inputs++;
      tally.read += Number(outcome.startsWith('read'));
      tally.megabytes += bytes.length / 2 ** 20;
    }
  } while (performance.now() < end);
  return tally;
}

// The quick run shares a process, since starting one costs more than its inputs do.
const groups = SECONDS ? Object.keys(PARSERS).map((name) => [name]) : [Object.keys(PARSERS)];

for (const names of groups) {
  test(`no input hangs, crashes or fills the memory: ${names.join(', ')}`, {
    timeout: (SECONDS + 240) * 1000,
  }, async () => {
    const { feed, worst } = cappedTargets(temporaryFolder());
    for (const name of names) {
      const { inputs, read, megabytes } = await fuzz(name, feed);
      // Inputs that are all refused at the door would show nothing.
      expect(read, name).toBeGreaterThan(inputs / 50);
      const figures = [inputs, read, megabytes.toFixed(0), worst.seconds.toFixed(2), worst.megabytes.toFixed(0)];
      if (SECONDS) process.stdout.write(`| ${[name, ...figures].join(' | ')} |\n`);
    }
  });
}

test.each([
  ['a hang', 'for (;;);', { cpuSeconds: 0.1 }, 'processor time'],
  ['a crash', 'throw new Error("broken")', {}, 'broken'],
  ['runaway memory', 'Buffer.alloc(2 ** 26, 1); setInterval(() => {}, 1000)', { mostMegabytes: 64 }, 'memory'],
])('the cap catches %s', async (_what, program, caps, complaint) => {
  const { within } = capped(['-e', program], caps);
  await expect(within(() => new Promise(() => {}))).rejects.toThrow(complaint);
});
