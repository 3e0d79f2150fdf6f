import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { matchesGeneric } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { capitalised } from '../../core/text.js';
import { statusOf, type WriterStatus } from '../activity.js';
import type { PrinterReport } from '../drivers/driver.js';
import { driverFor } from '../drivers/drivers.js';
import { Fleet } from '../fleet.js';
import { type Printer, printers, queueOfPrinter } from '../printers.js';
import { WriterStore } from '../writer-store.js';
import { Writers } from '../writers.js';

export interface PrinterStatusRow {
  device: string;
  uri: string;
  driver: string;
  state: PrinterReport['state'] | 'asking';
  /** Its faults and warnings, or else its state, in words. */
  condition: string;
  model: string;
  toner: number | null;
  pageCount: number | null;
  /** Of its writer. */
  status: WriterStatus;
  outq: string;
  outqLibrary: string;
}

const STATES = { ready: 'ready', printing: 'printing', stopped: '', unreachable: '', unknown: 'answers' };

export function conditionOf({ state, faults, warnings }: PrinterReport): string {
  return capitalised([STATES[state], ...faults, ...warnings].filter(Boolean).join(', '));
}

type Value = Column<PrinterStatusRow>['value'];
const column = (heading: string, width: number, value: Value, help: string, align?: 'right') => ({
  heading,
  width,
  value,
  help,
  align,
});

export const printerStatusList: ListType<PrinterStatusRow> = {
  title: 'Work with Printer Status',
  id: (row) => row.device,
  columns: {
    device: column('Device', 10, (row) => row.device, printers.help),
    driver: column('Driver', 6, (row) => row.driver, 'How Greenbar talks to it. Raw and LPR say only that it answers.'),
    sts: column('Wtr', 4, (row) => row.status, 'The status of its writer. With END, nothing prints.'),
    toner: column('Toner', 5, (row) => (row.toner === null ? '' : `${row.toner}%`), 'Its lowest supply.', 'right'),
    pageCount: column(
      'Counter',
      8,
      (row) => row.pageCount ?? '',
      'How many pages it has printed in its life.',
      'right',
    ),
    condition: column('Condition', 28, (row) => row.condition, 'What the printer says of itself.'),
    model: column('Model', 24, (row) => row.model, 'What the printer says that it is.'),
    uri: column('Address', 30, (row) => row.uri, 'Where it is.'),
  },
};

function rowOf(site: Site, printer: Printer): PrinterStatusRow {
  const { driver, uri } = driverFor(printer);
  const report = site.use(Fleet).latest(printer);
  const writer = site.use(WriterStore).onDevice(printer.name);
  const fault = writer && site.use(Writers).attemptOf(writer.name)?.fault;
  const queue = writer?.queue ?? queueOfPrinter(printer.name);
  return {
    device: printer.name,
    uri: uri.href,
    driver: driver.name,
    state: fault ? 'stopped' : (report?.state ?? 'asking'),
    condition: fault ? capitalised(fault) : report ? conditionOf(report) : 'Asking...',
    model: report?.model ?? '',
    toner: report?.toner ?? null,
    pageCount: report?.pageCount ?? null,
    status: statusOf(site, writer),
    outq: queue.name,
    outqLibrary: queue.library,
  };
}

export const WRKPRTSTS = command({
  name: 'WRKPRTSTS',
  title: 'Work with Printer Status',
  help: 'Asks every printer how it is, and shows its faults, toner and page counter.',
  params: {
    DEV: param(type.orSpecial(type.name({ of: '*DEVD', generic: true }), '*ALL'), {
      prompt: 'Printer',
      help: 'One name, the start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
  },
  async run({ DEV }, { site, session }) {
    const fleet = site.use(Fleet);
    const definitions = site.use(Definitions);
    const wanted = (): Printer[] => definitions.list(printers).filter(({ name }) => matchesGeneric(DEV, name));
    const answers = Promise.all(wanted().map((printer) => fleet.ask(printer)));
    // A screen fills in as the printers answer. A script gets one list, so it waits for them.
    if (!session.caller.isInteractive) await answers;
    const rows = (): PrinterStatusRow[] => wanted().map((printer) => rowOf(site, printer));
    return new ListView(printerStatusList, arrayRows(printerStatusList, rows), {
      changes: [fleet.changed, site.use(Writers).changed, definitions.changed],
      empty: 'There is no such printer. F6 or CRTDEVPRT creates one.',
    });
  },
});
