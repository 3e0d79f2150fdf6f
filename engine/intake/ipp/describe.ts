// Queues and jobs as IPP attributes.
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { OPERATION, PRINTER_STATE } from '../../core/ipp/codes.js';
import { type Attribute, type Attributes, attribute, stringsOf } from '../../core/ipp/message.js';
import type { OutputQueue } from '../../spool/output-queues.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { RANK } from '../../spool/status.js';
import { LONGEST_SILENCE } from '../door.js';
import { Senders } from '../senders.js';
import { hasEnded, type IppJob, IppJobs } from './jobs.js';
import type { IppRequest } from './request.js';
import { FORMATS, JOB_TEMPLATE } from './ticket.js';

/** IPP counts seconds since the printer started, in 31 bits. Jobs outlive a restart, so this counts from 2020. */
const upTime = (time: number): Attribute =>
  attribute.integer(Math.max(1, Math.floor((time - Date.UTC(2020, 0)) / 1000)));

/** Those that the request names, singly or by the name of their group. */
function requested(request: IppRequest, groups: Record<string, Attributes>, byDefault = ['all']): Attributes {
  const asked = stringsOf(request.operation, 'requested-attributes');
  const names = asked.length > 0 ? asked : byDefault;
  const entries = Object.entries(groups).flatMap(([group, attributes]) =>
    Object.entries(attributes).filter(([name]) => [name, group, 'all'].some((one) => names.includes(one))),
  );
  return Object.fromEntries(entries);
}

function uuidOf({ library, name, createdAt }: OutputQueue): string {
  const hex = createHash('sha256').update(`${hostname()} ${library}/${name} ${createdAt}`).digest('hex');
  return `urn:uuid:${hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5')}`;
}

function printerState({ site }: IppRequest, queue: OutputQueue): Attributes {
  const { heldBy, files } = site.use(Queues).stateOf(queue);
  const isSecret = site.use(Senders).opennessOf(queue) === 'none';
  const where = 'queue_library = ? AND queue = ? AND rank = ? LIMIT 1';
  const isBusy = !isSecret && site.use(Spool).select(where, queue.library, queue.name, RANK.withWriter).length > 0;
  const state = heldBy !== null ? 'stopped' : isBusy ? 'processing' : 'idle';
  return {
    'printer-state': attribute.enum(PRINTER_STATE[state]),
    'printer-state-reasons': attribute.keyword(heldBy === null ? 'none' : 'paused'),
    'printer-is-accepting-jobs': attribute.boolean(queue.attributes.ACCEPT),
    'queued-job-count': attribute.integer(isSecret ? 0 : files),
    'printer-up-time': upTime(site.clock.now()),
    'printer-current-time': attribute.dateTime(new Date(site.clock.now())),
  };
}

export function describePrinter(request: IppRequest, queue: OutputQueue): Attributes {
  const uri = request.printerUri(queue);
  const description = {
    'printer-uri-supported': attribute.uri(uri),
    'uri-security-supported': attribute.keyword('none'),
    'uri-authentication-supported': attribute.keyword('requesting-user-name'),
    'printer-name': attribute.name(queue.name),
    'printer-info': attribute.text(queue.attributes.TEXT || queue.name),
    'printer-location': attribute.text(''),
    'printer-make-and-model': attribute.text('Greenbar Output Queue'),
    'printer-device-id': attribute.text('MFG:Greenbar;MDL:Output Queue;CMD:PDF,POSTSCRIPT,PCL;'),
    'printer-more-info': attribute.uri(uri.replace(/^ipp/, 'http')),
    'printer-uuid': attribute.uri(uuidOf(queue)),
    ...printerState(request, queue),
    'ipp-versions-supported': attribute.keyword('1.0', '1.1', '2.0'),
    'operations-supported': attribute.enum(...Object.values(OPERATION)),
    'charset-configured': attribute.charset('utf-8'),
    'charset-supported': attribute.charset('utf-8', 'us-ascii'),
    'natural-language-configured': attribute.language('en'),
    'generated-natural-language-supported': attribute.language('en'),
    'document-format-default': attribute.mimeType('application/octet-stream'),
    'document-format-supported': attribute.mimeType(...FORMATS),
    'compression-supported': attribute.keyword('none'),
    'pdl-override-supported': attribute.keyword('not-attempted'),
    'multiple-document-jobs-supported': attribute.boolean(true),
    'multiple-operation-time-out': attribute.integer(LONGEST_SILENCE / 1000),
    'which-jobs-supported': attribute.keyword('not-completed', 'completed', 'all'),
    'color-supported': attribute.boolean(true),
    'pages-per-minute': attribute.integer(0),
    'pages-per-minute-color': attribute.integer(0),
  };
  return requested(request, { 'printer-description': description, 'job-template': JOB_TEMPLATE });
}

/** Whether a job's title and user must stay hidden: its queue, or the one that it was routed to, is restricted. */
export function isRestricted({ site }: IppRequest, job: IppJob): boolean {
  if (job.wasRestricted) return true;
  const senders = site.use(Senders);
  const queues = site.use(Queues).all();
  const places = [job.queue, ...senders.filesOfIppJob(job.id).map(({ queue }) => queue)];
  return places.some(({ library, name }) => {
    const queue = queues.find((other) => other.name === name && other.library === library);
    return !queue || senders.opennessOf(queue) === 'none';
  });
}

/** What the answer to an operation on a job says of it. */
export function jobStatus({ site, authority }: IppRequest, job: IppJob): Attributes {
  const [state, reason] = site.use(IppJobs).stateOf(job);
  return {
    'job-id': attribute.integer(job.id),
    'job-uri': attribute.uri(`ipp://${authority}/jobs/${job.id}`),
    'job-state': attribute.enum(state),
    'job-state-reasons': attribute.keyword(reason),
  };
}

export function describeJob(request: IppRequest, job: IppJob, byDefault?: string[]): Attributes {
  const { site } = request;
  const { title = 'Untitled', userName = job.user, copies } = job.ticket;
  const isHidden = isRestricted(request, job);
  const endedAt = hasEnded(job) ? upTime(job.changedAt) : attribute.noValue();
  const description = {
    ...jobStatus(request, job),
    'job-printer-uri': attribute.uri(request.printerUri(job.queue)),
    'job-name': attribute.name(isHidden ? 'Withheld' : title),
    'job-originating-user-name': attribute.name(isHidden ? 'Withheld' : userName),
    'number-of-documents': attribute.integer(job.documents),
    'time-at-creation': upTime(job.createdAt),
    'time-at-processing': endedAt,
    'time-at-completed': endedAt,
    'job-printer-up-time': upTime(site.clock.now()),
  };
  const groups = { 'job-description': description, 'job-template': { copies: attribute.integer(copies) } };
  return requested(request, groups, byDefault);
}
