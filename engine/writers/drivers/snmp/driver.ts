import { reasonOf } from '../../../core/explain.js';
import { isTwoSided } from '../../../render/impose/settings.js';
import { unreachable } from '../connection.js';
import type { Delivery, Driver, Outcome, PrintData, PrinterReport } from '../driver.js';
import { askBySnmp } from './agent.js';

const POLL_INTERVAL = 2000;
/** How many polls in a row may go unanswered before the outcome is in doubt. */
const MOST_SILENCES = 15;
/** How many polls a printer may be idle while its counter is short of the job. It may be waking up. */
const MOST_IDLE_POLLS = 30;
/** Without a count to go by, a printer that has been idle for this many polls is done. */
const IDLE_POLLS_WHEN_DONE = 3;

async function poll(delivery: Delivery): Promise<PrinterReport> {
  const report = await askBySnmp(delivery);
  delivery.stalled(report.faults.join(', ') || undefined);
  return report;
}

/** Waiting for other people's jobs too means that what the counter gains next is this one. */
async function untilReady(delivery: Delivery): Promise<PrinterReport> {
  for (;;) {
    delivery.signal.throwIfAborted();
    const report = await poll(delivery);
    if (report.state !== 'stopped' && report.state !== 'printing') return report;
    await delivery.site.clock.sleep(POLL_INTERVAL, delivery.signal);
  }
}

async function pollUntil(done: AbortSignal, delivery: Delivery): Promise<void> {
  await delivery.site.clock.sleep(POLL_INTERVAL, done);
  while (!done.aborted) {
    await poll(delivery).catch(() => {}); // A busy printer may not answer, and the transfer tells if it has gone.
    await delivery.site.clock.sleep(POLL_INTERVAL, done);
  }
}

/** Returns why it is in doubt, or nothing once the job has printed. */
async function doubtAbout(delivery: Delivery, before?: number, expected?: number): Promise<string | undefined> {
  let [idlePolls, silences] = [0, 0];
  for (; !delivery.signal.aborted; await delivery.site.clock.sleep(POLL_INTERVAL, delivery.signal)) {
    let report: PrinterReport;
    try {
      report = await poll(delivery);
      silences = 0;
    } catch (error) {
      if (++silences < MOST_SILENCES) continue;
      return `It was sent, and then ${reasonOf(error)}.`;
    }
    idlePolls = report.state === 'stopped' || report.state === 'printing' ? 0 : idlePolls + 1;
    if (before === undefined || report.pageCount === undefined) {
      if (idlePolls >= IDLE_POLLS_WHEN_DONE) return undefined;
      continue;
    }
    const counted = report.pageCount - before;
    if (counted >= (expected ?? 1) && idlePolls >= (expected ? 1 : IDLE_POLLS_WHEN_DONE)) return undefined;
    if (idlePolls >= MOST_IDLE_POLLS) return `The printer is idle, and its counter has moved by only ${counted}.`;
  }
  return 'It was stopped.';
}

async function printWatched(driver: Driver, delivery: Delivery): Promise<Outcome> {
  let before: PrinterReport;
  try {
    before = await untilReady(delivery);
  } catch (error) {
    return unreachable(delivery.uri, error);
  }
  let data: PrintData | undefined;
  const sent = new AbortController();
  const polling = pollUntil(sent.signal, delivery);
  const noted: Delivery['data'] = (accepted) => {
    data = delivery.data(accepted);
    return data;
  };
  const outcome = await driver.print({ ...delivery, stalled: () => {}, data: noted }).finally(() => sent.abort());
  await polling;
  if (outcome.kind !== 'printed') return outcome;
  delivery.allSent();
  // Some counters count sheets.
  const perCopy = data?.sides && Math.ceil(data.sides / (isTwoSided(delivery.printing) ? 2 : 1));
  const reason = await doubtAbout(delivery, before.pageCount, perCopy && perCopy * delivery.copies);
  return reason ? { kind: 'uncertain', reason } : outcome;
}

/**
 * For a driver that hears nothing back: SNMP says when the printer is ready, what has stopped it and when it is done.
 * The counter also moves for other people's jobs, so it confirms no page, and a broken job goes to the operator.
 */
export function watchedBySnmp(driver: Driver): Driver {
  return {
    ...driver,
    name: driver.name === 'Raw' ? 'SNMP' : driver.name,
    print: (delivery) => printWatched(driver, delivery),
  };
}
