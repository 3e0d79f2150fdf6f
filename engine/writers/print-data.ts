import { documentOf, originalBytes } from '../convert/documents.js';
import type { Site } from '../core/site.js';
import { type SpooledFile, spanOf } from '../spool/spooled-file.js';
import type { Delivery } from './drivers/driver.js';
import type { Printer } from './printers.js';

export interface PrintWatcher {
  signal: AbortSignal;
  onPage(page: number): void;
  warn(text: string): void;
}

/** What a printer is sent for one copy of a file. */
export function printData(
  site: Site,
  file: SpooledFile,
  { attributes }: Printer,
  watcher: PrintWatcher,
): Pick<Delivery, 'bytes' | 'extension'> {
  // A file without pages is data that Greenbar cannot read, which its sender made for the printer.
  if (attributes.PDL === '*ASIS' || file.span.count === 0)
    return { extension: 'prn', bytes: () => originalBytes(site, file) };
  const { firstPageToPrint = 1, lastPageToPrint } = file.extras;
  const extension = attributes.PDL === '*PDF' ? 'pdf' : 'txt';
  const bytes = (): AsyncIterable<Uint8Array> =>
    documentOf(site, file, extension, {
      span: spanOf(file, firstPageToPrint, lastPageToPrint),
      settings: { paper: attributes.PAPER === '*A4' ? 'a4' : 'letter' },
      signal: watcher.signal,
      warn: watcher.warn,
      onPages: (pages) => watcher.onPage(firstPageToPrint + Math.max(0, pages - 1)),
    });
  return { extension, bytes };
}
