import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted } from '../../core/messages.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { StreamFiles } from '../../files/stream-files.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { runExitProgram } from '../../jobs/exit-programs.js';
import type { TableType } from '../../render/tables/write.js';
import { readableFile } from '../../spool/desk/locate.js';
import { FILE_PARAMS } from '../../spool/naming.js';
import { checkPageRange } from '../../spool/page-range.js';
import { requirePages } from '../../spool/report/report-view.js';
import { describeFile, fileRow, spanOf } from '../../spool/spooled-file.js';
import { substituteFor } from '../../spool/substitution.js';
import { DTAAUT, permissionsFor } from '../pdf/data-authority.js';
import { SPLETOPDF } from '../pdf/spletopdf.js';
import { groupNamed, rulesFor } from '../rules/groups.js';
import { typeOfPath } from './output.js';
import { PART, partOf, RULGRP, STMFOPT, VALUE_PARAMS, valueSettings } from './params.js';
import { TableRun } from './task.js';

const { FILE, JOB, SPLNBR, ID } = FILE_PARAMS;

export const CVTSPLXLS = command({
  name: 'CVTSPLXLS',
  title: 'Convert Spooled File to Excel',
  help: 'Makes a workbook, CSV, TSV, XML or JSON of the table in a report. It finds the columns, their headings and the totals by itself, unless a rules group is named.',
  params: {
    FILE,
    TOSTMF: param(type.orSpecial(type.path, '*HOME'), {
      prompt: 'To stream file',
      help: `The path, under ifs/ in the data directory. *HOME is a name made of the file, its job and its number, in your folder under /home. ${INSERTS_HELP}`,
      default: '*HOME',
    }),
    JOB,
    SPLNBR,
    TOFMT: param(type.choice('*TOSTMF', '*XLSX', '*CSV', '*TSV', '*XML', '*JSON'), {
      prompt: 'To format',
      help: '*TOSTMF goes by the end of the name, and gives a workbook for *HOME.',
      default: '*TOSTMF',
    }),
    RULGRP,
    STMFOPT,
    PART: { ...PART, additional: true },
    ...VALUE_PARAMS,
    PAGERANGE: SPLETOPDF.params.PAGERANGE,
    DTAAUT: { ...DTAAUT, additional: true },
    ID,
  },
  positional: 4,
  async run(args, context) {
    const { site, session, signal, say } = context;
    const file = readableFile(args, session);
    requirePages(file);
    checkPageRange(file, args.PAGERANGE);
    const now = session.use(CurrentJob).now();
    const group = groupNamed(site, args.RULGRP);
    const named = args.TOFMT === '*TOSTMF' ? undefined : (args.TOFMT.slice(1).toLowerCase() as TableType);
    const template =
      args.TOSTMF === '*HOME' ? `/home/${session.user}/&FILE-&JOBNBR-&SPLNBR.${named ?? 'xlsx'}` : args.TOSTMF;
    const files = site.use(StreamFiles);
    const path = files.normalise(await substituteFor(site, file, template, 'path', now));
    const format = named ?? typeOfPath(path, 'TOSTMF');
    files.authorize(session, path, 'write');

    const { first, last } = args.PAGERANGE;
    const span = spanOf(file, first, last === '*END' ? undefined : last);
    const rules = group && (await rulesFor(site, group.name, file, now));
    const settings = { ...valueSettings(args, session), part: partOf(args.PART), rules, now };
    const run = new TableRun({ source: { span }, type: format, settings, title: file.name }, file.size, context);
    const options = { ...permissionsFor(args.DTAAUT, session, say), replace: args.STMFOPT === '*REPLACE' };
    await files.write(path, run.bytes(), options);
    const { rows, untaken } = run.summary;
    say(
      completion('GBR3000', `${counted(rows, 'row')} written to ${path}.`, {
        cause: `${describeFile(file)} was converted.`,
      }),
    );

    const program = group?.attributes.EXITPGM ?? '*NONE';
    if (program === '*NONE') return;
    const made = { path, hostPath: files.hostPath(path), format, rows, untaken };
    await runExitProgram(
      site,
      program,
      { ...made, rulesGroup: args.RULGRP, user: session.user, file: fileRow(file) },
      signal,
    );
  },
});
