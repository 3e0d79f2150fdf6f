/** Something that a check found wrong. */
export interface Finding {
  /** What is affected, as an operator would name it. */
  object: string;
  /** A sentence. */
  problem: string;
  /** Set once it has been put right. */
  isRepaired?: boolean;
  /** What to do about it, for damage that cannot be repaired. */
  remedy?: string;
  /** The spooled file, where it is one. */
  fileId?: number;
}

export interface CheckRun {
  /** Whether to rebuild what is derived. Without it, a check changes nothing. */
  repairs: boolean;
  /** Whether to read every byte of what is kept on volumes too. */
  readsSets: boolean;
  signal: AbortSignal;
  /** For what was left unchecked, and is no fault. */
  remark(text: string): void;
  progress(text: string): void;
}

export const CHECKED_PARTS = ['*STORE', '*INDEX', '*CATALOG'] as const;

export interface Check {
  part: (typeof CHECKED_PARTS)[number];
  /** What it looks at: "Queue counts". */
  name: string;
  /** It runs while the site does, so heavy work belongs on a worker. A repair never deletes a user's data. */
  run(run: CheckRun): AsyncIterable<Finding> | Iterable<Finding>;
}

/** What RCTSPORQ runs, in order. Each subject adds its own in its `connect`. */
export class Checks {
  readonly all: Check[] = [];

  add(...checks: Check[]): void {
    this.all.push(...checks);
  }
}
