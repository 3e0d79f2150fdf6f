import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { formatDateTime } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { actOnAll } from '../mass-action.js';
import { type OutputQueue, requireControl } from '../output-queues.js';
import { Queues } from '../queues.js';
import { conditionsOf } from '../selection.js';
import { Spool } from '../spool.js';
import { RANK } from '../status.js';

const params = {
  OUTQ: param(type.qualifiedName({ of: '*OUTQ' }), {
    prompt: 'Output queue',
    help: 'The name of the output queue.',
    required: true,
  }),
};

function controlled(name: QualifiedName, session: Session): OutputQueue {
  const queue = session.site.use(Queues).require(name, session);
  requireControl(session, queue);
  return queue;
}

export const HLDOUTQ = command({
  name: 'HLDOUTQ',
  title: 'Hold Output Queue',
  help: 'Stops writers from taking files off a queue. A file that is printing finishes, and new files still arrive.',
  params,
  run({ OUTQ }, { site, session, say }) {
    const queue = controlled(OUTQ, session);
    const { heldBy, heldAt } = site.use(Queues).stateOf(queue);
    if (heldBy !== null) {
      throw new Failure('CPF3426', `Output queue ${queue.name} is held already.`, {
        cause: `${heldBy} held it at ${formatDateTime(heldAt ?? 0)}.`,
        remedy: 'RLSOUTQ releases it.',
      });
    }
    site.use(Queues).setHeld(queue, session.user);
    say(completion('GBR0630', `Output queue ${queue.name} held.`));
  },
});

export const RLSOUTQ = command({
  name: 'RLSOUTQ',
  title: 'Release Output Queue',
  help: 'Lets writers take files off a held queue again.',
  params,
  run({ OUTQ }, { site, session, say }) {
    const queue = controlled(OUTQ, session);
    if (site.use(Queues).stateOf(queue).heldBy === null) {
      throw new Failure('CPF3424', `Output queue ${queue.name} is not held.`, {
        cause: 'It was never held, or someone has released it.',
        remedy: 'If its files do not print, check that it has a writer, with WRKWTR.',
      });
    }
    site.use(Queues).setHeld(queue, null);
    say(completion('GBR0631', `Output queue ${queue.name} released.`));
  },
});

export const CLROUTQ = command({
  name: 'CLROUTQ',
  title: 'Clear Output Queue',
  help: 'Deletes every file on a queue, except those that a writer has.',
  params,
  async run({ OUTQ }, context) {
    const { site, session, say } = context;
    const queue = controlled(OUTQ, session);
    const conditions = [...conditionsOf({ queue }), { sql: 'rank <> ?', values: [RANK.withWriter] }];
    const { done } = await actOnAll(conditions, context, ({ id }) => site.use(Spool).apply(id, 'delete', session.user));
    say(completion('CPF3417', `${counted(done, 'file')} deleted from output queue ${queue.name}.`));
  },
});
