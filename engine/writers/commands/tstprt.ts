import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import type { Fact } from '../../cl/views/view.js';
import { formatDateTime } from '../../core/dates.js';
import type { Site } from '../../core/site.js';
import type { PrinterReport } from '../drivers/driver.js';
import { driverFor } from '../drivers/drivers.js';
import { askByPjl } from '../drivers/pjl/inspect.js';
import { Fleet } from '../fleet.js';
import { paperOf, snmpVersionOf, speaksPjl } from '../printers/profile.js';
import { type Printer, printers } from '../printers.js';
import { testPage } from '../printing/own-pages.js';
import { chosenLanguage, ownPages } from '../printing/print-data.js';
import { WriterStore } from '../writer-store.js';
import { conditionOf } from './wrkprtsts.js';

const TEST_PAGE_TIME = 90_000;
const KEEP = 'Keep the driver that it has.';

/** A raw port is asked in PJL whatever its driver, since that is the best one if it answers. */
async function suggestionFor(site: Site, printer: Printer, report: PrinterReport): Promise<[string, PrinterReport]> {
  const { name, attributes } = printer;
  const { protocol } = driverFor(printer).uri;
  const change = (driver: string): string => `CHGDEVPRT DEVD(${name}) SYSDRVPGM(${driver})`;
  if (report.facts?.some(({ label }) => label === 'Certificate'))
    return ['Check the certificate, and give it as CERT.', report];
  if (report.state === 'unreachable') return ['Check the address, the port and the power.', report];
  if (protocol === 'lpd:') return ['Use IPP or PJL if it has them: they confirm.', report];
  if (protocol !== 'socket:') return [KEEP, report];
  if (speaksPjl(attributes)) return [report.warnings.includes('no answer to PJL') ? change('*NONE') : KEEP, report];
  const byPjl = await site
    .use(Fleet)
    .briefly(printer, askByPjl)
    .catch(() => undefined);
  if (byPjl) return [change('*HPPJLDRV'), report.state === 'unknown' ? byPjl : report];
  return [snmpVersionOf(attributes) ? KEEP : `No PJL. Try ${change('*IBMSNMPDRV')}`, report];
}

/** It goes straight to the printer, so it needs no writer and waits behind no file. */
async function printTestPage(site: Site, printer: Printer, user: string, cancelled: AbortSignal): Promise<string> {
  const { driver, uri } = driverFor(printer);
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const cancelTimer = site.clock.after(TEST_PAGE_TIME, stop);
  cancelled.addEventListener('abort', stop);
  const printing = { paper: paperOf(printer.attributes), ccsid: printer.attributes.CCSID };
  let fault: string | undefined;
  const ignore = (): void => {};
  const outcome = await driver
    .print({
      ...{ site, printer, uri, user, printing, jobName: 'TESTPAGE', copies: 1, signal: stopper.signal },
      ...{ handOver: ignore, allSent: ignore, confirm: ignore },
      stalled(reported) {
        fault ??= reported;
        if (reported) stop();
      },
      data(accepted) {
        const language = chosenLanguage(printer, accepted);
        const facts = {
          Address: uri.href,
          Driver: driver.name,
          Language: language.toUpperCase(),
          'Asked for by': user,
        };
        const page = testPage(printer.name, [...Object.entries(facts), ['Printed', formatDateTime(site.clock.now())]]);
        return ownPages([page], 1, language, printing);
      },
    })
    .finally(() => {
      cancelTimer();
      cancelled.removeEventListener('abort', stop);
    });
  if (outcome.kind !== 'printed') return `Not confirmed: ${fault ?? ('reason' in outcome ? outcome.reason : '')}`;
  const isConfirmed = !['Raw', 'LPR'].includes(driver.name) || snmpVersionOf(printer.attributes);
  return isConfirmed ? 'Printed' : 'Sent; this driver cannot confirm it';
}

export const TSTPRT = command({
  name: 'TSTPRT',
  title: 'Test Printer',
  help: 'Connects to a printer, reports what it finds, suggests a driver and prints a test page.',
  needs: ['*JOBCTL', '*SPLCTL', '*IOSYSCFG'],
  params: {
    DEV: param(type.name({ of: '*DEVD' }), { prompt: 'Printer', help: 'The printer to test.', required: true }),
    TESTPAGE: param(type.yesOrNo, {
      prompt: 'Print a test page',
      help: 'Even with *NO, a printer on a raw port that does not know PJL may print the four lines that ask it.',
      default: '*YES',
    }),
  },
  async run({ DEV, TESTPAGE }, { site, session, signal, progress }) {
    const printer = site.use(Definitions).require(printers, DEV);
    const { driver, uri } = driverFor(printer);
    progress(`Asking ${DEV}`);
    const found = await site.use(Fleet).ask(printer);
    const isBusy = (site.use(WriterStore).onDevice(DEV)?.receipt ?? null) !== null;
    const [suggestion, report] = isBusy
      ? ['Test again when its writer is idle.', found]
      : await suggestionFor(site, printer, found);
    const canPrint = TESTPAGE && !isBusy && report.faults.length === 0;
    if (canPrint) progress('Printing a test page');
    const page = canPrint ? await printTestPage(site, printer, session.user, signal) : 'Not sent';
    const facts: Fact[] = [
      { label: 'Printer', value: DEV },
      { label: 'Address', value: uri.href },
      { label: 'Driver', value: driver.name, help: 'It follows from URI, SYSDRVPGM and SNMP.' },
      { label: 'Condition', value: conditionOf(report), help: 'What the printer says of itself.' },
      { label: 'Model', value: report.model ?? 'Not told' },
      { label: 'Toner', value: report.toner === undefined ? 'Not told' : `${report.toner}%` },
      { label: 'Page counter', value: String(report.pageCount ?? 'Not told') },
      ...(report.facts ?? []),
      { label: 'Suggestion', value: suggestion, help: 'The driver that tells most about what this printer prints.' },
      { label: 'Test page', value: page },
    ];
    const certificate = report.facts?.find(({ label }) => label === 'Certificate')?.value;
    const row = {
      device: DEV,
      uri: uri.href,
      driver: driver.name,
      ...report,
      facts: undefined,
      certificate,
      suggestion,
      testPage: page,
    };
    return new DetailsView('Test Printer', () => ({ facts, row }), `CHGDEVPRT DEVD(${DEV})`);
  },
});
