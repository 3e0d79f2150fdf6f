import { Topic } from '../core/events.js';
import { reasonOf } from '../core/explain.js';
import type { Site } from '../core/site.js';
import type { Destination, PrinterReport } from './drivers/driver.js';
import { driverFor } from './drivers/drivers.js';
import { UntrustedCertificate } from './drivers/ipp/client.js';
import { askBySnmp } from './drivers/snmp/agent.js';
import type { Printer } from './printers/attributes.js';
import { snmpVersionOf } from './printers/profile.js';
import { WriterStore } from './writer-store.js';
import { Writers } from './writers.js';

const ANSWER_TIME = 5000;
/** A screen that is open does not ask a printer more often than this. */
const FRESH_FOR = 10_000;

function unreached(error: unknown): PrinterReport {
  const help = 'If it is the one that the printer shows, give it to CHGDEVPRT as CERT.';
  const facts = error instanceof UntrustedCertificate ? [{ label: 'Certificate', value: error.fingerprint, help }] : [];
  const reason = /abort|it was stopped/i.test(reasonOf(error)) ? 'there was no answer' : reasonOf(error);
  return { state: 'unreachable', faults: [reason], warnings: [], facts };
}

function merged(own: PrinterReport, snmp: PrinterReport): PrinterReport {
  if (own.state === 'unreachable') return { ...snmp, ...own };
  if (snmp.state === 'unreachable') return { ...own, warnings: [...own.warnings, ...snmp.faults] };
  const faults = [...new Set([...own.faults, ...snmp.faults])];
  return {
    state: faults.length > 0 ? 'stopped' : own.state === 'unknown' ? snmp.state : own.state,
    faults,
    warnings: [...new Set([...own.warnings, ...snmp.warnings])],
    model: own.model ?? snmp.model,
    toner: own.toner ?? snmp.toner,
    pageCount: own.pageCount ?? snmp.pageCount,
    facts: own.facts,
  };
}

/** Asks printers how they are, and remembers what they last said. */
export class Fleet {
  readonly changed = new Topic();
  private readonly known = new Map<string, { at: number; asked: Promise<PrinterReport>; report?: PrinterReport }>();

  constructor(private readonly site: Site) {}

  /** Runs `work` with a way to the printer that gives up after a few seconds. */
  async briefly<Result>(printer: Printer, work: (destination: Destination) => Promise<Result>): Promise<Result> {
    const { site } = this;
    const limit = new AbortController();
    const abort = (): void => limit.abort();
    const cancel = site.clock.after(ANSWER_TIME, abort);
    site.stopping.addEventListener('abort', abort);
    try {
      return await work({ site, printer, uri: driverFor(printer).uri, signal: limit.signal });
    } finally {
      cancel();
      site.stopping.removeEventListener('abort', abort);
    }
  }

  /** What its writer hears, while that has the printer's one connection. */
  private heardByWriter({ name }: Printer): PrinterReport | undefined {
    const writer = this.site.use(WriterStore).onDevice(name);
    const attempt = writer?.receipt === undefined ? undefined : this.site.use(Writers).attemptOf(writer.name);
    if (!attempt) return undefined;
    const { model, pageCount } = this.known.get(name)?.report ?? {};
    const faults = attempt.fault ? [attempt.fault] : [];
    return { state: attempt.fault ? 'stopped' : 'printing', faults, warnings: [], model, pageCount };
  }

  private inspect(printer: Printer): Promise<PrinterReport> {
    const { driver, uri } = driverFor(printer);
    const heard = uri.protocol.startsWith('ipp') ? undefined : this.heardByWriter(printer);
    return this.briefly(printer, async (destination) => {
      const [own, snmp] = await Promise.all([
        heard ?? driver.inspect(destination).catch(unreached),
        snmpVersionOf(printer.attributes) && askBySnmp(destination, true).catch(unreached),
      ]);
      return snmp ? merged(own, snmp) : own;
    });
  }

  ask(printer: Printer): Promise<PrinterReport> {
    const { site } = this;
    const entry = { ...this.known.get(printer.name), at: site.clock.elapsed(), asked: this.inspect(printer) };
    this.known.set(printer.name, entry);
    site.background(`Status of ${printer.name}`, async () => {
      entry.report = await entry.asked;
      this.changed.announce();
    });
    return entry.asked;
  }

  /** The last report, if there has been one. A stale one is asked for again, and `changed` announces the answer. */
  latest(printer: Printer): PrinterReport | undefined {
    const entry = this.known.get(printer.name);
    if (!entry || this.site.clock.elapsed() - entry.at > FRESH_FOR) void this.ask(printer);
    return entry?.report;
  }
}
