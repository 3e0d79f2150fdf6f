import { command } from '../../cl/command.js';
import { FILE_PARAMS, namedFile } from '../naming.js';
import { ReportView, requirePages } from '../report/report-view.js';

export const DSPSPLF = command({
  name: 'DSPSPLF',
  title: 'Display Spooled File',
  help: 'Shows the pages of a spooled file, and finds text in them.',
  params: FILE_PARAMS,
  positional: 3,
  run(args, { session }) {
    const file = namedFile(args, session, 'read');
    requirePages(file);
    return new ReportView(file, session);
  },
});
