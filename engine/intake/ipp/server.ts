import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { ByteReader } from '../../core/byte-reader.js';
import { explain } from '../../core/explain.js';
import { GROUP, STATUS } from '../../core/ipp/codes.js';
import { readIpp } from '../../core/ipp/decode.js';
import { encodeIpp } from '../../core/ipp/encode.js';
import { type Attributes, attribute, type Group, type IppMessage, PREAMBLE } from '../../core/ipp/message.js';
import { type Address, type Listener, listen } from '../../core/listen.js';
import { Pieces } from '../../core/pieces.js';
import type { Site } from '../../core/site.js';
import { NOT_ACCEPTING } from '../../spool/accepting.js';
import { TOO_LARGE, TOO_MANY_PAGES } from '../../spool/content/limits.js';
import { addressOf, LONGEST_SILENCE, reportRefusal } from '../door.js';
import { WaysIn } from '../listeners.js';
import { IppJobs } from './jobs.js';
import { OPERATIONS } from './operations.js';
import { IppRefusal, IppRequest } from './request.js';

const ABOUT = 'Greenbar takes print jobs here by IPP. Add a printer with this address: /printers/OUTQ.\n';
const MOST_READ_PAST_LIMIT = 64 * 1024 * 1024;

/** By message id. After any other failure the client may try again. */
const STATUSES: Record<string, number> = {
  CPF3357: STATUS.notFound,
  CPF2207: STATUS.notPossible,
  [NOT_ACCEPTING]: STATUS.notAcceptingJobs,
  [TOO_LARGE]: STATUS.tooLarge,
  [TOO_MANY_PAGES]: STATUS.tooLarge,
  GBR0001: STATUS.internalError,
};

interface Answer {
  status: number;
  text?: string;
  unsupported: Attributes;
  groups: Group[];
}

function authorityOf({ headers, socket }: IncomingMessage): string {
  const local = socket.localAddress?.includes(':') ? `[${socket.localAddress}]` : socket.localAddress;
  const host = /^([\w.-]{1,253}|\[[\da-f:.]+\])(:\d{1,5})?$/i.exec(headers.host ?? '');
  return `${host?.[1] ?? local}${host?.[2] ?? `:${socket.localPort}`}`;
}

async function answer(site: Site, http: IncomingMessage, message: IppMessage, reader: ByteReader): Promise<Answer> {
  const address = addressOf(http.socket);
  try {
    const request = new IppRequest(site, message, reader, authorityOf(http), address);
    const operation = OPERATIONS[message.code];
    if (!operation) throw new IppRefusal(STATUS.operationNotSupported, 'Greenbar does not offer that operation.');
    site.use(IppJobs).tidy();
    const groups = await operation(request);
    const { unsupported } = request;
    return { status: Object.keys(unsupported).length > 0 ? STATUS.okIgnored : STATUS.ok, unsupported, groups };
  } catch (error) {
    if (error instanceof IppRefusal)
      return { status: error.status, text: error.message, unsupported: error.unsupported, groups: [] };
    reportRefusal(site, 'IPP', `IPP job from ${address}`, error);
    const { id, text } = explain(error);
    const status = STATUSES[id] ?? STATUS.temporaryError;
    // A suggestion would give the names of queues to a stranger.
    return { status, text: text.replace(/ Did you mean.*/, ''), unsupported: {}, groups: [] };
  }
}

function responseTo({ version, requestId }: IppMessage, { status, text, unsupported, groups }: Answer): Buffer {
  const operation = { ...PREAMBLE, 'status-message': text ? attribute.text(text.slice(0, 120)) : undefined };
  const refused = Object.keys(unsupported).length > 0 ? [{ tag: GROUP.unsupported, attributes: unsupported }] : [];
  return encodeIpp({
    version: status === STATUS.versionNotSupported && version[0] > 0 ? [2, 0] : version,
    code: status,
    requestId,
    groups: [{ tag: GROUP.operation, attributes: operation }, ...refused, ...groups],
  });
}

function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) }).end(body);
}

async function serveRequest(site: Site, http: IncomingMessage, response: ServerResponse): Promise<void> {
  if (http.method !== 'POST') return reply(response, 200, 'text/plain', ABOUT);
  // A web page can make a browser post other types here, but not this one.
  if (!/^application\/ipp\b/i.test(http.headers['content-type'] ?? ''))
    return reply(response, 415, 'text/plain', ABOUT);
  const reader = new ByteReader(new Pieces(http));
  try {
    const message = await readIpp(reader);
    const answered = await answer(site, http, message, reader);
    // Clients send all of a refused document before they look for the answer. One that is too large may never end.
    const most = answered.status === STATUS.tooLarge ? MOST_READ_PAST_LIMIT : Number.POSITIVE_INFINITY;
    if (!http.readableEnded) for await (const _unread of reader.upTo(most));
    if (!http.complete) response.setHeader('Connection', 'close');
    reply(response, 200, 'application/ipp', responseTo(message, answered));
  } catch (error) {
    response.setHeader('Connection', 'close');
    reply(response, 400, 'text/plain', `${explain(error).text}\n`);
  }
}

export function listenForIpp(site: Site, address: Address): Promise<Listener> {
  // A large document may take any time, so only silence ends a request.
  const options = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 60_000, noDelay: true };
  const server = createServer(options, (http, response) =>
    site.background('IPP', () => serveRequest(site, http, response)),
  );
  server.setTimeout(LONGEST_SILENCE);
  server.prependListener('connection', (socket) => site.use(WaysIn).admits('IPP', socket));
  return listen(server, 'ipp', address);
}
