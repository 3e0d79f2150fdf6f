import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { explain } from '../../engine/core/explain.js';
import { log } from '../../engine/core/log.js';
import { Failure } from '../../engine/core/messages.js';
import type { Site } from '../../engine/core/site.js';
import { connectTo, TURN_INTERVAL } from '../attach/client.js';
import { Attendance } from './attendance.js';
import { type Serving, type ServingOptions, tryToServe } from './serving.js';

export interface ServeOptions extends ServingOptions {
  /** Says how to connect. */
  explainsItself?: boolean;
}

/** An engine that was started for a terminal gives it this long to attach. */
const TIME_TO_ATTACH = 30_000;

async function own(directory: string, options: ServeOptions): Promise<Serving> {
  for (;;) {
    const serving = await tryToServe(directory, options);
    if (serving) return serving;
    const other = await connectTo(directory);
    other?.destroy();
    if (other) {
      throw new Failure('GBR1105', `Greenbar is already running on ${directory}.`, {
        cause: 'One process owns a data directory.',
        remedy: 'Run greenbar to attach to it, stop it first, or name another directory with --data.',
      });
    }
    await sleep(TURN_INTERVAL);
  }
}

function howToConnect({ ssh, lpd }: Serving['ports']): string {
  return [
    'There is no terminal, so Greenbar is serving. To connect:',
    '  on this machine   run greenbar (or npm start) in a terminal',
    `  over SSH          ssh -p ${ssh} QSECOFR@127.0.0.1, after greenbar cl "CHGUSRPRF QSECOFR PASSWORD('...')"`,
    `  to send a report  greenbar submit FILE, or LPD to 127.0.0.1 port ${lpd}, queue QPRINT or PRT01`,
    '',
  ].join('\n');
}

function untilSignalled(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

function untilUnattended(site: Site): Promise<void> {
  return new Promise((resolve) => {
    const attendance = site.use(Attendance);
    attendance.emptied.listen(resolve);
    setTimeout(() => attendance.count === 0 && resolve(), TIME_TO_ATTACH).unref();
  });
}

/** Returns whether the directory is to be served again, as it is when a standby has taken over. */
async function serveUntilStopped(directory: string, options: ServeOptions, signalled: Promise<void>): Promise<boolean> {
  const { site, ports, close } = await own(directory, options);
  try {
    const listening = Object.entries(ports).map(([protocol, port]) => `${protocol}=${port}`);
    process.stdout.write(`${['greenbar ready', ...listening].join(' ')}\n`);
    if (options.explainsItself) process.stderr.write(howToConnect(ports));
    if (options.whileAttached) process.send?.({});
    const reopening = new Promise<boolean>((resolve) => site.reopening.listen(() => resolve(!options.whileAttached)));
    const stopped = options.whileAttached ? Promise.race([signalled, untilUnattended(site)]) : signalled;
    return await Promise.race([stopped.then(() => false), reopening]);
  } finally {
    await close();
  }
}

/** `greenbar serve`. */
export async function serve(directory: string, options: ServeOptions): Promise<number> {
  // Where there is much memory, V8 lets garbage grow to three times what is in use before it collects any.
  setFlagsFromString('--heap-growing-percent=100');
  // One bad file or client must never stop the server. The store is safe whatever happens to a request.
  const report = (error: unknown): void => log.error(explain(error).text);
  process.on('uncaughtException', report).on('unhandledRejection', report);
  try {
    const signalled = untilSignalled();
    while (await serveUntilStopped(directory, options, signalled));
    return 0;
  } catch (error) {
    if (options.whileAttached && process.connected) process.send?.({ failure: explain(error) });
    throw error;
  }
}
