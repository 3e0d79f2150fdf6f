import { posix } from 'node:path';
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { counted, Failure, information } from '../../core/messages.js';
import { matchesGeneric } from '../../core/names.js';
import { FileAccess } from '../../files/file-access.js';
import { isMvsName, memberPattern } from '../mvs-names.js';
import { allocation, layoutOf, requireLayout, requireOrganization } from './allocation.js';
import { type DataSets, nameOf } from './data-sets.js';
import { ENDS, OPTIONS } from './params.js';
import { Transfer } from './transfer.js';

/** A block of the directory holds about five members that have ISPF's statistics. */
const MEMBERS_PER_BLOCK = 5;

const isOne = (pattern: string): boolean => !pattern.includes('*');

function refusal(text: string, remedy: string): Failure {
  return new Failure('GBR4030', text, { cause: 'Nothing was transferred.', remedy, keyword: 'MBR' });
}

/** By member, the path of its file. */
function filesToSend(pattern: string, given: string, session: Session): Map<string, string> {
  if (isOne(pattern)) return new Map([[pattern, given]]);
  const paths = new Map<string, string>();
  for (const { name, path, isFolder } of session.use(FileAccess).list(given)) {
    const member = posix.parse(name).name.toUpperCase();
    if (isFolder || name.startsWith('.') || !matchesGeneric(pattern, member)) continue;
    if (!isMvsName(member))
      throw refusal(`${path} cannot be a member.`, 'Rename it: up to 8 letters and digits, then any extension.');
    if (paths.has(member)) throw refusal(`${paths.get(member)} and ${path} would both be ${member}.`, 'Rename one.');
    paths.set(member, path);
  }
  if (paths.size === 0) throw refusal(`No file in ${given} matches ${pattern}.`, 'WRKLNK lists them.');
  return paths;
}

async function send(transfer: Transfer, dataSets: DataSets, paths: Map<string, string>): Promise<string> {
  const { args, context } = transfer;
  const dataSet = args.DSN;
  const existing = await dataSets.find(dataSet, true);
  requireOrganization(dataSet, existing, 'XPDS');
  requireLayout(args, existing);
  const layout = layoutOf(args, existing);
  const present = new Set(existing ? await dataSets.members(dataSet) : []);
  // Every file is converted once beforehand, so that a fault in the last stops the first from being sent.
  const total = { bytes: 0, records: 0 };
  for (const [member, path] of paths) {
    if (present.has(member)) transfer.requireReplace({ dataSet, member });
    const { bytes, records } = await transfer.staging(path, layout, dataSets, async (staged) => staged);
    total.bytes += bytes;
    total.records += records;
  }
  if (!existing) {
    const blocks = Math.max(20, Math.ceil((2 * paths.size) / MEMBERS_PER_BLOCK));
    await dataSets.set([...allocation(args, layout, 2 * total.bytes, total.records), `DIRECTORY=${blocks}`]);
    await dataSets.createPartitioned(dataSet);
  }
  for (const [member, path] of paths) {
    const place = { dataSet, member };
    await transfer.staging(path, layout, dataSets, (staged) =>
      transfer.store(staged, place, present.has(member), dataSets),
    );
    if (paths.size > 1) context.say(information('GBR4031', `${path} sent to ${nameOf(place)}.`));
  }
  return `${counted(paths.size, 'member')} with ${counted(total.records, 'record')} sent to ${dataSet} on ${args.HOST}.`;
}

async function fetch(transfer: Transfer, dataSets: DataSets, pattern: string): Promise<string> {
  const { args, context } = transfer;
  const dataSet = args.DSN;
  const existing = transfer.requireFound(await dataSets.find(dataSet, true));
  requireOrganization(dataSet, existing, 'XPDS');
  requireLayout(args, existing);
  const members = (await dataSets.members(dataSet)).filter((member) => matchesGeneric(pattern, member));
  if (members.length === 0) throw refusal(`No member of ${dataSet} matches ${pattern}.`, 'Correct the name.');
  const extension = args.DATA === '*TEXT' ? 'txt' : 'bin';
  const pathOf = (member: string): string =>
    isOne(pattern) ? args.STMF : posix.join(args.STMF, `${member}.${extension}`);
  for (const member of members) transfer.requireTarget(pathOf(member));
  let records = 0;
  for (const member of members) {
    records += await transfer.fetch({ dataSet, member }, pathOf(member), dataSets, () => layoutOf(args, existing));
    if (members.length > 1) context.say(information('GBR4032', `${member} fetched to ${pathOf(member)}.`));
  }
  return `${counted(members.length, 'member')} with ${counted(records, 'record')} fetched from ${dataSet} to ${args.STMF}.`;
}

export const XPDS = command({
  name: 'XPDS',
  title: 'Transfer Members',
  help: 'Sends stream files to members of a partitioned data set, which is created if need be, or fetches members.',
  params: {
    ...ENDS,
    STMF: {
      ...ENDS.STMF,
      prompt: 'Stream file or folder',
      help: 'The file for one member. For several, the folder in which each file has the name of its member and an extension.',
    },
    MBR: param(type.orSpecial(memberPattern, '*ALL'), {
      prompt: 'Member',
      help: 'One name, the start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
    ...OPTIONS,
  },
  positional: 5,
  async run(args, context) {
    const transfer = new Transfer(args, context);
    if (args.DIRECTION === '*SEND') {
      const paths = filesToSend(args.MBR, args.STMF, context.session);
      for (const path of paths.values()) await transfer.addSource(path);
      return transfer.run((dataSets) => send(transfer, dataSets, paths));
    }
    if (isOne(args.MBR)) transfer.requireTarget(args.STMF);
    return transfer.run((dataSets) => fetch(transfer, dataSets, args.MBR));
  },
});
