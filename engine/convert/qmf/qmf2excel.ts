import { missingParameter } from '../../cl/bind.js';
import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { explain } from '../../core/explain.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { substitute } from '../../core/substitution/substitute.js';
import { StreamFiles } from '../../files/stream-files.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { ftpHosts } from '../../transfer/hosts.js';
import { STMFOPT, VALUE_PARAMS, valueSettings } from '../tables/params.js';
import { type BatchEntry, badList, LARGEST_LIST, readBatchList } from './batch-list.js';
import { openStreamFile, QmfRun } from './run.js';

const LOG_NAME = 'Mainframe2PCLog.txt';
const INSERTS = "It may hold date inserts, such as {FDPM,'M-D-YYYY'}.";

async function batchAt(path: string, context: Context): Promise<BatchEntry[]> {
  const file = await openStreamFile(context, path, 'BATCH');
  try {
    if ((await file.stat()).size > LARGEST_LIST) throw badList('it is too large');
    return await readBatchList(await file.readFile());
  } finally {
    await file.close();
  }
}

async function appendLog(path: string, lines: readonly string[], { site, session }: Context): Promise<void> {
  const files = site.use(StreamFiles);
  async function* all(): AsyncGenerator<Uint8Array> {
    if (files.exists(path)) yield* files.read(path);
    yield Buffer.from(lines.join(''));
  }
  await files.write(path, all(), { owner: session.user, ...files.permissionsOf(path), replace: true });
}

/** One report's failure does not stop the others. */
async function convertAll(run: QmfRun, entries: readonly BatchEntry[], { signal }: Context): Promise<void> {
  let failed = 0;
  for (const entry of entries) {
    await run.connect();
    await run.convert(entry).catch((error: unknown) => {
      if (signal.aborted) throw error;
      const message = explain(error);
      run.say({ ...message, kind: 'warning', text: `${entry.report}: ${message.text}` });
      failed++;
    });
  }
  if (failed === 0) return run.say(completion('GBR3021', `${counted(entries.length, 'report')} converted.`));
  throw new Failure('GBR3022', `${failed} of ${counted(entries.length, 'report')} not converted.`, {
    cause: 'The messages before this one, and the log, say why. The others were converted.',
    remedy: 'Put that right, and run those again.',
  });
}

export const QMF2EXCEL = command({
  name: 'QMF2EXCEL',
  title: 'Convert QMF Report to Excel',
  help: 'Makes workbooks of QMF reports, as HTML or as text, from stream files or by FTP from a mainframe. Date inserts in their headings are filled.',
  params: {
    FROMFILE: param(type.path, {
      prompt: 'Mainframe file',
      help: 'With a HOST, PRODRPT stands for the data set USER.PRODRPT.REPORT; a name that has apostrophes of its own, or starts with /, is used as it is. Without one, the path of a stream file.',
    }),
    TOFILE: param(type.orSpecial(type.path, '*FROMFILE'), {
      prompt: 'Excel file',
      help: `A name in the folder, or a whole path. ${INSERTS}`,
      default: '*FROMFILE',
    }),
    TOFLR: param(type.orSpecial(type.path, '*HOME'), {
      prompt: 'Excel folder',
      help: `*HOME is your folder under /home. ${INSERTS}`,
      default: '*HOME',
    }),
    HOST: param(type.orSpecial(type.name({ of: ftpHosts.type }), '*NONE'), {
      prompt: 'Mainframe host',
      help: 'An FTP host, which remembers the address and the sign-on. CRTFTPHOST creates one.',
      default: '*NONE',
    }),
    USER: param(type.text(64, { keepsCase: true }), {
      prompt: 'Mainframe user id',
      help: "In place of the FTP host's.",
    }),
    PASSWORD: param(type.secret(), { prompt: 'Mainframe password', help: "In place of the FTP host's." }),
    BATCH: param(type.path, {
      prompt: 'Batch file',
      help: 'A workbook or CSV file of up to 100 reports, with the headings Mainframe File, Excel File and Auto Formatting. It takes the place of FROMFILE, TOFILE and AUTOFMT.',
    }),
    AUTOFMT: param(type.yesOrNo, {
      prompt: 'Auto formatting',
      help: 'Arial 9, highlighted and wrapped headings, and formats for numbers and currency.',
      default: '*YES',
    }),
    STMFOPT: { ...STMFOPT, prompt: 'Overwrite existing files' },
    LOG: param(type.orSpecial(type.path, '*HOME', '*NONE'), {
      prompt: 'Log file',
      help: `Each step and each error is added to it. *HOME is ${LOG_NAME} in your folder under /home. ${INSERTS}`,
      default: '*HOME',
      additional: true,
    }),
    CCSID: param(type.integer(1, 65_535), {
      prompt: 'Coded character set ID',
      help: 'The code page of the reports, if it is not detected rightly.',
      additional: true,
    }),
    ...VALUE_PARAMS,
  },
  positional: 2,
  async run(args, context) {
    const { site, session } = context;
    const { FROMFILE, TOFILE, BATCH, HOST, USER: user, PASSWORD: password } = args;
    if (BATCH === undefined && FROMFILE === undefined) throw missingParameter('FROMFILE', 'Give FROMFILE or BATCH.');
    const isBatchMixed = BATCH !== undefined && (FROMFILE !== undefined || TOFILE !== '*FROMFILE' || !args.AUTOFMT);
    if (isBatchMixed || (HOST === '*NONE' && (user ?? password) !== undefined)) {
      throw new Failure(
        'GBR3023',
        isBatchMixed ? 'BATCH cannot go with FROMFILE, TOFILE or AUTOFMT.' : 'USER and PASSWORD need a HOST.',
        {
          cause: 'They would have had no effect.',
          remedy: 'Leave them out.',
          keyword: isBatchMixed ? 'BATCH' : 'HOST',
        },
      );
    }
    const home = `/home/${session.user}`;
    const now = session.use(CurrentJob).now();
    const log = substitute(args.LOG === '*HOME' ? `${home}/${LOG_NAME}` : args.LOG, { now }, 'path');
    if (log !== '*NONE') site.use(StreamFiles).authorize(session, log, 'write');
    const signOn = HOST === '*NONE' ? undefined : { host: HOST, user, password };
    const folder = args.TOFLR === '*HOME' ? home : args.TOFLR;
    const settings = valueSettings(args, session);
    const run = new QmfRun(
      { signOn, folder, replace: args.STMFOPT === '*REPLACE', ccsid: args.CCSID, settings },
      context,
    );
    try {
      if (BATCH === undefined) {
        await run.connect();
        await run.convert({
          report: FROMFILE ?? '',
          workbook: TOFILE === '*FROMFILE' ? '' : TOFILE,
          isFormatted: args.AUTOFMT,
        });
      } else {
        await convertAll(run, await batchAt(BATCH, context), context);
      }
      run.note('Complete');
    } catch (error) {
      const { id, text } = explain(error);
      run.note(`${id} ${text}`);
      throw error;
    } finally {
      run.close();
      if (log !== '*NONE') await appendLog(log, run.log, context);
    }
  },
});
