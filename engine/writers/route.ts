// What the writer loop needs of the place that it sends files to. A printer is one kind, and a remote site another.
import type { Message } from '../core/messages.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import type { Sequel, WriterRecord } from './writer-store.js';

/** How one attempt ended. A route or a driver only reports it: `decide` says what follows. */
export type Outcome =
  /** `copies` is 1 when absent. */
  | { kind: 'printed'; copies?: number }
  /** It ended cleanly at the end of a page, as it was asked to. */
  | { kind: 'paused' }
  /** Nothing is left of it at the other end, so trying again is safe. */
  | { kind: 'unreachable'; reason: string }
  /** It broke off, and nothing has printed beyond the confirmed page. */
  | { kind: 'interrupted'; reason: string }
  /** The same file would fail in the same way again, or someone cancelled it at the printer. */
  | { kind: 'rejected'; reason: string }
  /** Some or all of it may have printed. */
  | { kind: 'uncertain'; reason: string }
  /** The operator must answer first. The first of the replies is the default. */
  | { kind: 'question'; message: Message; replies: Record<string, Sequel> };

/** How a route says how far it has come. */
export interface Progress {
  /** Aborted when the file is held or deleted, the writer is held or ended at once, or the site closes. */
  signal: AbortSignal;
  /** Call it before anything can print. It is durable, and comes back to `resume` after a restart. */
  handOver(receipt: string): void;
  /** All the data has gone, and the printer has yet to say that it is done. */
  allSent(): void;
  /** Everything up to this page is known to have printed. It is durable. */
  confirm(page: number): void;
  /** What keeps the printer from going on, such as "out of paper", or nothing once that has cleared. */
  stalled(fault: string | undefined): void;
}

/** One try at one copy of one file. */
export interface Attempt extends Progress {
  file: SpooledFile;
  writer: WriterRecord;
  /** Aborted when the writer is to stop at the end of a page. A route that cannot do that ignores it. */
  pageEnd: AbortSignal;
  /** The page that is being sent, for the screens. */
  sending(page: number): void;
  warn(text: string): void;
}

export interface Policy {
  /** Milliseconds to wait after that many failures in a row. */
  delay(failures: number): number;
  /** How many failures in a row lead to `whenExhausted`. */
  mostFailures: number;
  whenExhausted: 'hold' | 'end';
  /** How often a file that breaks off is resumed before the operator is asked. */
  mostResumes: number;
  /** Whether a stalled printer gets an inquiry rather than a plain message. */
  asksWhenStalled: boolean;
}

/** It never retries, holds or touches a queue. A Failure that it throws counts as `rejected`. */
export interface Route {
  /** What differs from DEFAULT_POLICY. */
  policy?: Partial<Policy>;
  deliver(attempt: Attempt): Promise<Outcome>;
  /** Finds out what became of a copy that was handed over before a restart. Without it, that is uncertain. */
  resume?(receipt: string, attempt: Attempt): Promise<Outcome>;
  /** The form type whose files go first, for FORMTYPE(*FORMS). */
  loadedForm?: string;
  /** Whether a held file is taken too, once no file is ready. It is released first. */
  takesHeld?(file: SpooledFile): boolean;
  /** Whether it can send more of a file that is still open. If not, the writer keeps the file until it can. */
  takesOpen?(file: SpooledFile): boolean;
  /** Why the writer must end rather than take this file, if it must. */
  objectionTo?(file: SpooledFile): string | undefined;
  /** Runs in the transaction that acts on an outcome, before the file changes: the place for a log entry. */
  settled?(file: SpooledFile, outcome: Outcome): void;
}

/** A kind of writer. Its subject gives it to `Writers.register` in `connect`, and starts one with `Writers.start`. */
export interface WriterKind {
  /** What is stored in `WriterRecord.kind`. */
  name: string;
  /** As WRKWTR shows it. */
  type: 'PRT' | 'RMT';
  /** Asked before every attempt, so that a changed definition applies to the next file. */
  routeOf(site: Site, writer: WriterRecord): Route;
  /** For WHYSPLF: the command that starts such a writer for a queue, if the queue is meant for one. */
  starterOf?(site: Site, queue: QualifiedName): string | undefined;
}
