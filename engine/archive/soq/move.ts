import { missingParameter } from '../../cl/bind.js';
import { type Command, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { completion, counted, Failure, type Message, warning } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import { OUTQ } from '../../spool/attribute-params.js';
import { requireFileUse } from '../../spool/authority.js';
import type { OutputQueue } from '../../spool/output-queues.js';
import { requireQueueUse } from '../../spool/queue-authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { isWithWriter } from '../../spool/status.js';
import { allOrChosen } from './choosing.js';
import { CRITERIA, FROM_NAMED_QUEUES } from './criteria.js';
import { ONE_FILE, OUTPUT_FOR_ONE, oneQueue, onFile, onQueues, type SoqFunction, theFile } from './functions.js';
import { OUTPUT } from './report.js';
import { PassedOver, type RunRow } from './run.js';

const TARGET = { prompt: 'To printer or queue', help: "A printer's queue has the printer's name." };

function targetOf(from: QualifiedName | undefined, name: QualifiedName, session: Session): OutputQueue {
  const queue = session.site.use(Queues).require(name, session);
  requireQueueUse(session, queue);
  if (!from || formatQualified(queue) !== formatQualified(from)) return queue;
  throw new Failure('GBR2530', `Nothing moved: ${queue.name} is the queue to move from.`, {
    cause: 'Both names stand for the same queue.',
    remedy: 'Name another printer or queue.',
  });
}

/** A file that a writer has is taken from it, and its unfinished copy starts again on the other printer. */
function move(file: SpooledFile, queue: OutputQueue, session: Session): string {
  const { id, status } = file;
  const { site, user } = session;
  if (formatQualified(file.queue) === formatQualified(queue)) {
    throw new PassedOver('GBR3710', `${describeFile(file)} is on ${queue.name} already.`, {
      cause: 'The criteria take in the queue that the files are moved to.',
      remedy: 'Nothing needs doing.',
    });
  }
  const spool = site.use(Spool);
  if (isWithWriter(status)) {
    requireFileUse(session, file, 'control');
    spool.apply(id, 'hold', user);
    spool.change(id, { queue, extras: { restartPage: undefined } }, user);
    spool.apply(id, 'release', user);
  } else {
    spool.change(id, { queue }, user);
  }
  return `To ${formatQualified(queue)}`;
}

function moving(queue: OutputQueue, session: Session): Pick<SoqFunction, 'kind' | 'place' | 'perform'> {
  return { kind: '*MOV', place: queue.name, perform: (files) => files.change((file) => move(file, queue, session)) };
}

export const MOVSPLF = command({
  name: 'MOVSPLF',
  title: 'Move Spooled File',
  help: 'Moves a file to another printer or queue. Unlike CHGSPLFA, it also takes a file from a writer that is stuck on it.',
  params: {
    ...ONE_FILE,
    OUTQ: param(OUTQ.type, TARGET),
    TOOUTQ: param(OUTQ.type, { ...TARGET, help: 'The same as OUTQ, by the name that MOVOUTQ uses.', additional: true }),
    OUTPUT: OUTPUT_FOR_ONE,
  },
  positional: 3,
  run(args, context) {
    const { session } = context;
    const target = args.OUTQ ?? args.TOOUTQ;
    if (!target) throw missingParameter('OUTQ');
    if (args.OUTQ && args.TOOUTQ) {
      throw new Failure('GBR3711', 'OUTQ does not go with TOOUTQ.', {
        cause: 'Each names the queue to move the file to.',
        remedy: 'Leave one of them out.',
        keyword: 'TOOUTQ',
      });
    }
    const file = theFile(args, session, 'read');
    const queue = targetOf(file.queue, target, session);
    return onFile(file, args.OUTPUT, context, {
      ...moving(queue, session),
      needs: ['read'],
      summary: () => completion('GBR2531', `${describeFile(file)} moved to ${queue.name}.`),
    });
  },
});

function summaryOf({ done }: RunRow, from: OutputQueue | undefined, to: OutputQueue, { site }: Session): Message {
  const outcome = `${counted(done, 'file')} moved${from ? ` from ${from.name}` : ''} to ${to.name}`;
  const cause = `Files that are sent from now on still arrive on ${from?.name ?? 'their own queues'}.`;
  return site.use(Queues).writers.namesOn(to).length > 0
    ? completion('GBR2532', `${outcome}.`, { cause })
    : warning('GBR2533', `${outcome}, which has no writer.`, { cause, remedy: 'STRPRTWTR starts one.' });
}

export const MOVOUTQ: Command = command({
  name: 'MOVOUTQ',
  title: 'Move Output Queue Files',
  help:
    'Moves the files that meet the criteria to another printer or queue, in order, starting with one that a writer ' +
    'is stuck on. Held and saved files stay held or saved.',
  params: {
    OUTQ: { ...FROM_NAMED_QUEUES, prompt: 'From printer or queue' },
    TOOUTQ: { ...OUTQ, ...TARGET },
    MOVSPLF: allOrChosen('move'),
    ...CRITERIA,
    OUTPUT,
  },
  positional: 2,
  run(args, context) {
    const { session } = context;
    const from = oneQueue(args.OUTQ, session);
    const queue = targetOf(from, args.TOOUTQ, session);
    return onQueues({ command: MOVOUTQ, args, keyword: 'MOVSPLF' }, context, {
      ...moving(queue, session),
      needs: ['read', 'control'],
      summary: (run) => summaryOf(run, from, queue, session),
    });
  },
});
