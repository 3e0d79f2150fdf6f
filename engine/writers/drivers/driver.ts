import type { Site } from '../../core/site.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

/** What happened to one copy. A driver only reports it: the writer decides what follows. */
export type Outcome =
  | { kind: 'printed' }
  /** Nothing reached the printer, so trying again is safe. */
  | { kind: 'unreachable'; reason: string }
  /** The same file would fail in the same way again. */
  | { kind: 'rejected'; reason: string }
  /** Some or all of it may have printed. */
  | { kind: 'uncertain'; reason: string };

export interface Destination {
  site: Site;
  uri: URL;
  /** Aborted when the file is held or deleted, or the writer is ended at once. */
  signal: AbortSignal;
}

/** One copy of one file, ready to send. */
export interface Delivery extends Destination {
  file: SpooledFile;
  /** The file name extension for its data. */
  extension: string;
  /** Throws a Failure if the file cannot be converted. */
  bytes(): AsyncIterable<Uint8Array>;
  /** Call it before anything can reach the printer. It is durable, and comes back to `resume` after a crash. */
  handOver(receipt: string): void;
}

/** One way of reaching a printer. It never retries, holds or touches a queue. */
export interface Driver {
  /** What is wrong with a URI of this driver's scheme, if anything. */
  faultIn(uri: URL): string | undefined;
  print(delivery: Delivery): Promise<Outcome>;
  /** Finds out what became of a copy that was handed over before a crash. Without it, that is uncertain. */
  resume?(receipt: string, destination: Destination): Promise<Outcome>;
}
