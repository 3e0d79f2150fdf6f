import type { Client, ClientChannel } from 'ssh2';
import type { Cancel } from '../../../core/clock.js';
import type { Site } from '../../../core/site.js';
import { fingerprintOf } from '../../../security/public-keys.js';
import { Secrets } from '../../../security/secrets.js';
import { sendingKey } from '../site-keys.js';
import type { RemoteWriter } from './definition.js';
import { SUBSYSTEM } from './protocol.js';

const IDLE_TIME = 30_000;
const KEEP_ALIVE_INTERVAL = 30_000;

/** Trying again would not help, and might lock the profile at the other site. */
export class SignOnError extends Error {
  /** `seenKey` is set when the host is not the one that was pinned. */
  constructor(readonly seenKey?: string) {
    super('the sign-on failed');
  }
}

interface Link {
  client: Client;
  /** All that it was opened with. */
  settings: string;
  cancelClosing?: Cancel;
}

async function signOn(site: Site, { attributes }: RemoteWriter, signal: AbortSignal): Promise<Client> {
  const { RMTSYS, PORT, USER, PASSWORD, HOSTKEY } = attributes;
  const credentials =
    PASSWORD === '*NONE' ? { privateKey: await sendingKey(site) } : { password: site.use(Secrets).open(PASSWORD) };
  const client = new (await import('ssh2')).default.Client();
  signal.throwIfAborted();
  let seenKey = HOSTKEY;
  const hostVerifier = (key: Buffer): boolean => {
    seenKey = fingerprintOf(key);
    return seenKey === HOSTKEY;
  };
  const abort = (): void => void client.destroy();
  signal.addEventListener('abort', abort);
  try {
    await new Promise<void>((resolve, reject) => {
      client.on('ready', resolve).on('close', () => reject(new Error('the connection was closed')));
      client.on('error', (error) => reject(error.level === 'client-authentication' ? new SignOnError() : error));
      const timing = { readyTimeout: 60_000, keepaliveInterval: KEEP_ALIVE_INTERVAL };
      client.connect({ host: RMTSYS, port: PORT, username: USER, hostVerifier, ...credentials, ...timing });
    });
    return client.setNoDelay(true);
  } catch (error) {
    client.destroy();
    throw seenKey === HOSTKEY ? error : new SignOnError(seenKey);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

/** The SSH connection of each remote writer. It stays open between files, since signing on costs more than one. */
export class Links {
  private readonly links = new Map<string, Link>();

  constructor(private readonly site: Site) {
    site.stopping.addEventListener('abort', () => {
      for (const name of [...this.links.keys()]) this.close(name);
    });
  }

  private async linkFor(writer: RemoteWriter, signal: AbortSignal): Promise<Link> {
    const { RMTSYS, PORT, USER, PASSWORD, HOSTKEY } = writer.attributes;
    const settings = JSON.stringify([RMTSYS, PORT, USER, PASSWORD, HOSTKEY]);
    const existing = this.links.get(writer.name);
    existing?.cancelClosing?.();
    if (existing?.settings === settings) return existing;
    this.close(writer.name);
    const link = { client: await signOn(this.site, writer, signal), settings };
    link.client.on('close', () => this.links.get(writer.name) === link && this.close(writer.name));
    this.links.set(writer.name, link);
    return link;
  }

  /** Runs `work` on a channel of its own. `stopper` is aborted if the connection goes. */
  async use<Result>(
    writer: RemoteWriter,
    stopper: AbortController,
    work: (channel: ClientChannel) => Promise<Result>,
  ): Promise<Result> {
    const { name } = writer;
    const link = await this.linkFor(writer, stopper.signal);
    const lost = (): void => stopper.abort(new Error('the connection was lost'));
    const drop = (): void => this.close(name);
    link.client.on('close', lost);
    stopper.signal.addEventListener('abort', drop);
    try {
      stopper.signal.throwIfAborted();
      const channel = await new Promise<ClientChannel>((resolve, reject) => {
        link.client.subsys(SUBSYSTEM, (error, opened) => (error ? reject(error) : resolve(opened)));
      });
      channel.on('error', lost);
      const result = await work(channel);
      channel.close();
      link.cancelClosing = this.site.later('Closing a link', IDLE_TIME, drop);
      return result;
    } catch (error) {
      drop();
      throw error;
    } finally {
      link.client.off('close', lost);
      stopper.signal.removeEventListener('abort', drop);
    }
  }

  close(name: string): void {
    const link = this.links.get(name);
    this.links.delete(name);
    link?.cancelClosing?.();
    link?.client.destroy();
  }
}
