import { type Command, command } from '../../cl/command.js';
import type { Session } from '../../cl/session.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { isWithWriter } from '../../spool/status.js';
import { allOrChosen } from './choosing.js';
import { CRITERIA, FROM_NAMED_QUEUES } from './criteria.js';
import { ONE_FILE, OUTPUT_FOR_ONE, onFile, onQueues, type SoqFunction, theFile } from './functions.js';
import { OUTPUT } from './report.js';
import { PassedOver } from './run.js';

/** Unlike DLTSPLF, it leaves a file that is in use: criteria are no way to ask that printing stop halfway. */
export function deleteIfIdle(file: SpooledFile, { site, user }: Session): void {
  if (file.isOpen || isWithWriter(file.status)) {
    const state = file.isOpen ? 'is still being written' : 'is with a writer';
    throw new PassedOver('GBR3712', `${describeFile(file)} ${state}.`, {
      cause: 'Save Output Queue deletes no file that is in use.',
      remedy: 'Wait for it, or use DLTSPLF.',
    });
  }
  site.use(Spool).apply(file.id, 'delete', user);
}

function deleting(session: Session): SoqFunction {
  const remove = (file: SpooledFile): string => {
    deleteIfIdle(file, session);
    return 'Deleted';
  };
  return { kind: '*DEL', needs: ['control'], perform: (files) => files.change(remove) };
}

export const DELOUTQ: Command = command({
  name: 'DELOUTQ',
  title: 'Delete Output Queue Files',
  help: 'Deletes the spooled files that meet the criteria, but none that is being written or printed. The queue stays.',
  params: { OUTQ: FROM_NAMED_QUEUES, DELSPLF: allOrChosen('delete'), ...CRITERIA, OUTPUT },
  run: (args, context) => onQueues({ command: DELOUTQ, args, keyword: 'DELSPLF' }, context, deleting(context.session)),
});

export const DELSPLF = command({
  name: 'DELSPLF',
  title: 'Delete Spooled File with Report',
  help: 'Deletes a spooled file, unless it is being written or printed, and keeps a report of it.',
  params: { ...ONE_FILE, OUTPUT: OUTPUT_FOR_ONE },
  positional: 3,
  run: (args, context) =>
    onFile(theFile(args, context.session, 'control'), args.OUTPUT, context, deleting(context.session)),
});
