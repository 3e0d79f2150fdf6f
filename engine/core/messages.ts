import { withoutPasswordsInAddresses } from './text.js';

/** Something Greenbar tells a person or a script. `id` is IBM's where IBM has one, and otherwise starts with GBR. */
export interface Message {
  id: string;
  kind: 'completion' | 'information' | 'warning' | 'escape';
  text: string;
  cause?: string;
  remedy?: string;
}

export interface Explanation {
  cause: string;
  remedy: string;
}

/** Ends a command with an escape message. Any other error is a fault in Greenbar or the machine: see `explain`. */
export class Failure extends Error {
  readonly escape: Message;
  /** The parameter at fault, so that a prompt can show its field in reverse image. */
  keyword: string | undefined;

  constructor(id: string, text: string, { cause, remedy, keyword }: Explanation & { keyword?: string }) {
    // A refused address is quoted, and the message goes to job logs and message queues.
    super(withoutPasswordsInAddresses(text));
    this.escape = { id, kind: 'escape', text: this.message, cause, remedy };
    this.keyword = keyword;
  }
}

export function completion(id: string, text: string, explanation?: Partial<Explanation>): Message {
  return { id, kind: 'completion', text, ...explanation };
}

export function information(id: string, text: string, explanation?: Partial<Explanation>): Message {
  return { id, kind: 'information', text, ...explanation };
}

export function warning(id: string, text: string, explanation?: Partial<Explanation>): Message {
  return { id, kind: 'warning', text, ...explanation };
}

/** Whether `id` names a message as MONMSG does: CPF0000 stands for all of CPF, and CPF3300 for CPF33xx. */
export function matchesMessageId(pattern: string, id: string): boolean {
  // @compat CPF0000 is the catch-all of CL programs, so it also covers CPD ids and Greenbar's own GBR ids.
  if (pattern === 'CPF0000') return true;
  // @compat IBM i follows a CPD syntax diagnostic with the escape CPF0001. Greenbar sends only the telling one.
  if (pattern === 'CPF0001' && id.startsWith('CPD')) return true;
  if (pattern.endsWith('0000')) return id.startsWith(pattern.slice(0, 3));
  if (pattern.endsWith('00')) return id.startsWith(pattern.slice(0, 5));
  return pattern === id;
}

/** "1 page", "2 pages". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  const isShort = Number.isInteger(count) && Math.abs(count) < 1000;
  return `${isShort ? count : count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}
