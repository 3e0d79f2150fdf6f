import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { readableFile } from '../desk/locate.js';
import { FILE_PARAMS } from '../naming.js';
import { ReportView, requirePages } from '../report/report-view.js';

const SCREEN_ONLY = 'It has no effect in a script, which gets the whole file.';

export const DSPSPLF = command({
  name: 'DSPSPLF',
  title: 'Display Spooled File',
  help: 'Shows the pages of a spooled file, and finds text in them.',
  params: {
    ...FILE_PARAMS,
    FOLD: param(type.yesOrNo, {
      prompt: 'Fold records',
      help: `Wraps lines that are wider than the screen. ${SCREEN_ONLY}`,
      default: '*NO',
    }),
    PAGE: param(type.integer(1, 2 ** 31), {
      prompt: 'Start at page',
      help: `The page that the viewer opens on. ${SCREEN_ONLY}`,
      default: '1',
    }),
    FIND: param(type.text(190, { keepsCase: true }), {
      prompt: 'Find text',
      help: `Opens on the first hit, from that page on. ${SCREEN_ONLY}`,
    }),
  },
  positional: 3,
  run(args, { session }) {
    const file = readableFile(args, session, { mayBeOpen: true });
    requirePages(file);
    return new ReportView(file, session, { page: args.PAGE, find: args.FIND, fold: args.FOLD });
  },
});
