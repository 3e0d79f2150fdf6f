/** @compat IBM i's status codes. */
export const STATUSES = {
  RDY: 'ready for a writer',
  HLD: 'held',
  WTR: 'with a writer',
  MSGW: 'waiting for the reply to a message',
  SAV: 'printed and saved',
  FIN: 'no longer in the system',
} as const;

export type Status = keyof typeof STATUSES;

export type SpoolEvent =
  | 'hold'
  | 'release'
  | 'delete'
  /** A writer takes the file. */
  | 'start'
  /** The writer gives it back unprinted. */
  | 'requeue'
  | 'ask'
  | 'finish'
  | 'save';

/** Every legal move. One that is missing here is refused. */
export const TRANSITIONS: Record<Status, Partial<Record<SpoolEvent, Status>>> = {
  RDY: { start: 'WTR', hold: 'HLD', delete: 'FIN' },
  HLD: { release: 'RDY', delete: 'FIN' },
  WTR: { finish: 'FIN', save: 'SAV', ask: 'MSGW', requeue: 'RDY', hold: 'HLD', delete: 'FIN' },
  MSGW: { finish: 'FIN', save: 'SAV', requeue: 'RDY', hold: 'HLD', delete: 'FIN' },
  SAV: { release: 'RDY', hold: 'HLD', delete: 'FIN' },
  FIN: {},
};

/** The groups of a queue's order: files that a writer has, then ready ones, then deferred ones, then the rest. */
export const RANK = { withWriter: 0, ready: 1, deferred: 2, other: 3 } as const;

export function isWithWriter(status: Status): boolean {
  return status === 'WTR' || status === 'MSGW';
}

export function rankOf(status: Status): number {
  if (isWithWriter(status)) return RANK.withWriter;
  return status === 'RDY' ? RANK.ready : RANK.other;
}
