import { createServer, type Socket } from 'node:net';
import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Bell } from '../core/events.js';
import { explain } from '../core/explain.js';
import { type Listener, listen } from '../core/listen.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { alteredOnlyWith } from '../security/authority.js';
import { acceptingQueue } from '../spool/accepting.js';
import { Receiving } from '../spool/receiving.js';
import { ALLOW } from './allow-list.js';
import { addressOf, limitSilence, reportRefusal, requireOrderlyEnd } from './door.js';
import { attributesOf, checkInput, hintsOf, INPUT_PARAMS } from './input-params.js';
import { WaysIn } from './listeners.js';
import { resetConnectionsAtDeath } from './reset-at-death.js';

const RETRY_INTERVAL = 30_000;

const attributes = {
  PORT: param(type.orSpecial(type.integer(1, 65_535), '*ANY'), {
    prompt: 'Port',
    help: 'The TCP port, often 9100. *ANY takes a free one at each start, which WRKLSN shows.',
    required: true,
  }),
  ...INPUT_PARAMS,
  ALLOW,
  TEXT: description,
};

type RawPort = Defined<typeof attributes>;

export const rawPorts = definition({
  type: '*RAWPORT',
  noun: 'raw port',
  help: 'A raw port takes print data as a network printer does. Each connection becomes one spooled file, named after the port.',
  keyword: 'RAWPORT',
  suffix: 'RAWPORT',
  attributes,
  listed: { PORT: 5, OUTQ: 21, TEXT: 28 },
  authorize: alteredOnlyWith('a raw port', '*IOSYSCFG'),
  check: (port, site) => checkRawPort(port, site),
});

function checkRawPort({ name, attributes: given }: RawPort, site: Site): void {
  checkInput(given, site);
  const others = site.use(Definitions).list(rawPorts);
  const other = others.find((port) => port.name !== name && port.attributes.PORT === given.PORT);
  if (!other || given.PORT === '*ANY') return;
  throw new Failure('GBR2820', `Port ${given.PORT} belongs to raw port ${other.name}.`, {
    cause: 'A port leads to one queue.',
    remedy: 'Choose another port.',
    keyword: 'PORT',
  });
}

async function receive(site: Site, { name, attributes: input }: RawPort, socket: Socket): Promise<void> {
  const address = addressOf(socket);
  limitSilence(socket);
  try {
    const queue = acceptingQueue(site, input.OUTQ);
    async function* whole(): AsyncGenerator<Buffer> {
      yield* socket.iterator({ destroyOnReturn: false });
      await requireOrderlyEnd(socket);
    }
    const receiving = site.use(Receiving);
    const content = await receiving.upload(whole());
    const file = { ...attributesOf(input), queue, name, extras: { origin: `Raw port ${name} from ${address}` } };
    // A connection with no data is someone checking that the port is open.
    if (content.size > 0) await receiving.accept([{ content, file, hints: hintsOf(input) }]);
    // The orderly close is the only acknowledgement that there is, and a reset the only refusal.
    socket.end();
  } catch (error) {
    if (!socket.destroyed) socket.resetAndDestroy();
    if (socket.bytesRead > 0 || error instanceof Failure)
      reportRefusal(site, name, `Job from ${address} for raw port ${name}`, error);
  }
}

/** Keeps one listener open for each raw port that is defined. */
export class RawPorts {
  private readonly open = new Map<string, { port: number | '*ANY'; close: Listener['close'] }>();

  constructor(private readonly site: Site) {}

  private async listenOn({ name, attributes: { PORT } }: RawPort): Promise<void> {
    const { site } = this;
    const waysIn = site.use(WaysIn);
    const sockets = new Set<Socket>();
    const server = createServer({ allowHalfOpen: true, keepAlive: true }, (socket) => {
      const port = site.use(Definitions).find(rawPorts, name);
      if (!port) return void socket.resetAndDestroy();
      if (!waysIn.screen(rawPorts.type, name, port.attributes.ALLOW, socket)) return;
      sockets.add(socket);
      site.background(name, () => receive(site, port, socket).finally(() => sockets.delete(socket)));
    });
    const listener = await listen(server, 'raw', { host: waysIn.host, port: PORT === '*ANY' ? 0 : PORT });
    const close = (): Promise<void> => {
      for (const socket of sockets) if (!socket.destroyed) socket.resetAndDestroy();
      return listener.close();
    };
    await resetConnectionsAtDeath(server).catch(async (error: unknown) => {
      await close();
      throw error;
    });
    this.open.set(name, { port: PORT, close });
    waysIn.note(rawPorts.type, name, { port: listener.port, trouble: undefined });
  }

  /** Returns whether all are open. */
  private async match(wanted: readonly RawPort[]): Promise<boolean> {
    const { site } = this;
    for (const [name, { port, close }] of this.open) {
      if (wanted.some((other) => other.name === name && other.attributes.PORT === port)) continue;
      this.open.delete(name);
      await close();
      site.use(WaysIn).note(rawPorts.type, name, { port: undefined });
    }
    for (const port of wanted.filter(({ name }) => !this.open.has(name))) {
      await this.listenOn(port).catch((error: unknown) => {
        const { text, cause = '' } = explain(error);
        const remedy = 'Free the port, or choose another with CHGRAWPORT. Greenbar keeps trying.';
        site.use(WaysIn).note(rawPorts.type, port.name, { trouble: text.replace(/^.*(?=port \d)/, '') });
        reportRefusal(site, port.name, `Raw port ${port.name}`, new Failure('GBR2821', text, { cause, remedy }));
      });
    }
    return this.open.size === wanted.length;
  }

  serve(): void {
    const { site } = this;
    const bell = new Bell();
    site.use(Definitions).changed.listen(({ type: changed }) => changed === rawPorts.type && bell.ring());
    site.stopping.addEventListener('abort', () => bell.ring());
    site.persist('Raw ports', async () => {
      while (!site.stopping.aborted) {
        const areAllOpen = await this.match(site.use(Definitions).list(rawPorts));
        const cancel = areAllOpen ? undefined : site.clock.after(RETRY_INTERVAL, () => bell.ring());
        await bell.wait();
        cancel?.();
      }
      await this.match([]);
    });
  }
}
