import type { ByteSource } from '../core/bytes.js';
import type { Page } from '../core/page/model.js';

/** How to read some bytes. It is stored as JSON with each reading. */
export interface ReadOptions {
  format: string;
  ccsid: number;
  recordLength?: number;
  /** For a stream that has no page breaks of its own. */
  linesPerPage?: number;
  /** For a stream that does not say how wide it is. Wider lines widen the page. */
  columns?: number;
}

/** Where a page starts, with all that a reader needs to start there. `state` must survive JSON. */
export interface Checkpoint {
  offset: number;
  state: unknown;
}

export interface ReadPage {
  page: Page;
  start: Checkpoint;
}

export interface ReadRequest {
  source: ByteSource;
  options: ReadOptions;
  /** Absent for the first page. */
  from?: Checkpoint;
  /** Set while pages are only counted, so that a reader may leave them empty. */
  wantsStartsOnly?: boolean;
  /** Told of whatever could not be read or drawn. */
  warn(text: string): void;
}

/** One kind of data stream. */
export interface Format {
  name: string;
  /** How to read a stream that starts with `sample`, taking it to be in this format. */
  optionsFor(sample: Buffer, hints: Hints): Omit<ReadOptions, 'format'>;
  recognises(sample: Buffer, hints: Hints): boolean;
  read(request: ReadRequest): AsyncIterable<ReadPage>;
}

/** What the sender or the operator said about a stream. */
export interface Hints {
  /** `auto` when absent. */
  format?: string;
  ccsid?: number;
  recordLength?: number;
}
