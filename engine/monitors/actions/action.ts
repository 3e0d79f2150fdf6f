import type { Context } from '../../cl/command.js';
import type { Args, Params } from '../../cl/param.js';
import type { Site } from '../../core/site.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

export interface Turn {
  /** Its session is the monitor's owner's. */
  context: Context;
  monitor: string;
  /** As it is now, after the steps before this one. */
  file: SpooledFile;
}

/** One thing that a monitor does to one file. */
export type Step = {
  /** Tells it from the file's other steps. A step whose key is recorded as done is not repeated. */
  key: string;
  /** What it does, in the imperative: "Move it to PRT01". */
  text: string;
  /** For a dry run: more about what would happen. It throws what the step is sure to throw. */
  foresee?(turn: Turn): Promise<string>;
} & (
  | /** Changes only the database, in the transaction that records it as done. */
  { apply(turn: Turn): void }
  /** Takes its time, and calls `done` inside the transaction that makes its work durable. */
  | { perform(turn: Turn, done: () => void): Promise<unknown> }
  /** Acts outside the database. If a crash interrupts it, the operator decides whether it is repeated. */
  | { call(turn: Turn): Promise<unknown> }
);

/** One kind of action. Its attributes become parameters of every monitor and every selection spec. */
export interface Action<Attributes extends Params = Params> {
  attributes: Attributes;
  /** Throws if the values could never work. */
  check?(values: Args<Attributes>, site: Site): void;
  /** None if the values do not ask for it. */
  steps(values: Args<Attributes>, site: Site): Step[];
}

export function action<Attributes extends Params>(declaration: Action<Attributes>): Action<Attributes> {
  return declaration;
}
