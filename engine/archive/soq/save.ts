import { type Command, type Context, command } from '../../cl/command.js';
import { formatQualified } from '../../core/names.js';
import { allOrChosen } from './choosing.js';
import { passingToCold } from './cold.js';
import { CRITERIA, FROM_QUEUES } from './criteria.js';
import { preparingFiche } from './fiche.js';
import { ONE_FILE, OUTPUT_FOR_ONE, oneQueue, onFile, onQueues, type SoqFunction, theFile } from './functions.js';
import { OUTPUT } from './report.js';
import { checkCombination, SAVE_PARAMS, type SaveRequest } from './save-params.js';
import { saving } from './saving.js';

function functionOf(request: SaveRequest, queue: string, context: Context): SoqFunction {
  checkCombination(request);
  if (request.TYPE === '*ARC') return saving(request, queue, context);
  return request.TYPE === '*MF' ? preparingFiche(request, context) : passingToCold(request, context);
}

export const SAVOUTQ: Command = command({
  name: 'SAVOUTQ',
  title: 'Save Output Queue',
  help: 'Saves the spooled files that meet the criteria under a new save index, or exports them for microfiche or COLD storage.',
  params: { OUTQ: FROM_QUEUES, ...SAVE_PARAMS, SPLF: allOrChosen('save'), ...CRITERIA, OUTPUT },
  positional: 2,
  run(args, context) {
    const queue = formatQualified(oneQueue(args.OUTQ, context.session) ?? args.OUTQ).replace('*LIBL/', '');
    return onQueues({ command: SAVOUTQ, args, keyword: 'SPLF' }, context, functionOf(args, queue, context));
  },
});

export const SAVSPLF = command({
  name: 'SAVSPLF',
  title: 'Save Spooled File',
  help: 'Saves one spooled file under a new save index, or exports it for microfiche or COLD storage.',
  params: { ...ONE_FILE, ...SAVE_PARAMS, OUTPUT: OUTPUT_FOR_ONE },
  positional: 3,
  run(args, context) {
    const file = theFile(args, context.session, 'read');
    return onFile(file, args.OUTPUT, context, functionOf(args, formatQualified(file.queue), context));
  },
});
