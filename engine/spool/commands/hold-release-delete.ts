import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { actOnNamed, FILES_PARAMS } from '../mass-action.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';

export const HLDSPLF = command({
  name: 'HLDSPLF',
  title: 'Hold Spooled File',
  help: 'Keeps a spooled file from printing until it is released. A writer that has it goes on to the next file.',
  params: {
    ...FILES_PARAMS,
    OPTION: param(type.choice('*IMMED', '*PAGEEND'), {
      prompt: 'When to hold file',
      help: 'A file that is printing stops at once or, with *PAGEEND, once the pages that have been sent are out.',
      default: '*IMMED',
    }),
  },
  positional: 3,
  run: (args, context) =>
    actOnNamed(args, context, 'held', ({ id }) => {
      const { site, session } = context;
      const isDeferred = args.OPTION === '*PAGEEND' && site.use(Queues).writers.holdAtPageEnd(id, session.user);
      if (!isDeferred) site.use(Spool).apply(id, 'hold', session.user);
    }),
});

export const RLSSPLF = command({
  name: 'RLSSPLF',
  title: 'Release Spooled File',
  help: 'Makes a held or saved file ready to print. It goes behind the other ready files of its priority.',
  params: FILES_PARAMS,
  positional: 3,
  run: (args, context) =>
    actOnNamed(args, context, 'released', ({ id }) =>
      context.site.use(Spool).apply(id, 'release', context.session.user),
    ),
});

export const DLTSPLF = command({
  name: 'DLTSPLF',
  title: 'Delete Spooled File',
  help: 'Deletes a spooled file. If it is printing, it stops.',
  params: FILES_PARAMS,
  positional: 3,
  run: (args, context) =>
    actOnNamed(args, context, 'deleted', ({ id }) => context.site.use(Spool).apply(id, 'delete', context.session.user)),
});
