import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { TLSSocket } from 'node:tls';
import type { Client } from 'basic-ftp';
import type { Defined } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import type { Bytes } from '../core/atomic-file.js';
import { cancelled, isDiskFull, reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { StreamFiles } from '../files/stream-files.js';
import { hasSpecial, SYSTEM_OWNER } from '../security/authority.js';
import { Secrets } from '../security/secrets.js';
import { ftpHosts } from './hosts.js';

export interface SignOn {
  host: string;
  /** In place of what the host's definition has. */
  user?: string;
  password?: string;
}

const TIMEOUT = 60_000;
const NOT_SIGNED_ON = 530;
const UNAVAILABLE = 550;
const SECURITY = { '*NONE': false, '*TLS': true, '*IMPLICIT': 'implicit' } as const;

/** The server's reply code, if it was the server that refused. */
function replyOf(error: unknown): number | undefined {
  const { code } = error as { code?: unknown };
  return typeof code === 'number' ? code : undefined;
}

const said = (error: unknown): string =>
  (replyOf(error) ? (error as Error).message : reasonOf(error)).replace(/\s+/g, ' ');

export type FtpHost = Defined<typeof ftpHosts.attributes>;

/** Whoever could replace this file could pose as the host, and would be sent the password. */
async function trustedCertificate(site: Site, { name, owner, attributes }: FtpHost): Promise<string | undefined> {
  if (attributes.CACERT === '*NONE' || attributes.SECURE === '*NONE') return undefined;
  const files = site.use(StreamFiles);
  const path = files.normalise(attributes.CACERT);
  const user = files.effectivePermissions(path, false).owner;
  const isTrusted = user === owner || user === SYSTEM_OWNER || hasSpecial({ site, user }, '*ALLOBJ');
  const pem = isTrusted ? await text(files.read(path)).catch(() => '') : '';
  if (pem.includes('-----BEGIN CERTIFICATE-----')) return pem;
  throw new Failure('GBR4000', `The certificate ${path} of ${name} cannot be used.`, {
    cause: isTrusted ? 'The file is missing, or is not PEM.' : `It belongs to ${user}, who may not vouch for the host.`,
    remedy: `Put the certificate there as ${owner}, or name another with CHGFTPHOST ${name} CACERT.`,
  });
}

/** One signed-on connection to an FTP host. */
export class FtpConnection {
  private constructor(
    private readonly client: Client,
    readonly host: FtpHost,
    readonly user: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(session: Session, signOn: SignOn, signal: AbortSignal): Promise<FtpConnection> {
    const { site } = session;
    const host = site.use(Definitions).require(ftpHosts, signOn.host);
    const { name, owner, attributes } = host;
    const user = signOn.user ?? attributes.USER;
    const mayUseStored = (owner === session.user || hasSpecial(session, '*ALLOBJ')) && user === attributes.USER;
    const password = signOn.password ?? (mayUseStored ? site.use(Secrets).open(attributes.PASSWORD) : '*NONE');
    if (user === '*NONE' || password === '*NONE') {
      throw new Failure('GBR3030', `A user id and a password are needed for ${name}.`, {
        cause: 'The FTP host stores none that you may use.',
        remedy: 'Give USER and PASSWORD.',
        keyword: user === '*NONE' ? 'USER' : 'PASSWORD',
      });
    }
    const ca = await trustedCertificate(site, host);
    const { Client } = await import('basic-ftp');
    // A server may not send the data connection to another machine.
    const client = new Client(TIMEOUT, { allowSeparateTransferHost: false });
    const connection = new FtpConnection(client, host, user, signal);
    signal.throwIfAborted();
    signal.addEventListener('abort', connection.close);
    try {
      await client.access({
        host: attributes.ADDRESS,
        port: attributes.PORT,
        user,
        password,
        secure: SECURITY[attributes.SECURE],
        secureOptions: { ca, host: attributes.ADDRESS },
      });
      // In ASCII mode the mainframe translates from EBCDIC, and ends each record with a line end.
      await client.send('TYPE A');
    } catch (error) {
      connection.close();
      if (signal.aborted) throw cancelled();
      const isRefused = replyOf(error) === NOT_SIGNED_ON;
      throw new Failure(
        isRefused ? 'GBR3031' : 'GBR3032',
        `Cannot ${isRefused ? 'sign on' : 'connect'} to ${name}: ${said(error)}`,
        {
          cause: isRefused
            ? `The host refused ${user} or the password.`
            : `${attributes.ADDRESS} port ${attributes.PORT} did not answer as an FTP server, or its certificate is not trusted.`,
          remedy: `Correct it with CHGFTPHOST ${name}, or try again when the host is up.`,
        },
      );
    }
    return connection;
  }

  get isClosed(): boolean {
    return this.client.closed;
  }

  /** Appends a remote file to `file`. It fails unless the server says that it sent all of it. */
  async download(remote: string, file: FileHandle): Promise<void> {
    const sink = new Writable({
      write: (chunk: Buffer, _, done) => void file.writeFile(chunk).then(() => done(), done),
    });
    try {
      await this.client.downloadTo(sink, remote);
    } catch (error) {
      if (this.signal.aborted) throw cancelled();
      if (isDiskFull(error)) throw error;
      throw new Failure('GBR3033', `Cannot fetch ${remote} from ${this.host.name}: ${said(error)}`, {
        cause: 'The file is not there, may not be read, or did not arrive whole. Nothing was written.',
        remedy: 'Check its name, and try again.',
      });
    }
  }

  /** `what` completes "Cannot …". */
  private failure(what: string, error: unknown): Failure {
    if (this.signal.aborted) return cancelled();
    return new Failure('GBR4001', `Cannot ${what} on ${this.host.name}: ${said(error)}`, {
      cause: replyOf(error) ? 'The host refused, for the reason that it gives.' : 'The connection broke.',
      remedy: 'Put that right, and run the command again.',
    });
  }

  /** Sends one command, and returns the reply. */
  async ask(command: string, what: string): Promise<string> {
    try {
      return (await this.client.send(command)).message;
    } catch (error) {
      throw this.failure(what, error);
    }
  }

  /** Whether the server accepts a command that it may well refuse. */
  async accepts(command: string, what: string): Promise<boolean> {
    try {
      await this.client.send(command);
      return true;
    } catch (error) {
      if (replyOf(error)) return false;
      throw this.failure(what, error);
    }
  }

  /** The lines of a listing, as the server wrote them. None if it has nothing of that name. */
  async list(verb: 'LIST' | 'NLST', name: string): Promise<string[]> {
    let lines: string[] = [];
    this.client.availableListCommands = [verb];
    this.client.parseList = (listing) => {
      lines = listing.split(/\r?\n/).filter((line) => line.trim());
      return [];
    };
    try {
      await this.client.list(name);
    } catch (error) {
      if (replyOf(error) !== UNAVAILABLE) throw this.failure(`list ${name || 'the members'}`, error);
    }
    return lines;
  }

  /** basic-ftp starts before the TLS handshake is over, and would end an empty file in the middle of it. */
  private async *afterHandshake(bytes: Bytes): AsyncGenerator<Uint8Array> {
    const socket = this.client.ftp.dataSocket as TLSSocket | undefined;
    if (socket?.encrypted && !socket.authorized) await once(socket, 'secureConnect');
    // Node drops TLS's closing alert if the handshake's last write is pending, and the host then takes the file for
    // cut short. The end waits for this write of nothing, which waits for that one.
    yield new Uint8Array();
    yield* bytes;
  }

  /** Returns the server's last reply. */
  async upload(bytes: Bytes, remote: string, what: string): Promise<string> {
    try {
      return (await this.client.uploadFrom(Readable.from(this.afterHandshake(bytes)), remote)).message;
    } catch (error) {
      throw this.failure(what, error);
    }
  }

  readonly close = (): void => {
    this.signal.removeEventListener('abort', this.close);
    this.client.close();
  };
}
