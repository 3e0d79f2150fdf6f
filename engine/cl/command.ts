import type { Message } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { Signature } from './bind.js';
import type { Args, Params } from './param.js';
import type { Session } from './session.js';
import type { View } from './views/view.js';

export interface Context {
  site: Site;
  session: Session;
  /** Aborted when the caller cancels or goes away. */
  signal: AbortSignal;
  /** Whether a person typed the command, as against choosing it from a menu or a list. Scripts leave it out. */
  isTyped?: boolean;
  say(message: Message): void;
  /** Says how far long work has come. */
  progress(text: string): void;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler that shows nothing has no return statement
export type Result = View | void;

/** Everything about a command. Parsing, checking, the prompt, help and the reference page all come from it. */
export interface Command<Declared extends Params = Params> extends Signature<Declared> {
  title: string;
  help: string;
  /** Special authorities, any one of which lets a user run it. Authority to an object is checked in `run`. */
  needs?: readonly string[];
  /** For a command that changes something: the values it has now, for the prompter to show in place of *SAME. */
  current?(args: Partial<Args<Declared>>, context: Context): Partial<Args<Declared>>;
  run(args: Args<Declared>, context: Context): Result | Promise<Result>;
}

export function command<Declared extends Params>(declaration: Command<Declared>): Command<Declared> {
  return declaration;
}

/** Commands that remove something. A list confirms them, and "did you mean" never offers one. */
export function isDestructive(name: string): boolean {
  return /^(DLT|DEL|CLR|RMV|PUR|END|CNL|RCL)/.test(name);
}
