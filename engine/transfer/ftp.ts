import type { FileHandle } from 'node:fs/promises';
import { Writable } from 'node:stream';
import type { Client } from 'basic-ftp';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Session } from '../cl/session.js';
import { cancelled, isDiskFull, reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import { hasSpecial } from '../security/authority.js';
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
const SECURITY = { '*NONE': false, '*TLS': true, '*IMPLICIT': 'implicit' } as const;

/** The server's reply code, if it was the server that refused. */
function replyOf(error: unknown): number | undefined {
  const { code } = error as { code?: unknown };
  return typeof code === 'number' ? code : undefined;
}

const said = (error: unknown): string =>
  (replyOf(error) ? (error as Error).message : reasonOf(error)).replace(/\s+/g, ' ');

/** One signed-on connection to an FTP host. */
export class FtpConnection {
  private constructor(
    private readonly client: Client,
    private readonly host: string,
    readonly user: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(session: Session, signOn: SignOn, signal: AbortSignal): Promise<FtpConnection> {
    const { site } = session;
    const { name, owner, attributes } = site.use(Definitions).require(ftpHosts, signOn.host);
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
    const { Client } = await import('basic-ftp');
    // A server may not send the data connection to another machine.
    const client = new Client(TIMEOUT, { allowSeparateTransferHost: false });
    const connection = new FtpConnection(client, name, user, signal);
    signal.addEventListener('abort', connection.close);
    try {
      await client.access({
        host: attributes.ADDRESS,
        port: attributes.PORT,
        user,
        password,
        secure: SECURITY[attributes.SECURE],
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
            : `${attributes.ADDRESS} port ${attributes.PORT} did not answer as an FTP server.`,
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
      throw new Failure('GBR3033', `Cannot fetch ${remote} from ${this.host}: ${said(error)}`, {
        cause: 'The file is not there, may not be read, or did not arrive whole. Nothing was written.',
        remedy: 'Check its name, and try again.',
      });
    }
  }

  readonly close = (): void => {
    this.signal.removeEventListener('abort', this.close);
    this.client.close();
  };
}
