// The public types. They import nothing, so that a program that uses them needs no types but Node's.

export interface Message {
  /** IBM's id where IBM has one. Otherwise it starts with GBR. */
  id: string;
  kind: 'completion' | 'information' | 'warning' | 'escape';
  text: string;
  cause?: string;
  remedy?: string;
}

/** As `greenbar cl --json` gives it. */
export interface CommandResult<Row = Record<string, unknown>> {
  messages: Message[];
  rows: Row[];
}

export interface SpooledFileRow {
  id: number;
  file: string;
  /** NUMBER/USER/NAME. */
  job: string;
  user: string;
  number: number;
  outq: string;
  outqLibrary: string;
  status: string;
  pages: number;
  copies: number;
  priority: number;
  formType: string;
  userData: string;
  size: number;
  title: string;
  createdAt: string;
}

export interface FileEvent {
  /** Such as create, change, hold, release, start, finish, save, delete or restore. More may be added. */
  event: string;
  at: string;
  /** The user, writer or monitor that did it. */
  by: string;
  /** As it is after the event. Its status is FIN once it has left its queue. */
  file: SpooledFileRow;
}

/** A string is text, and never the name of a file. */
export type Data = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface InputOptions {
  /** As the flag --from. By default the format is detected. */
  from?: string;
  ccsid?: number;
  recordLength?: number;
  pageLength?: number;
}

/** As the flags of `greenbar submit`. */
export interface SubmitOptions extends InputOptions {
  outq?: string;
  prtf?: string;
  name?: string;
  /** Its owner. */
  user?: string;
  usrdta?: string;
  formtype?: string;
  hold?: boolean;
  save?: boolean;
}

export interface ConvertOptions extends InputOptions {
  to: 'pdf' | 'txt' | 'html' | 'xlsx' | 'csv' | 'tsv' | 'xml' | 'json' | 'pcl' | 'ps';
  /** Told what was assumed, or could not be read or drawn. */
  onWarning?(text: string): void;
}

export interface Mail {
  /** Each is an address, or a user who has one. */
  to: string | string[];
  cc?: string | string[];
  bcc?: string | string[];
  from?: string;
  subject?: string;
  text?: string;
  html?: string;
  attachments?: { name: string; data: Data }[];
}

export interface AttachOptions {
  /** The data directory. By default it is the one that the command uses. */
  data?: string;
  /** The profile to act as, with its authority. By default it is QSECOFR. */
  user?: string;
}

export interface OpenOptions extends AttachOptions {
  /** Where to listen, if this process comes to run the engine. A listener that is not named stays off. */
  listen?: { host?: string; ssh?: number; lpd?: number; ipp?: number; metrics?: number };
}
