import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request } from 'node:http';
import { isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { ByteReader } from '../../../core/byte-reader.js';
import { GROUP, STATUS } from '../../../core/ipp/codes.js';
import { readIpp } from '../../../core/ipp/decode.js';
import { encodeIpp } from '../../../core/ipp/encode.js';
import { type Attributes, attribute, type IppMessage, PREAMBLE } from '../../../core/ipp/message.js';
import { connectTo } from '../connection.js';
import { type Destination, hostOf } from '../driver.js';

const IPP_PORT = 631;
const ANSWER_TIME = 30_000;
/** A printer may answer Print-Job only when it has printed most of it. */
const JOB_ANSWER_TIME = 30 * 60_000;

export interface IppRequest {
  operation: number;
  attributes?: Attributes;
  job?: Attributes;
  /** Called once the printer is connected, and trusted. */
  document?(): AsyncIterable<Uint8Array>;
}

/** The server answered, and not in IPP. It has kept nothing of the request. */
export class HttpRefusal extends Error {}

/** A server, or a proxy in front of it, gives these also after the job has been passed on. */
const OUTCOME_UNKNOWN = [500, 502, 504];
const HTTP_HINTS: Record<number, string> = { 401: ', and wants a sign-on', 426: ', and wants ipps: in its URI' };

function httpFault(status: number): Error {
  const text = `it answers HTTP ${status}${HTTP_HINTS[status] ?? ''}`;
  return OUTCOME_UNKNOWN.includes(status) ? new Error(text) : new HttpRefusal(text);
}

export class UntrustedCertificate extends Error {
  constructor(readonly fingerprint: string) {
    super('its certificate is not trusted (see TSTPRT)');
  }
}

/** The certificate is checked here, and not by TLS, so that a self-signed one can be pinned. Nothing is sent first. */
async function secured(plain: Socket, { uri, printer }: Destination): Promise<Socket> {
  const host = hostOf(uri);
  const socket = connectSecurely({
    socket: plain,
    host,
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: false,
  });
  socket.on('error', () => {});
  await once(socket, 'secureConnect');
  const fingerprint = (socket.getPeerCertificate().fingerprint256 ?? '').replaceAll(':', '');
  const { CERT } = printer.attributes;
  if (CERT === '*VERIFY' ? socket.authorized : CERT === fingerprint) return socket;
  throw new UntrustedCertificate(fingerprint);
}

async function writeBody(outgoing: ClientRequest, head: Buffer, document?: AsyncIterable<Uint8Array>): Promise<void> {
  if (!document) return void outgoing.end(head);
  const closed = new Promise((resolve) => outgoing.once('close', resolve));
  outgoing.write(head);
  for await (const piece of document) {
    if (outgoing.destroyed) return;
    await Promise.race([new Promise((resolve) => outgoing.write(piece, resolve)), closed]);
  }
  outgoing.end();
}

/** Talks to one IPP printer, on a new connection for each request. */
export class IppClient {
  private version: IppMessage['version'] = [2, 0];
  private requests = 0;

  constructor(private readonly destination: Destination) {}

  private encode({ operation, attributes, job }: IppRequest): Buffer {
    const target = { ...PREAMBLE, 'printer-uri': attribute.uri(this.destination.uri.href), ...attributes };
    const groups = [
      { tag: GROUP.operation, attributes: target },
      ...(job ? [{ tag: GROUP.job, attributes: job }] : []),
    ];
    return encodeIpp({ version: this.version, code: operation, requestId: ++this.requests, groups });
  }

  private async exchange(socket: Socket, asked: IppRequest, onSent: () => void): Promise<IppMessage> {
    const { uri } = this.destination;
    const outgoing = request({
      createConnection: () => socket,
      method: 'POST',
      path: (uri.pathname || '/') + uri.search,
      headers: { host: `${uri.hostname}:${uri.port || IPP_PORT}`, 'content-type': 'application/ipp' },
    });
    outgoing.on('error', () => {});
    const answered = once(outgoing, 'response') as Promise<[IncomingMessage]>;
    // A printer that refuses may answer before it has read the document.
    const sent = writeBody(outgoing, this.encode(asked), asked.document?.()).then(onSent);
    const [incoming] = await Promise.race([answered, sent.then(() => answered)]);
    if (incoming.statusCode !== 200) throw httpFault(incoming.statusCode ?? 0);
    return readIpp(new ByteReader(incoming));
  }

  private async post(asked: IppRequest): Promise<IppMessage> {
    const { site, uri, signal } = this.destination;
    const plain = await connectTo(this.destination, IPP_PORT);
    let socket = plain;
    const stop = (): void => void socket.destroy(new Error(signal.aborted ? 'it was stopped' : 'there was no answer'));
    let cancelTimer = site.clock.after(ANSWER_TIME, stop);
    let isOver = false;
    signal.addEventListener('abort', stop);
    try {
      if (uri.protocol === 'ipps:') socket = await secured(plain, this.destination);
      // A printer that is out of paper stops reading, for as long as it takes.
      if (asked.document) cancelTimer();
      return await this.exchange(socket, asked, () => {
        if (asked.document && !isOver) cancelTimer = site.clock.after(JOB_ANSWER_TIME, stop);
      });
    } finally {
      isOver = true;
      cancelTimer();
      signal.removeEventListener('abort', stop);
      socket.destroy();
      plain.destroy();
    }
  }

  /** Throws if no answer comes in IPP. A printer that knows only version 1.1 is asked in that from then on. */
  async ask(asked: IppRequest): Promise<IppMessage> {
    const answer = await this.post(asked);
    const isTooNew = answer.code === STATUS.versionNotSupported || answer.code === STATUS.badRequest;
    if (!isTooNew || this.version[0] === 1 || asked.document) return answer;
    this.version = [1, 1];
    return this.post(asked);
  }
}
