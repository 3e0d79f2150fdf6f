// Runs Node under a cap on memory and on processor time, which a busy machine does not change.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';

const HEAP_MEGABYTES = 256;
/** Buffers lie outside the heap. */
const RESIDENT_MEGABYTES = 640;
const CPU_SECONDS = 10;
/** For a hang that waits, and so takes no processor time. */
const WAITING_SECONDS = 60;
const TICKS_PER_SECOND = 100;

function usageOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  const [, kilobytes = 0] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  return { seconds: (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND, megabytes: kilobytes / 1024 };
}

export function capped(
  args,
  { cpuSeconds = CPU_SECONDS, mostMegabytes = RESIDENT_MEGABYTES, hasChannel = false } = {},
) {
  const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MEGABYTES}`, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', ...(hasChannel ? ['ipc'] : [])],
    serialization: 'advanced',
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr = (stderr + chunk).slice(-4000);
  });
  const closed = once(child, 'close');
  const stop = async () => {
    child.kill('SIGKILL');
    await closed;
  };
  onTestFinished(stop);
  const worst = { seconds: 0, megabytes: 0 };

  /** The result of `work`, unless the process dies or passes a cap first. */
  const within = (work) =>
    new Promise((resolve, reject) => {
      const [before, began] = [usageOf(child.pid), performance.now()];
      const finish = (settle, value) => {
        clearInterval(timer);
        child.off('close', died);
        settle(value);
      };
      const died = () => finish(reject, new Error(`The process died: ${stderr}`));
      const check = () => {
        if (child.exitCode !== null || child.signalCode !== null) return;
        const { seconds, megabytes } = usageOf(child.pid);
        worst.seconds = Math.max(worst.seconds, seconds - before.seconds);
        worst.megabytes = Math.max(worst.megabytes, megabytes);
        const breach =
          (megabytes > mostMegabytes && `${mostMegabytes} MB of memory`) ||
          (seconds - before.seconds > cpuSeconds && `${cpuSeconds} s of processor time`) ||
          (performance.now() - began > WAITING_SECONDS * 1000 && `${WAITING_SECONDS} s of waiting`);
        if (!breach) return;
        child.kill('SIGKILL');
        finish(reject, new Error(`The process passed its cap of ${breach}.`));
      };
      const timer = setInterval(check, 50);
      child.on('close', died);
      work().then(
        (value) => {
          check();
          finish(resolve, value);
        },
        (error) => finish(reject, error),
      );
    });
  return { child, within, worst, stop };
}

/** A capped process that gives inputs to the targets in targets.mjs. `feed` resolves with what came of one. */
export function cappedTargets(folder) {
  const { child, within, worst } = capped([new URL('runner.mjs', import.meta.url).pathname, folder], {
    hasChannel: true,
  });
  const feed = (target, bytes, options = {}) =>
    within(async () => {
      child.send({ target, bytes: Buffer.from(bytes), options });
      const [{ outcome, fault }] = await once(child, 'message');
      if (fault) throw new Error(fault);
      return outcome;
    });
  return { feed, worst };
}
