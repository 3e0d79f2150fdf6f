import { GROUP, OPERATION, STATUS } from '../../core/ipp/codes.js';
import { booleanOf, type Group, numberOf } from '../../core/ipp/message.js';
import type { QualifiedName } from '../../core/names.js';
import { acceptingQueue } from '../../spool/accepting.js';
import type { Upload } from '../../spool/content/upload.js';
import { Receiving } from '../../spool/receiving.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { Senders } from '../senders.js';
import { fileNameFor } from '../submit.js';
import { describeJob, describePrinter, isRestricted, jobStatus } from './describe.js';
import { hasEnded, type IppJob, IppJobs, type Ticket } from './jobs.js';
import { IppRefusal, type IppRequest } from './request.js';
import { checkDocument, ticketOf } from './ticket.js';

type Operation = (request: IppRequest) => Group[] | Promise<Group[]>;

const MOST_JOBS_LISTED = 500;

function receipt(request: IppRequest, job: IppJob | undefined): Group[] {
  return job ? [{ tag: GROUP.job, attributes: jobStatus(request, job) }] : [];
}

/** To any other address a job does not exist. */
function jobFromHere(request: IppRequest): IppJob {
  const id = request.jobId();
  const job = request.site.use(IppJobs).find(id);
  const isHidden = job && job.user !== request.sender.user && isRestricted(request, job);
  if (job?.address === request.sender.address && !isHidden) return job;
  throw new IppRefusal(STATUS.notFound, `Job ${id} not found.`);
}

function ownJob(request: IppRequest): IppJob {
  const job = jobFromHere(request);
  if (job.user === request.sender.user) return job;
  throw new IppRefusal(STATUS.notAuthorized, `Job ${job.id} was sent under another name.`);
}

function openJob(request: IppRequest): IppJob {
  const job = ownJob(request);
  if (job.phase === 'open') return job;
  const status = job.phase === 'canceled' ? STATUS.jobCanceled : STATUS.notPossible;
  throw new IppRefusal(status, `Job ${job.id} takes no more documents.`);
}

const documentOf = ({ site, reader }: IppRequest): Promise<Upload> =>
  site.use(Receiving).upload(reader.upTo(Number.POSITIVE_INFINITY));

async function spool(
  { site, sender }: IppRequest,
  content: Upload,
  queue: QualifiedName,
  { title, copies, priority, hold }: Ticket,
  stored: (file: SpooledFile) => void,
): Promise<void> {
  const extras = { title, origin: `IPP from ${sender.address}` };
  const file = { name: fileNameFor(title), owner: sender.user, queue, copies, priority, hold, extras };
  await site.use(Receiving).accept([{ content, file, hints: {}, stored }]);
}

function validated(request: IppRequest): { queue: QualifiedName; ticket: Ticket } {
  const queue = acceptingQueue(request.site, request.queueName());
  checkDocument(request);
  return { queue, ticket: ticketOf(request) };
}

async function printJob(request: IppRequest): Promise<Group[]> {
  const { queue, ticket } = validated(request);
  const jobs = request.site.use(IppJobs);
  const content = await documentOf(request);
  if (content.size === 0) throw new IppRefusal(STATUS.badRequest, 'The request holds no document.');
  let job: IppJob | undefined;
  await spool(request, content, queue, ticket, (file) => {
    job = jobs.addWhole(file, request.sender, ticket);
  });
  // A writer may have had its turn already.
  return receipt(request, job?.phase === 'waiting' ? jobs.find(job.id) : job);
}

function createJob(request: IppRequest): Group[] {
  const { queue, ticket } = validated(request);
  return receipt(request, request.site.use(IppJobs).open(queue, request.sender, ticket));
}

async function sendDocument(request: IppRequest): Promise<Group[]> {
  const isLast = booleanOf(request.operation, 'last-document');
  if (isLast === undefined) throw new IppRefusal(STATUS.badRequest, 'Send-Document needs last-document.');
  const jobs = request.site.use(IppJobs);
  const { id, queue, ticket, documents } = openJob(request);
  acceptingQueue(request.site, queue);
  checkDocument(request);
  const content = await documentOf(request);
  const ownTitle = request.text('document-name');
  const title = documents === 0 && isLast ? (ticket.title ?? ownTitle) : (ownTitle ?? ticket.title);
  if (content.size > 0) {
    await spool(request, content, queue, { ...ticket, title }, (file) => {
      if (jobs.find(id)?.phase === 'canceled') throw new IppRefusal(STATUS.jobCanceled, `Job ${id} was cancelled.`);
      jobs.addDocument(id, file, request.sender);
      if (isLast) jobs.close(id);
    });
  } else if (isLast) jobs.close(id);
  return receipt(request, jobs.find(id));
}

function closeJob(request: IppRequest): Group[] {
  const { id } = ownJob(request);
  const jobs = request.site.use(IppJobs);
  jobs.close(id);
  return receipt(request, jobs.find(id));
}

function cancelJob(request: IppRequest): Group[] {
  const job = ownJob(request);
  if (hasEnded(job)) throw new IppRefusal(STATUS.notPossible, `Job ${job.id} has ended already.`);
  request.site.use(IppJobs).cancel(job);
  return [];
}

function getJobs(request: IppRequest): Group[] {
  const { site, operation, sender } = request;
  const queue = request.queue();
  const which = request.text('which-jobs') ?? 'not-completed';
  if (!['not-completed', 'completed', 'all'].includes(which)) {
    const unsupported = { 'which-jobs': operation['which-jobs'] };
    throw new IppRefusal(STATUS.attributesNotSupported, `which-jobs ${which} is not supported.`, unsupported);
  }
  if (site.use(Senders).opennessOf(queue) === 'none') return [];
  const from = { address: sender.address, user: booleanOf(operation, 'my-jobs') ? sender.user : '' };
  const limit = Math.max(1, Math.min(numberOf(operation, 'limit') ?? MOST_JOBS_LISTED, MOST_JOBS_LISTED));
  return (which === 'all' ? [false, true] : [which === 'completed'])
    .flatMap((ended) => site.use(IppJobs).on(queue, ended, from, limit))
    .filter((job) => !isRestricted(request, job))
    .slice(0, limit)
    .map((job) => ({ tag: GROUP.job, attributes: describeJob(request, job, ['job-id', 'job-uri']) }));
}

/** By operation code. Each gives the groups of its response. */
export const OPERATIONS: Record<number, Operation> = {
  [OPERATION.printJob]: printJob,
  [OPERATION.validateJob]: (request) => {
    validated(request);
    return [];
  },
  [OPERATION.createJob]: createJob,
  [OPERATION.sendDocument]: sendDocument,
  [OPERATION.closeJob]: closeJob,
  [OPERATION.cancelJob]: cancelJob,
  [OPERATION.getJobAttributes]: (request) => [
    { tag: GROUP.job, attributes: describeJob(request, jobFromHere(request)) },
  ],
  [OPERATION.getJobs]: getJobs,
  [OPERATION.getPrinterAttributes]: (request) => [
    { tag: GROUP.printer, attributes: describePrinter(request, request.queue()) },
  ],
};
