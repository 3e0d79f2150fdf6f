import type { ByteSource } from '../core/bytes.js';
import type { Page } from '../core/page/model.js';

/** How much of a stream detection looks at. */
export const SAMPLE_SIZE = 64 * 1024;

/** The lines of each carriage-control channel, from the top of the page down. */
export type Channels = Record<number, number[]>;

/** How to read some bytes. It is stored as JSON with each reading. */
export interface ReadOptions {
  format: string;
  ccsid: number;
  /** For lines that turn out not to be UTF-8. */
  fallbackCcsid?: number;
  recordLength?: number;
  /** Each record starts with its length, as z/OS keeps variable-length records. */
  hasDescriptors?: boolean;
  /** A carriage return alone ends a line. Otherwise it prints the line over. */
  returnEndsLine?: boolean;
  channels?: Channels;
  /** For a stream that has no page breaks of its own. */
  linesPerPage?: number;
  /** For a stream that does not say how wide it is. Wider lines widen the page. */
  columns?: number;
  /** What detection was told, which a later correction builds on. */
  given?: Hints;
  /** Where detection had to choose: what it chose, and how to change that. */
  assumed?: string[];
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
  /** Where to look for the overlays, images and fonts that a stream names but does not hold. */
  resourceFolder?: string;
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
  /** The reading that the data had at another site. It settles everything. */
  exactly?: ReadOptions;
  /** `auto` when absent. */
  format?: string;
  ccsid?: number;
  /** The queue's CCSID. It applies only if the data is of its kind, EBCDIC or not, and is not Unicode. */
  defaultCcsid?: number;
  recordLength?: number;
  linesPerPage?: number;
  channels?: Channels;
}
