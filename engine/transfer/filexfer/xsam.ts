import { command } from '../../cl/command.js';
import { counted } from '../../core/messages.js';
import { allocation, layoutOf, requireLayout, requireOrganization } from './allocation.js';
import type { DataSets } from './data-sets.js';
import { ENDS, OPTIONS } from './params.js';
import { Transfer } from './transfer.js';

async function send(transfer: Transfer, dataSets: DataSets): Promise<string> {
  const { args } = transfer;
  const place = { dataSet: args.DSN };
  const existing = await dataSets.find(args.DSN);
  requireOrganization(args.DSN, existing, 'XSAM');
  if (existing) transfer.requireReplace(place);
  const layout = layoutOf(args, existing);
  return transfer.staging(args.STMF, layout, dataSets, async (staged) => {
    await dataSets.set(allocation(args, layout, staged.bytes, staged.records));
    await transfer.store(staged, place, existing !== undefined, dataSets);
    return `${counted(staged.records, 'record')} sent to ${args.DSN} on ${args.HOST} (${layout.format} ${layout.length}).`;
  });
}

async function fetch(transfer: Transfer, dataSets: DataSets): Promise<string> {
  const { args } = transfer;
  const existing = transfer.requireFound(await dataSets.find(args.DSN));
  requireOrganization(args.DSN, existing, 'XSAM');
  requireLayout(args, existing);
  const records = await transfer.fetch({ dataSet: args.DSN }, args.STMF, dataSets, () => layoutOf(args, existing));
  return `${counted(records, 'record')} fetched from ${args.DSN} to ${args.STMF}.`;
}

export const XSAM = command({
  name: 'XSAM',
  title: 'Transfer Sequential Data Set',
  help: "Sends a stream file to a sequential data set, or fetches one, through the mainframe's FTP server.",
  params: { ...ENDS, ...OPTIONS },
  positional: 4,
  async run(args, context) {
    const transfer = new Transfer(args, context);
    if (args.DIRECTION === '*SEND') await transfer.addSource(args.STMF);
    else transfer.requireTarget(args.STMF);
    await transfer.run((dataSets) => (args.DIRECTION === '*SEND' ? send : fetch)(transfer, dataSets));
  },
});
