import { Definitions } from '../../cl/definitions/definitions.js';
import type { ByteReader } from '../../core/byte-reader.js';
import { GROUP, STATUS } from '../../core/ipp/codes.js';
import { type Attributes, groupOf, type IppMessage, numberOf, stringOf } from '../../core/ipp/message.js';
import { parseQualified, type QualifiedName } from '../../core/names.js';
import { remembered } from '../../core/remembered.js';
import type { Site } from '../../core/site.js';
import { printable } from '../../core/text.js';
import { type OutputQueue, outputQueues } from '../../spool/output-queues.js';
import { DEFAULT_QUEUE } from '../../spool/queues.js';
import type { Sender } from '../senders.js';
import { ownerFor } from '../submit.js';

/** Ends a request with a status. It concerns only the client, so the operator is not told. */
export class IppRefusal extends Error {
  constructor(
    readonly status: number,
    text: string,
    readonly unsupported: Attributes = {},
  ) {
    super(text);
  }
}

const CHARSETS = ['utf-8', 'us-ascii'];

const PATHS_REMEMBERED = 64;

const pathOf = remembered((uri) => {
  try {
    return decodeURIComponent(new URL(uri).pathname);
  } catch {
    throw new IppRefusal(STATUS.badRequest, 'The URI of the printer or job is not valid.');
  }
}, PATHS_REMEMBERED);

/** One request that has passed the checks that RFC 8011 makes of all. */
export class IppRequest {
  readonly operation: Attributes;
  readonly sender: Sender;
  /** What the client asked for and will not get. */
  readonly unsupported: Attributes = Object.create(null);

  constructor(
    readonly site: Site,
    readonly message: IppMessage,
    /** At the first byte of the document. */
    readonly reader: ByteReader,
    /** The host and port by which the client knows this server. */
    readonly authority: string,
    address: string,
  ) {
    this.operation = groupOf(message, GROUP.operation);
    this.sender = { address, user: ownerFor(this.text('requesting-user-name')) };
    const [first, second] = Object.keys(message.groups[0]?.attributes ?? {});
    if (![1, 2].includes(message.version[0]))
      throw new IppRefusal(STATUS.versionNotSupported, 'Greenbar speaks IPP 1.0 to 2.0.');
    if (message.requestId <= 0) throw new IppRefusal(STATUS.badRequest, 'The request id must be above 0.');
    if (first !== 'attributes-charset' || second !== 'attributes-natural-language')
      throw new IppRefusal(STATUS.badRequest, 'A request starts with its charset and its natural language.');
    if (!CHARSETS.includes(this.text('attributes-charset')?.toLowerCase() ?? ''))
      throw new IppRefusal(STATUS.charsetNotSupported, 'Greenbar takes attributes in UTF-8.');
  }

  text(name: string): string | undefined {
    return printable(stringOf(this.operation, name) ?? '').slice(0, 255) || undefined;
  }

  queueName(): QualifiedName {
    const uri = stringOf(this.operation, 'printer-uri');
    if (!uri) throw new IppRefusal(STATUS.badRequest, 'The request has no printer-uri.');
    // @compat Windows adds /.printer, and clients that are given only a host try /ipp/print.
    const path = pathOf(uri).replace(/\/(\.printer)?$/, '');
    if (path === '/ipp/print' || path === '/ipp') return DEFAULT_QUEUE;
    const [, name] = /^\/(?:printers|ipp\/print)\/(.{1,128})$/.exec(path) ?? [];
    if (name) return parseQualified(printable(name));
    throw new IppRefusal(STATUS.notFound, 'Printers are at /printers/OUTQ or /printers/LIBRARY/OUTQ.');
  }

  queue(): OutputQueue {
    const name = this.queueName();
    const queue = this.site.use(Definitions).find(outputQueues, name);
    if (!queue) throw new IppRefusal(STATUS.notFound, `Output queue ${name.name} not found.`);
    return queue;
  }

  jobId(): number {
    const uri = stringOf(this.operation, 'job-uri');
    if (uri) return Number(/^\/jobs\/(\d{1,10})$/.exec(pathOf(uri))?.[1] ?? 0);
    const id = numberOf(this.operation, 'job-id');
    if (id !== undefined && this.operation['printer-uri']) return id;
    throw new IppRefusal(STATUS.badRequest, 'The request has neither a job-uri nor a printer-uri and a job-id.');
  }

  printerUri({ library, name }: QualifiedName): string {
    const isFoundByName = this.site.use(Definitions).find(outputQueues, name)?.library === library;
    const parts = isFoundByName ? [name] : [library, name];
    return `ipp://${this.authority}/printers/${parts.map(encodeURIComponent).join('/')}`;
  }
}
