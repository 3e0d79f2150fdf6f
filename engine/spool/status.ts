/** @compat IBM i's status codes. */
export const STATUSES = {
  RDY: 'ready for a writer',
  OPN: 'still being written',
  CLO: 'waiting for its job to end',
  DFR: 'too large for its queue at this hour',
  HLD: 'held',
  WTR: 'with a writer',
  PND: 'with a writer, waiting its turn',
  PRT: 'sent, and not yet reported printed',
  SND: 'being sent to another system',
  MSGW: 'waiting for the reply to a message',
  SAV: 'printed or mailed, and saved',
  FIN: 'no longer in the system',
} as const;

export type Status = keyof typeof STATUSES;

export type SpoolEvent =
  | 'hold'
  | 'release'
  | 'delete'
  /** Its last byte has arrived. */
  | 'close'
  /** What it waited for, or need not wait for, has changed: its job has ended, or its queue's page limit has moved. */
  | 'review'
  /** A writer takes the file, or begins the next copy of one that it has. */
  | 'start'
  /** A writer takes the file, and cannot send it yet. */
  | 'pend'
  /** A remote writer takes the file. */
  | 'send'
  /** The printer has all of it, and has not reported the end. */
  | 'sent'
  /** The writer gives it back unprinted. */
  | 'requeue'
  | 'ask'
  | 'finish'
  /** It has been dealt with in some other way than printing, and stays as SAV. */
  | 'keep'
  | 'save';

type Moves = Partial<Record<SpoolEvent, Status>>;

const WAITING: Moves = { review: 'RDY', close: 'RDY', keep: 'SAV', hold: 'HLD', delete: 'FIN' };
const WITH_WRITER: Moves = { finish: 'FIN', save: 'SAV', requeue: 'RDY', hold: 'HLD', delete: 'FIN' };

/** Every legal move. One that is missing here is refused. A move to RDY ends at OPN, CLO or DFR while those apply. */
export const TRANSITIONS: Record<Status, Moves> = {
  RDY: { ...WAITING, start: 'WTR', pend: 'PND', send: 'SND', ask: 'MSGW' },
  OPN: WAITING,
  CLO: WAITING,
  DFR: WAITING,
  HLD: { release: 'RDY', close: 'HLD', keep: 'SAV', delete: 'FIN' },
  WTR: { ...WITH_WRITER, close: 'WTR', pend: 'PND', sent: 'PRT', send: 'SND', ask: 'MSGW' },
  PND: { ...WITH_WRITER, close: 'PND', start: 'WTR', sent: 'PRT', ask: 'MSGW' },
  PRT: { ...WITH_WRITER, close: 'PRT', start: 'WTR', ask: 'MSGW' },
  SND: { ...WITH_WRITER, close: 'SND', ask: 'MSGW' },
  MSGW: { ...WITH_WRITER, close: 'MSGW', start: 'WTR', send: 'SND' },
  SAV: { release: 'RDY', close: 'SAV', hold: 'HLD', delete: 'FIN' },
  FIN: {},
};

/** The groups of a queue's order: files that a writer has, then ready ones, then deferred ones, then the rest. */
export const RANK = { withWriter: 0, ready: 1, deferred: 2, other: 3 } as const;

export function isWithWriter(status: Status): boolean {
  return ['WTR', 'PND', 'PRT', 'SND', 'MSGW'].includes(status);
}

export function rankOf(status: Status): number {
  if (isWithWriter(status)) return RANK.withWriter;
  if (status === 'DFR') return RANK.deferred;
  return status === 'RDY' ? RANK.ready : RANK.other;
}
