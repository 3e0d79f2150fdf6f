import { command } from '../../../cl/command.js';
import { Commands } from '../../../cl/commands.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { arrayRows } from '../../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { Failure, warning } from '../../../core/messages.js';
import { printable } from '../../../core/text.js';
import { OUTPUT, shownOrPrinted } from '../../../spool/routing/print-views.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { recoveryPoints } from './points.js';
import { reportLines } from './report.js';
import { textParam } from './shell.js';

export interface ReportLine {
  line: number;
  text: string;
}

export const reportList: ListType<ReportLine> = {
  title: 'Recovering Your Entire System',
  id: (row) => row.line,
  columns: {
    text: {
      heading: 'Recovery report',
      width: 72,
      help: 'A line that starts with # says what to do. Any other is typed in a shell.',
      value: (row) => row.text,
    },
  },
};

/** As text it is the script itself, with no heading. */
class RecoveryReport extends ListView<ReportLine> {
  constructor(private readonly lines: readonly string[]) {
    const rows = lines.map((text, index) => ({ line: index + 1, text }));
    super(
      reportList,
      arrayRows(reportList, () => rows),
      { empty: 'The report is empty.' },
    );
  }

  override *text(): Generator<string> {
    for (const line of this.lines) yield `${printable(line)}\n`;
  }
}

export const STRRCYBRM = command({
  name: 'STRRCYBRM',
  title: 'Start Recovery using BRM',
  help: 'Gives the commands that rebuild this site from its latest whole backup, after checking that its sets are on their volumes.',
  params: {
    OPTION: param(type.choice('*SYSTEM'), {
      prompt: 'Option',
      help: 'The whole site. For one object or spooled file, use WRKOBJBRM or WRKSPLFBRM.',
      default: '*SYSTEM',
    }),
    ACTION: param(type.choice('*REPORT', '*RESTORE'), {
      prompt: 'Action',
      help: '*REPORT gives the recovery report. *RESTORE lists what that backup holds, to pick what to restore.',
      default: '*REPORT',
    }),
    OUTPUT: { ...OUTPUT, additional: false },
  },
  positional: 2,
  needs: BACKUP_OPERATOR,
  async run({ ACTION, OUTPUT: output }, context) {
    const { site, say } = context;
    const found = await recoveryPoints(context);
    const [point] = found.points;
    for (const fault of found.faults) say(warning('GBR3942', fault));
    if (!point) {
      throw new Failure('GBR3940', 'There is no backup from which this site could be recovered.', {
        cause: found.faults.join(' ') || 'No control group with ITEMS(*SITE) has been saved.',
        remedy: 'Run STRBKUBRM for a control group that saves the whole site. WRKCTLGBRM lists them.',
      });
    }
    if (ACTION === '*RESTORE') {
      const { volume, path } = point.last.set;
      return site.use(Commands).run(`DSPBKU DEV(${volume}) ${textParam('LABEL', path)} OUTPUT(${output})`, context);
    }
    const report = new RecoveryReport(reportLines(site, point, found));
    return shownOrPrinted(report, 'STRRCYBRM', output, context);
  },
});
