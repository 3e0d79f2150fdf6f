import { GROUP, OPERATION, STATUS } from '../../../core/ipp/codes.js';
import {
  type Attributes,
  attribute,
  booleanOf,
  groupOf,
  type IppMessage,
  numberOf,
  stringOf,
  stringsOf,
} from '../../../core/ipp/message.js';
import { Failure } from '../../../core/messages.js';
import { PAPER_SIZES } from '../../../render/impose/settings.js';
import { brokeOff, unreachable } from '../connection.js';
import type { Delivery, Driver, Outcome, PrintData } from '../driver.js';
import { HttpRefusal, IppClient } from './client.js';
import { finishingAttributes } from './finishing.js';
import { follow, type Ticket } from './follow.js';
import {
  ANY_TYPE,
  formatFor,
  isSuccess,
  languagesOf,
  MEDIA_TYPES,
  printerAttributes,
  refusalIn,
  reportOf,
} from './printer-state.js';

const SIDES = { no: 'one-sided', 'long-edge': 'two-sided-long-edge', 'short-edge': 'two-sided-short-edge' };
const MEDIA = {
  letter: 'na_letter_8.5x11in',
  legal: 'na_legal_8.5x14in',
  a4: 'iso_a4_210x297mm',
  a3: 'iso_a3_297x420mm',
};
const PASSING: readonly number[] = [
  STATUS.busy,
  STATUS.serviceUnavailable,
  STATUS.temporaryError,
  STATUS.notAcceptingJobs,
];
const DEVICE_FAULTS: readonly number[] = [STATUS.deviceError, STATUS.internalError];
/** They are about the printer's set-up, and would hold every file alike. */
const NOT_THE_FILE: readonly number[] = [
  STATUS.forbidden,
  STATUS.notAuthenticated,
  STATUS.notAuthorized,
  STATUS.notFound,
];

function jobAttributes({ printing, warn }: Delivery, data: PrintData, printer: Attributes): Attributes | undefined {
  const { duplex, drawer, paper = 'letter' } = printing;
  const job = finishingAttributes(printing, printer, (text) => warn?.(text));
  if (duplex) job.sides = attribute.keyword(SIDES[duplex]);
  if (drawer) {
    const [across, down] = PAPER_SIZES[paper].map((points) => attribute.integer(Math.round((points * 2540) / 72)));
    const size = attribute.collection({ 'x-dimension': across, 'y-dimension': down });
    const source = attribute.keyword(drawer === 'envelope' ? 'envelope' : `tray-${drawer}`);
    job['media-col'] = attribute.collection({
      'media-size': data.isRendered ? size : undefined,
      'media-source': source,
    });
  } else if (data.isRendered && stringsOf(printer, 'media-supported').includes(MEDIA[paper])) {
    job.media = attribute.keyword(MEDIA[paper]);
  }
  return Object.keys(job).length > 0 ? job : undefined;
}

function refusal(answer: IppMessage, { uri }: Delivery): Outcome {
  const reason = `${uri.host} did not take the job: ${refusalIn(answer)}.`;
  if (PASSING.includes(answer.code) || NOT_THE_FILE.includes(answer.code)) return { kind: 'unreachable', reason };
  return { kind: DEVICE_FAULTS.includes(answer.code) ? 'interrupted' : 'rejected', reason };
}

async function submit(client: IppClient, printer: Attributes, delivery: Delivery): Promise<Outcome> {
  const { uri, user, jobName, handOver } = delivery;
  const data = delivery.data(languagesOf(printer));
  const takesAnything = formatFor(printer, ANY_TYPE) || !printer['document-format-supported'];
  const format = formatFor(printer, MEDIA_TYPES[data.language]) ?? (takesAnything ? ANY_TYPE : undefined);
  if (!format) return { kind: 'rejected', reason: `${uri.host} does not take ${data.language.toUpperCase()} data.` };
  let hasSent = false;
  async function* document(): AsyncGenerator<Uint8Array> {
    for await (const piece of data.bytes()) {
      if (!hasSent) handOver('');
      hasSent = true;
      yield piece;
    }
  }
  const attributes = {
    'requesting-user-name': attribute.name(user),
    'job-name': attribute.name(jobName),
    'document-format': attribute.mimeType(format),
  };
  let answer: IppMessage;
  try {
    const job = jobAttributes(delivery, data, printer);
    answer = await client.ask({ operation: OPERATION.printJob, attributes, job, document });
  } catch (error) {
    if (hasSent && !(error instanceof HttpRefusal)) return { kind: 'uncertain', reason: brokeOff(uri, error) };
    return error instanceof Failure ? { kind: 'rejected', reason: error.message } : unreachable(uri, error);
  }
  if (!isSuccess(answer)) return refusal(answer, delivery);
  const job = groupOf(answer, GROUP.job);
  const id = numberOf(job, 'job-id');
  if (id === undefined) return { kind: 'uncertain', reason: `${uri.host} took the job, and gave it no number.` };
  const ticket: Ticket = { id, user, uuid: stringOf(job, 'job-uuid') };
  handOver(JSON.stringify(ticket));
  return follow(client, ticket, delivery);
}

/** `ipp:` and `ipps:`: the printer says which formats it takes, and what becomes of each job. */
export const ippDriver: Driver = {
  name: 'IPP',
  setsPaper: true,
  finishes: true,

  async print(delivery) {
    const client = new IppClient(delivery);
    let printer: Attributes;
    try {
      printer = await printerAttributes(client);
      if (booleanOf(printer, 'printer-is-accepting-jobs') === false) throw new Error('it is not accepting jobs');
    } catch (error) {
      return unreachable(delivery.uri, error);
    }
    return submit(client, printer, delivery);
  },

  async resume(receipt, followed) {
    if (receipt) return follow(new IppClient(followed), JSON.parse(receipt), followed);
    return { kind: 'uncertain', reason: 'Greenbar stopped before the printer had answered.' };
  },

  inspect: async (destination) => reportOf(await printerAttributes(new IppClient(destination))),
};
