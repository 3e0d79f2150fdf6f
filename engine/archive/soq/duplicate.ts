import { type Command, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { formatQualified } from '../../core/names.js';
import { OUTQ } from '../../spool/attribute-params.js';
import { Trail } from '../../spool/desk/trail.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { requireQueueUse } from '../../spool/queue-authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { allOrChosen } from './choosing.js';
import { CRITERIA, FROM_NAMED_QUEUES } from './criteria.js';
import { ONE_FILE, OUTPUT_FOR_ONE, onFile, onQueues, type SoqFunction, theFile } from './functions.js';
import { OUTPUT } from './report.js';

const PARAMS = {
  TOOUTQ: param(type.orSpecial(OUTQ.type, '*SAME'), {
    prompt: 'To output queue',
    help: 'Where the duplicates go. *SAME is the queue that each original is on.',
    default: '*SAME',
  }),
  HOLD: param(type.choice('*FILE', '*YES', '*NO'), {
    prompt: 'Hold the duplicates',
    help: 'With *FILE, the duplicate of a held or saved file is held or saved, and any other is ready to print.',
    default: '*FILE',
  }),
};

function duplicating({ TOOUTQ, HOLD }: Args<typeof PARAMS>, session: Session): SoqFunction {
  const { site, user } = session;
  const [queues, spool] = [site.use(Queues), site.use(Spool)];
  const target = TOOUTQ === '*SAME' ? undefined : queues.require(TOOUTQ, session);
  if (target) requireQueueUse(session, target);

  const duplicate = (file: SpooledFile): string => {
    requireClosed(file);
    const queue = target ?? queues.require(file.queue);
    if (!target) requireQueueUse(session, queue);
    const { name, owner, priority, formType, userData, copies, save, expiresOn, status } = file;
    const hold = HOLD === '*FILE' ? status === 'HLD' || status === 'SAV' : HOLD === '*YES';
    const attributes = { name, owner, priority, formType, userData, copies, save, expiresOn };
    const extras = { ...file.extras, origin: `duplicate of file ${file.id}` };
    const { id } = spool.create({ ...attributes, queue, hold, extras, by: user }, file.span, file.size);
    if (HOLD === '*FILE' && status === 'SAV') spool.apply(id, 'keep', user);
    const detail = `File ${id} on ${formatQualified(queue)}`;
    site.use(Trail).add(file.id, user, 'duplicated', detail);
    return detail;
  };
  return { kind: '*DUP', needs: ['read'], place: target?.name, perform: (files) => files.change(duplicate) };
}

export const DUPOUTQ: Command = command({
  name: 'DUPOUTQ',
  title: 'Duplicate Output Queue Files',
  help: 'Makes a second spooled file of each that meets the criteria. It has the same owner, pages and attributes.',
  params: { OUTQ: FROM_NAMED_QUEUES, ...PARAMS, DUPSPLF: allOrChosen('duplicate'), ...CRITERIA, OUTPUT },
  positional: 2,
  run: (args, context) =>
    onQueues({ command: DUPOUTQ, args, keyword: 'DUPSPLF' }, context, duplicating(args, context.session)),
});

export const DUPSPLF = command({
  name: 'DUPSPLF',
  title: 'Duplicate Spooled File',
  help: 'Makes a second spooled file with the same owner, pages and attributes.',
  params: { ...ONE_FILE, ...PARAMS, OUTPUT: OUTPUT_FOR_ONE },
  positional: 3,
  run: (args, context) =>
    onFile(theFile(args, context.session, 'read'), args.OUTPUT, context, duplicating(args, context.session)),
});
