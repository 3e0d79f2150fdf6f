import { explain } from '../../engine/core/explain.js';
import type { Listener } from '../../engine/core/listen.js';
import type { Site } from '../../engine/core/site.js';
import { Engine } from '../../engine/engine.js';
import { listeners, WaysIn } from '../../engine/intake/listeners.js';
import { MENU_COMMANDS } from '../../menus/commands.js';
import { LISTENERS, type Protocol } from './listeners.js';
import { listenLocally } from './local-socket.js';
import type { Hosting } from './local-terminal.js';

export interface ServingOptions extends Partial<Record<Protocol, number | 'off'>> {
  host?: string;
  /** Started for a green screen: it stops when nobody is attached, and does without a port that is taken. */
  whileAttached?: boolean;
}

/** An engine with its background work, its listeners and its local socket. */
export interface Serving {
  site: Site;
  /** By protocol, in the order of the ready line. */
  ports: Record<string, number>;
  close(): Promise<void>;
}

async function openListeners(
  site: Site,
  options: ServingOptions,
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
      const message = explain(error);
      site
        .use(WaysIn)
        .note(listeners.type, protocol.toUpperCase(), { trouble: message.text.replace(/^.*(?=port \d)/, '') });
      hosting.notices.push({ ...message, kind: 'warning' });
    }
  }
}

/** Returns nothing if the directory has an owner. */
export async function tryToServe(directory: string, options: ServingOptions): Promise<Serving | undefined> {
  const engine = await Engine.open(directory, { commands: MENU_COMMANDS });
  if (!engine) return undefined;
  const { site } = engine;
  const hosting: Hosting = { stopsWhenEmpty: options.whileAttached ?? false, notices: [] };
  const open = new Map<Protocol, Listener>();
  let local: { close(): Promise<void> } | undefined;
  const close = async (): Promise<void> => {
    // Stopping comes first, so that sessions put their terminals back before their connections go.
    const stopping = site.stop();
    await Promise.all([local?.close(), ...[...open.values()].map((listener) => listener.close()), stopping]);
    await engine.close();
  };
  try {
    await openListeners(site, options, hosting, open);
    engine.serve();
    local = await listenLocally(site, hosting);
  } catch (error) {
    await close();
    throw error;
  }
  return { site, ports: Object.fromEntries([...open].map(([protocol, { port }]) => [protocol, port])), close };
}
