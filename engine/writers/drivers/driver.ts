import type { Fact } from '../../cl/views/view.js';
import type { Site } from '../../core/site.js';
import type { Printing } from '../../render/impose/settings.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Printer } from '../printers/attributes.js';
import type { Outcome, Progress } from '../route.js';

export type { Outcome };

export interface Destination {
  site: Site;
  printer: Printer;
  uri: URL;
  signal: AbortSignal;
}

/** What a printer is sent for one job. */
export interface PrintData {
  /** The name of a renderer, or the language of data that its sender made ready. */
  language: string;
  /** Whether Greenbar made it. If so, PCL and PostScript carry their own paper, tray and duplex. */
  isRendered: boolean;
  /** How many sides of paper it fills, where that is known. */
  sides?: number;
  /** For data that Greenbar cannot cut: how many of its sides have printed before. */
  skip: number;
  /** Throws a Failure if it cannot be made. */
  bytes(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A job that a driver follows. Here `confirm` counts the sides of paper that this job has printed. */
export interface Followed extends Destination, Progress {
  /** What the printer calls it. */
  jobName: string;
}

export interface Delivery extends Followed {
  /** Absent for a test page. */
  file?: SpooledFile;
  user: string;
  /** More than 1 only for a driver with `takesCopies`. */
  copies: number;
  printing: Printing;
  /** `accepted` is the languages that the printer says it takes, the best first. */
  data(accepted?: readonly string[]): PrintData;
  /** Tells the file's owner what could not be done as they asked. */
  warn?(text: string): void;
}

/** What a printer says of itself. */
export interface PrinterReport {
  state: 'ready' | 'printing' | 'stopped' | 'unreachable' | 'unknown';
  /** What keeps it from printing, in small letters: "out of paper". */
  faults: string[];
  /** What does not, yet: "toner low". */
  warnings: string[];
  model?: string;
  /** The lowest of its supplies, in percent. */
  toner?: number;
  pageCount?: number;
  /** Whatever else a test should show. */
  facts?: Fact[];
}

/** One way of reaching a printer. It never retries, holds or touches a queue. */
export interface Driver {
  /** As screens show it. */
  name: string;
  /** Whether it can start at a later page of data that Greenbar cannot cut. */
  canSkip?: boolean;
  /** Whether it can ask for duplex and a tray itself, for data that cannot say so. */
  setsPaper?: boolean;
  /** Whether it can ask for staples and an output bin. */
  finishes?: boolean;
  takesCopies?(printer: Printer): boolean;
  print(delivery: Delivery): Promise<Outcome>;
  /** Finds out what became of a job that was handed over before a restart. Without it, that is uncertain. */
  resume?(receipt: string, job: Followed): Promise<Outcome>;
  /** Throws if the printer cannot be reached. It prints nothing. */
  inspect(destination: Destination): Promise<PrinterReport>;
}

/** A URI's host, as `connect` takes it. */
export function hostOf(uri: URL): string {
  return uri.hostname.replace(/^\[|\]$/g, '');
}
