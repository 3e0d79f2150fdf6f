import { backOff } from '../core/clock.js';
import type { Outcome, Policy } from './route.js';

export const DEFAULT_POLICY: Policy = {
  delay: backOff,
  mostFailures: Number.POSITIVE_INFINITY,
  whenExhausted: 'hold',
  mostResumes: 3,
  asksWhenStalled: false,
};

export interface Situation {
  /** Whether an operator cut the attempt short. */
  wasStopped: boolean;
  /** Earlier failures to get through, in a row. */
  failures: number;
  /** How often this copy has been resumed. */
  resumes: number;
}

export type Decision =
  /** Count the copy as printed. */
  | 'count'
  /** Keep the file and its place, for whatever the operator asked for. */
  | 'keep'
  /** Put the file back, and try again after a wait. */
  | 'retry'
  /** Go on after the confirmed page. */
  | 'resume'
  | 'hold'
  /** Put the file back and end the writer. */
  | 'end'
  /** Leave the file to the operator, and go on with the next. */
  | 'ask'
  /** Put the route's question, and do nothing until it is answered. */
  | 'wait';

/** What follows an outcome, for every kind of writer and printer. */
export function decide(outcome: Outcome, { wasStopped, failures, resumes }: Situation, policy: Policy): Decision {
  if (wasStopped && outcome.kind !== 'printed') return 'keep';
  switch (outcome.kind) {
    case 'printed':
      return 'count';
    case 'paused':
      return 'keep';
    case 'unreachable':
      return failures + 1 < policy.mostFailures ? 'retry' : policy.whenExhausted;
    case 'interrupted':
      return resumes < policy.mostResumes ? 'resume' : 'ask';
    case 'rejected':
      return 'hold';
    case 'uncertain':
      return 'ask';
    case 'question':
      return 'wait';
  }
}
