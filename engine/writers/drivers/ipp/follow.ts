import { backOff } from '../../../core/clock.js';
import { reasonOf } from '../../../core/explain.js';
import { GROUP, JOB_STATE, OPERATION, STATUS } from '../../../core/ipp/codes.js';
import { type Attributes, attribute, groupOf, numberOf, stringOf, stringsOf } from '../../../core/ipp/message.js';
import type { Followed, Outcome } from '../driver.js';
import { IppClient } from './client.js';
import { isSuccess, printerAttributes, refusalIn, reportOf } from './printer-state.js';

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 2000;
/** How many questions in a row may go unanswered before the outcome is in doubt. */
const MOST_SILENCES = 5;
const CANCEL_TIME = 5000;
const WANTED = ['job-state', 'job-state-reasons', 'job-impressions-completed', 'job-name', 'job-uuid'];

/** What is kept of a job that a printer has taken. */
export interface Ticket {
  id: number;
  user: string;
  uuid?: string;
}

function naming({ id, user }: Ticket): Attributes {
  return { 'job-id': attribute.integer(id), 'requesting-user-name': attribute.name(user) };
}

function outcomeOf(job: Attributes, { id }: Ticket): Outcome | undefined {
  const reasons = stringsOf(job, 'job-state-reasons');
  switch (numberOf(job, 'job-state')) {
    case JOB_STATE.completed:
      if (!reasons.some((reason) => reason.endsWith('completed-with-errors'))) return { kind: 'printed' };
      return { kind: 'uncertain', reason: `The printer ended job ${id} with errors.` };
    case JOB_STATE.canceled:
      return { kind: 'rejected', reason: `Job ${id} was cancelled at the printer.` };
    case JOB_STATE.aborted: {
      const kind = numberOf(job, 'job-impressions-completed') === 0 ? 'rejected' : 'uncertain';
      return { kind, reason: `The printer gave up job ${id}: ${reasons.join(', ') || 'it gives no reason'}.` };
    }
    default:
      return undefined;
  }
}

/** A printer that has been switched off numbers its jobs anew. */
function isAnother(job: Attributes, { uuid }: Ticket, jobName: string): boolean {
  const [itsUuid, itsName] = [stringOf(job, 'job-uuid'), stringOf(job, 'job-name')];
  return uuid && itsUuid ? uuid !== itsUuid : Boolean(itsName && /^\S+ #\d+$/.test(itsName) && itsName !== jobName);
}

/** Asks once. Returns nothing while the job is unfinished, and throws if the printer does not say. */
async function look(
  client: IppClient,
  ticket: Ticket,
  followed: Followed,
  asksPrinter: boolean,
): Promise<Outcome | undefined> {
  const attributes = { ...naming(ticket), 'requested-attributes': attribute.keyword(...WANTED) };
  const answer = await client.ask({ operation: OPERATION.getJobAttributes, attributes });
  const job = groupOf(answer, GROUP.job);
  if (answer.code === STATUS.notFound || answer.code === STATUS.gone || isAnother(job, ticket, followed.jobName))
    return { kind: 'uncertain', reason: `The printer no longer knows job ${ticket.id}, and never reported its end.` };
  if (!isSuccess(answer) || !job['job-state']) throw new Error(`it answers "${refusalIn(answer)}"`);
  const outcome = outcomeOf(job, ticket);
  followed.confirm(numberOf(job, 'job-impressions-completed') ?? 0);
  if (outcome?.kind === 'printed') followed.stalled(undefined);
  if (outcome || !asksPrinter) return outcome;
  const { faults } = reportOf(await printerAttributes(client));
  const isHeld = numberOf(job, 'job-state') === JOB_STATE.held;
  followed.stalled(faults.join(', ') || (isHeld ? 'the job is held at the printer' : undefined));
  return undefined;
}

/** Returns the outcome if the job had ended by itself. */
async function cancel(ticket: Ticket, followed: Followed): Promise<Outcome | undefined> {
  const limit = new AbortController();
  const cancelTimer = followed.site.clock.after(CANCEL_TIME, () => limit.abort());
  const client = new IppClient({ ...followed, signal: limit.signal });
  try {
    await client.ask({ operation: OPERATION.cancelJob, attributes: naming(ticket) });
    return await look(client, ticket, followed, false);
  } catch {
    return undefined;
  } finally {
    cancelTimer();
  }
}

/** Asks after a job until it has ended. One that an operator stops is cancelled, and one that a restart stops is not. */
export async function follow(client: IppClient, ticket: Ticket, followed: Followed): Promise<Outcome> {
  const { site, signal } = followed;
  followed.allSent();
  for (let looks = 0, silences = 0; !signal.aborted; looks++) {
    try {
      const outcome = await look(client, ticket, followed, looks > 0);
      if (outcome) return outcome;
      silences = 0;
    } catch (error) {
      const reason = `The printer took job ${ticket.id}, and cannot be asked about it: ${reasonOf(error)}.`;
      if (++silences >= MOST_SILENCES && !signal.aborted) return { kind: 'uncertain', reason };
    }
    await site.clock.sleep(silences ? backOff(silences) : Math.min(FIRST_PAUSE * (looks + 1), LONGEST_PAUSE), signal);
  }
  const ended = site.stopping.aborted ? undefined : await cancel(ticket, followed);
  return ended ?? { kind: 'uncertain', reason: 'It was stopped.' };
}
