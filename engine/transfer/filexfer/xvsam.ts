// An FTP server cannot open a cluster, so IDCAMS copies between the cluster and a sequential work data set.
import { command } from '../../cl/command.js';
import { counted, Failure, warning } from '../../core/messages.js';
import { allocation, layoutOf, requireOrganization } from './allocation.js';
import { beside, type DataSets, type Place } from './data-sets.js';
import { JOB_NOT_ENDED, ownJcl, requireJes, runJob } from './jes.js';
import { ENDS, OPTIONS, type TransferArgs } from './params.js';
import type { Layout } from './records.js';
import { Transfer } from './transfer.js';

/** The names are on DD statements, where a hyphen at the end of one cannot be read as a continuation. */
function reproStep(from: string, to: string, disposition: readonly string[], replaces: boolean): string[] {
  return [
    '//REPRO EXEC PGM=IDCAMS',
    '//SYSPRINT DD SYSOUT=*',
    `//IN DD DISP=SHR,DSN=${from}`,
    `//OUT DD DSN=${to},`,
    ...disposition.map((part, index) => `// ${part}${index < disposition.length - 1 ? ',' : ''}`),
    '//SYSIN DD *',
    ` REPRO INFILE(IN) OUTFILE(OUT)${replaces ? ' REPLACE' : ''}`,
    '/*',
  ];
}

function newDataSet({ BLKSIZE, SPACE, UNIT, VOLUME }: TransferArgs, { format, length }: Layout): string[] {
  const { unit, primary, secondary } = SPACE === '*CALC' ? { unit: '*CYL', primary: 50, secondary: 50 } : SPACE;
  return [
    'DISP=(NEW,CATLG,DELETE)',
    `DCB=(DSORG=PS,RECFM=${format},LRECL=${length},BLKSIZE=${BLKSIZE === '*CALC' ? 0 : BLKSIZE})`,
    `SPACE=(${unit.slice(1)},(${primary},${secondary}),RLSE)`,
    ...(UNIT === '*NONE' ? [] : [`UNIT=${UNIT}`]),
    ...(VOLUME === '*NONE' ? [] : [`VOL=SER=${VOLUME}`]),
  ];
}

function repro({ args, context }: Transfer, dataSets: DataSets, step: string[], consequence: string): Promise<void> {
  const limits = { seconds: args.JOBWAIT, highestCode: 0, consequence };
  return runJob(ownJcl(`REPRO of ${args.DSN}`, step), dataSets, limits, context);
}

async function send(transfer: Transfer, dataSets: DataSets, work: Place): Promise<string> {
  const { args } = transfer;
  const layout = layoutOf(args);
  const records = await transfer.staging(args.STMF, layout, dataSets, async (staged) => {
    await dataSets.set(allocation(args, layout, staged.bytes, staged.records));
    await dataSets.upload(staged.file, work, args.DSN);
    return staged.records;
  });
  const step = reproStep(work.dataSet, args.DSN, ['DISP=OLD'], args.REPLACE);
  await repro(transfer, dataSets, step, 'IDCAMS does not undo its work, so the cluster may hold some of the records.');
  return `${counted(records, 'record')} sent to ${args.DSN} on ${args.HOST}.`;
}

async function fetch(transfer: Transfer, dataSets: DataSets, work: Place): Promise<string> {
  const { args } = transfer;
  const layout = layoutOf(args);
  await repro(
    transfer,
    dataSets,
    reproStep(args.DSN, work.dataSet, newDataSet(args, layout), false),
    'Nothing was fetched.',
  );
  const records = await transfer.fetch(work, args.STMF, dataSets, () => layout, args.DSN);
  return `${counted(records, 'record')} fetched from ${args.DSN} to ${args.STMF}.`;
}

async function throughWorkDataSet(transfer: Transfer, dataSets: DataSets): Promise<string> {
  const { args, context } = transfer;
  requireJes(dataSets);
  requireOrganization(args.DSN, transfer.requireFound(await dataSets.find(args.DSN)), 'XVSAM');
  const work = beside({ dataSet: args.DSN }, 'WORK');
  try {
    const outcome = await (args.DIRECTION === '*SEND' ? send : fetch)(transfer, dataSets, work);
    if (!(await dataSets.remove(work).catch(() => false))) await transfer.discard(work);
    return outcome;
  } catch (error) {
    dataSets.connection.close();
    if (error instanceof Failure && error.escape.id === JOB_NOT_ENDED)
      context.say(warning('GBR4033', `${work.dataSet} is left for the job. Delete it when that has ended.`));
    else await transfer.discard(work);
    throw error;
  }
}

export const XVSAM = command({
  name: 'XVSAM',
  title: 'Transfer VSAM Data Set',
  help: 'Sends the records of a stream file to a VSAM cluster that exists, or fetches all of one, by way of an IDCAMS job.',
  params: {
    ...ENDS,
    ...OPTIONS,
    REPLACE: {
      ...OPTIONS.REPLACE,
      help: 'For *FETCH, whether the stream file is replaced. For *SEND, whether a record replaces one that has its key. The other records of the cluster stay.',
    },
    RECFM: {
      ...OPTIONS.RECFM,
      help: 'That of the work data set. Give *FB and LRECL for a cluster whose records all have one length.',
      default: '*VB',
    },
  },
  positional: 4,
  async run(args, context) {
    const transfer = new Transfer(args, context);
    if (args.DIRECTION === '*SEND') await transfer.addSource(args.STMF);
    else transfer.requireTarget(args.STMF);
    await transfer.run((dataSets) => throughWorkDataSet(transfer, dataSets));
  },
});
