import { Definitions } from '../cl/definitions/definitions.js';
import { explain } from '../core/explain.js';
import { log } from '../core/log.js';
import type { Site } from '../core/site.js';
import { Queues } from '../spool/queues.js';
import { usualWriter } from './commands/strprtwtr.js';
import type { Printer } from './printers/attributes.js';
import { printers } from './printers.js';
import { WriterStore } from './writer-store.js';
import { Writers } from './writers.js';

function autostart(site: Site, printer: Printer): void {
  if (!printer.attributes.AUTOSTRWTR || site.use(WriterStore).onDevice(printer.name)) return;
  try {
    const writer = usualWriter(printer, printer.owner);
    site.use(Queues).require(writer.queue);
    site.use(Writers).start(writer);
  } catch (error) {
    log.warn(`The writer of ${printer.name} was not started: ${explain(error).text}`);
  }
}

export function autostartAll(site: Site): void {
  for (const printer of site.use(Definitions).list(printers)) autostart(site, printer);
}

/** Starts the writer of a printer with AUTOSTRWTR(*YES) when it is created or changed. */
export function autostartOnChange(site: Site): void {
  const definitions = site.use(Definitions);
  definitions.changed.listen(({ type, name }) => {
    const printer = type === printers.type ? definitions.find(printers, name) : undefined;
    if (printer) autostart(site, printer);
  });
}
