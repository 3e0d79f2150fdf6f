import { setTimeout as sleep } from 'node:timers/promises';
import { explain } from '../../engine/core/explain.js';
import type { Listener } from '../../engine/core/listen.js';
import { log } from '../../engine/core/log.js';
import { Failure } from '../../engine/core/messages.js';
import type { Site } from '../../engine/core/site.js';
import { Engine } from '../../engine/engine.js';
import { listeners, WaysIn } from '../../engine/intake/listeners.js';
import { MENU_COMMANDS } from '../../menus/commands.js';
import { connectTo, TURN_INTERVAL } from '../attach/client.js';
import { Attendance } from './attendance.js';
import { LISTENERS, type Protocol } from './listeners.js';
import { listenLocally } from './local-socket.js';
import type { Hosting } from './local-terminal.js';

export interface ServeOptions extends Partial<Record<Protocol, number | 'off'>> {
  host?: string;
  /** Started for a green screen: it stops when nobody is attached, and does without a port that is taken. */
  whileAttached?: boolean;
  /** Says how to connect. */
  explainsItself?: boolean;
}

/** An engine that was started for a terminal gives it this long to attach. */
const TIME_TO_ATTACH = 30_000;

async function own(directory: string): Promise<Engine> {
  for (;;) {
    const engine = await Engine.open(directory, { commands: MENU_COMMANDS });
    if (engine) return engine;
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

async function openListeners(
  site: Site,
  options: ServeOptions,
  hosting: Hosting,
  open: Map<Protocol, Listener>,
): Promise<void> {
  const { host = '127.0.0.1' } = options;
  site.use(WaysIn).host = host;
  for (const protocol of Object.keys(LISTENERS) as Protocol[]) {
    const { defaultPort, listen } = LISTENERS[protocol];
    const port = options[protocol] ?? defaultPort;
    if (port === 'off') continue;
    try {
      const listener = await listen(site, { host, port });
      open.set(protocol, listener);
      site.use(WaysIn).note(listeners.type, protocol.toUpperCase(), { port: listener.port });
    } catch (error) {
      if (!options.whileAttached) throw error;
      hosting.notices.push({ ...explain(error), kind: 'warning' });
    }
  }
}

function howToConnect(open: Map<Protocol, Listener>): string {
  return [
    'There is no terminal, so Greenbar is serving. To connect:',
    '  on this machine   run greenbar (or npm start) in a terminal',
    `  over SSH          ssh -p ${open.get('ssh')?.port} QSECOFR@127.0.0.1, after greenbar cl "CHGUSRPRF QSECOFR PASSWORD('...')"`,
    `  to send a report  greenbar submit FILE, or LPD to 127.0.0.1 port ${open.get('lpd')?.port}, queue QPRINT or PRT01`,
    '',
  ].join('\n');
}

function untilStopped(site: Site, whileAttached: boolean): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
    if (!whileAttached) return;
    const attendance = site.use(Attendance);
    attendance.emptied.listen(resolve);
    setTimeout(() => attendance.count === 0 && resolve(), TIME_TO_ATTACH).unref();
  });
}

async function serveOwned(engine: Engine, options: ServeOptions): Promise<void> {
  const { site } = engine;
  const hosting: Hosting = { stopsWhenEmpty: options.whileAttached ?? false, notices: [] };
  const open = new Map<Protocol, Listener>();
  let local: { close(): Promise<void> } | undefined;
  try {
    const stopped = untilStopped(site, hosting.stopsWhenEmpty);
    await openListeners(site, options, hosting, open);
    engine.serve();
    local = await listenLocally(site, hosting);
    process.stdout.write(
      `${['greenbar ready', ...[...open].map(([protocol, { port }]) => `${protocol}=${port}`)].join(' ')}\n`,
    );
    if (options.explainsItself) process.stderr.write(howToConnect(open));
    if (options.whileAttached) process.send?.({});
    await stopped;
  } finally {
    // Stopping comes first, so that sessions put their terminals back before their connections go.
    const stopping = site.stop();
    await Promise.all([local?.close(), ...[...open.values()].map((listener) => listener.close()), stopping]);
    await engine.close();
  }
}

/** `greenbar serve`. */
export async function serve(directory: string, options: ServeOptions): Promise<number> {
  // One bad file or client must never stop the server. The store is safe whatever happens to a request.
  const report = (error: unknown): void => log.error(explain(error).text);
  process.on('uncaughtException', report).on('unhandledRejection', report);
  try {
    await serveOwned(await own(directory), options);
    return 0;
  } catch (error) {
    if (options.whileAttached && process.connected) process.send?.({ failure: explain(error) });
    throw error;
  }
}
