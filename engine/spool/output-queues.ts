import { type Defined, definition } from '../cl/definitions/definition.js';
import { description, param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import { counted, Failure } from '../core/messages.js';
import { hasSpecial } from '../security/authority.js';

const attributes = {
  SEQ: param(type.choice('*FIFO', '*JOBNBR'), {
    prompt: 'Order of files on queue',
    help: 'Within a priority, *FIFO prints files in the order in which they became ready, and *JOBNBR in the order of their jobs.',
    default: '*FIFO',
  }),
  TEXT: description,
  DSPDTA: param(type.choice('*NO', '*YES', '*OWNER'), {
    prompt: 'Display any file',
    help:
      'Who may read, copy and move a file, beside its owner and users with *SPLCTL: with *NO, whoever controls ' +
      'the queue; with *YES, everyone; with *OWNER, no one. Use *OWNER for payslips.',
    default: '*NO',
  }),
  OPRCTL: param(type.yesOrNo, {
    prompt: 'Operator controlled',
    help: 'Whether users with *JOBCTL control the queue and the files on it.',
    default: '*YES',
  }),
};

export type OutputQueue = Defined<typeof attributes>;

export function controlsQueue(session: Session, queue: OutputQueue): boolean {
  return (
    queue.owner === session.user || hasSpecial(session, '*SPLCTL', ...(queue.attributes.OPRCTL ? ['*JOBCTL'] : []))
  );
}

export function requireControl(session: Session, queue: OutputQueue): void {
  if (controlsQueue(session, queue)) return;
  throw new Failure('CPF2207', `Not authorized to control output queue ${queue.name}.`, {
    cause: `That takes its owner, *SPLCTL${queue.attributes.OPRCTL ? ' or *JOBCTL' : ''}.`,
    remedy: 'Ask an operator to do it.',
  });
}

export const outputQueues = definition({
  type: '*OUTQ',
  noun: 'output queue',
  help: 'An output queue holds spooled files until a writer prints them or someone deletes them.',
  keyword: 'OUTQ',
  suffix: 'OUTQ',
  commandNames: { list: 'WRKOUTQD', display: 'DSPOUTQD' },
  inLibrary: true,
  messageIds: { missing: 'CPF3357', exists: 'CPF3353' },
  attributes,
  listed: { TEXT: 46 },

  authorize(action, session, queue, proposed) {
    if (action === 'display') return;
    if (action === 'create') {
      // QUSRSYS is searched first, so a queue there would catch the files that are meant for another of its name.
      if (queue.library === 'QGPL' || hasSpecial(session, '*JOBCTL', '*SPLCTL', '*ALLOBJ')) return;
      throw new Failure('CPF2182', `Not authorized to create an output queue in ${queue.library}.`, {
        cause: 'Outside QGPL that needs *JOBCTL, *SPLCTL or *ALLOBJ.',
        remedy: 'Create it in QGPL, or ask an operator.',
      });
    }
    requireControl(session, queue);
    const opensUp = proposed && proposed.attributes.DSPDTA !== queue.attributes.DSPDTA;
    const isRestricted = queue.attributes.DSPDTA === '*OWNER' && (opensUp || action === 'delete');
    if (!isRestricted || queue.owner === session.user || hasSpecial(session, '*SPLCTL')) return;
    throw new Failure('CPF2207', `Not authorized to lift the restriction on output queue ${queue.name}.`, {
      cause: 'It has DSPDTA(*OWNER), which only its owner or a user with *SPLCTL can take away.',
      remedy: 'Ask one of them.',
    });
  },

  created({ library, name }, { db }) {
    db.insert('queue_states', { library, name });
  },

  deleting({ library, name }, { db }) {
    const files = db.value<number>(
      'DELETE FROM queue_states WHERE library = ? AND name = ? RETURNING files',
      library,
      name,
    );
    if (!files) return;
    throw new Failure('CPF3360', `Output queue ${name} not deleted: it holds ${counted(files, 'file')}.`, {
      cause: 'Deleting it would lose them.',
      remedy: 'Move or delete the files first.',
    });
  },
});
