import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type SMTPConnection from 'nodemailer/lib/smtp-connection';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { printable } from '../../core/text.js';
import { Secrets } from '../../security/secrets.js';
import { AccessTokens } from './oauth.js';
import { portOf, type SmtpSettings } from './settings.js';

const STEPS = {
  'name lookup': ['GBR3131', 'Check HOST, and that this machine can look up names.'],
  connection: ['GBR3132', 'Check HOST and PORT, and any firewall between. Port 465 usually needs SECURE(*TLS).'],
  TLS: ['GBR3133', 'Check that SECURE suits the port. For a certificate from your own issuer, give CACERT.'],
  'sign-in': ['GBR3134', 'Check USER, and PASSWORD or the OAuth 2 values.'],
  relay: ['GBR3135', 'Ask the mail administrator to let this machine, or this user, send from FROM to that address.'],
} as const;

export type Step = keyof typeof STEPS;

/** What became of a message for one recipient. */
export interface Reply {
  address: string;
  outcome: 'accepted' | 'deferred' | 'refused';
  text: string;
}

type SmtpError = SMTPConnection.SMTPError;

const CONNECT_LIMIT = 30_000;
const SILENCE_LIMIT = 10 * 60_000;
/** It means "sign in first", which the set-up can put right, so it is no verdict on the message. */
const SIGN_IN_REQUIRED = 530;

const oneLine = (text: string): string => printable(text.replace(/\s+/g, ' ').trim()).slice(0, 300);

export function stepFailed(step: Step, error: unknown): Failure {
  const { response, reason } = error as { response?: string; reason?: string };
  const why = oneLine(response || reason || reasonOf(error));
  const [id, remedy] = STEPS[step];
  return new Failure(id, `Mail failed at ${step}: ${why.replace(/\.$/, '')}.`, { cause: why, remedy });
}

async function during<Result>(step: Step, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Failure ? error : stepFailed(step, error);
  }
}

async function socketTo(settings: SmtpSettings, signal: AbortSignal): Promise<Socket> {
  await during('name lookup', () => lookup(settings.HOST));
  // Without noDelay, the last packet of every message waits some 40 ms for an acknowledgement.
  const socket = connect({ host: settings.HOST, port: portOf(settings), noDelay: true }).on('error', () => {});
  const timer = setTimeout(() => socket.destroy(new Error('there was no answer')), CONNECT_LIMIT);
  try {
    await during('connection', () => once(socket, 'connect', { signal }));
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function replyFrom(address: string, { responseCode = 0, response = '' }: SmtpError): Reply {
  const isFinal = responseCode >= 500 && responseCode !== SIGN_IN_REQUIRED;
  return { address, outcome: isFinal ? 'refused' : 'deferred', text: oneLine(response) };
}

/** One signed-in connection to the mail server. It reports what the server says, and decides nothing. */
export class MailConnection {
  /** Whether it can take another message. */
  isOpen = true;
  private fail: ((error: Error) => void) | undefined;

  private constructor(
    private readonly smtp: SMTPConnection,
    private readonly socket: Socket,
  ) {
    const lost = (error: Error): void => {
      this.isOpen = false;
      this.fail?.(error);
    };
    smtp.on('error', lost).on('end', () => setImmediate(lost, new Error('the connection was closed')));
  }

  /** Throws a Failure that names the step that failed. */
  static async open(site: Site, settings: SmtpSettings, signal: AbortSignal): Promise<MailConnection> {
    const { default: Smtp } = await import('nodemailer/lib/smtp-connection');
    const { HOST, SECURE, certificate } = settings;
    const socket = await socketTo(settings, signal);
    const smtp = new Smtp({
      connection: socket,
      host: HOST,
      port: portOf(settings),
      secure: SECURE === '*TLS',
      requireTLS: SECURE === '*STARTTLS',
      ignoreTLS: SECURE === '*NONE',
      socketTimeout: SILENCE_LIMIT,
      tls: { ca: certificate, host: HOST, ...(isIP(HOST) ? {} : { servername: HOST }) },
    });
    const connection = new MailConnection(smtp, socket);
    const abandon = (): void => connection.destroy();
    signal.addEventListener('abort', abandon);
    try {
      await connection.greet(SECURE === '*TLS');
      if (settings.USER !== '*NONE') await during('sign-in', () => connection.signIn(site, settings, signal));
      return connection;
    } catch (error) {
      connection.destroy();
      throw error;
    } finally {
      signal.removeEventListener('abort', abandon);
    }
  }

  private call<Result>(start: (done: (error?: Error | null, result?: Result) => void) => void): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      start((error, result) => (error ? reject(error) : resolve(result as Result)));
    });
  }

  private async greet(startsWithTls: boolean): Promise<void> {
    try {
      await this.call((done) => this.smtp.connect(done));
    } catch (error) {
      const { smtp } = this;
      const isTls = (error as SmtpError).code === 'ETLS' || smtp.upgrading || (startsWithTls && !smtp.secure);
      throw stepFailed(isTls ? 'TLS' : 'connection', error);
    }
  }

  private async signIn(site: Site, settings: SmtpSettings, signal: AbortSignal): Promise<void> {
    const user = settings.USER;
    if (settings.TOKENURL === '*NONE') {
      const pass = site.use(Secrets).open(settings.PASSWORD);
      return this.call<void>((done) => this.smtp.login({ user, pass }, (error) => done(error)));
    }
    const { default: XOAuth2 } = await import('nodemailer/lib/xoauth2');
    const tokens = site.use(AccessTokens);
    const oauth2 = new XOAuth2({
      user,
      provisionCallback(_user, isRefused, give) {
        if (isRefused) tokens.forget();
        tokens.tokenFor(settings, signal).then((token) => give(null, token), give);
      },
    });
    return this.call<void>((done) => this.smtp.login({ user, oauth2 }, (error) => done(error)));
  }

  /** The server's answer for each recipient. It throws if there was none. */
  async send(from: string, to: readonly string[], message: Readable): Promise<Reply[]> {
    const repliesTo = (errors: SmtpError[] | undefined, otherwise: (address: string) => Reply): Reply[] =>
      to.map((address) => {
        const own = errors?.find(({ recipient }) => recipient === address);
        return own ? replyFrom(address, own) : otherwise(address);
      });
    try {
      const sent = await this.call<SMTPConnection.SentMessageInfo>((done) =>
        this.smtp.send({ from, to: [...to] }, message, done),
      );
      return repliesTo(sent.rejectedErrors, (address) => ({
        address,
        outcome: 'accepted',
        text: oneLine(sent.response),
      }));
    } catch (caught) {
      this.destroy();
      const error = caught as SmtpError;
      if (!error.responseCode) throw error;
      return repliesTo(error.rejectedErrors, (address) => replyFrom(address, error));
    }
  }

  close(): void {
    if (this.isOpen) this.smtp.quit();
    this.isOpen = false;
    // A server that never answers QUIT must not keep the process alive.
    this.socket.unref();
  }

  destroy(): void {
    this.isOpen = false;
    this.smtp.close();
    this.socket.destroy();
  }
}
