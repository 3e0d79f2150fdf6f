import { command } from '../../cl/command.js';
import { allOrSame, given, param } from '../../cl/param.js';
import { messageId } from '../../cl/script.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { ReplyList, type ReplyListEntry } from '../reply-list.js';

const needs = ['*JOBCTL'];

const SEQNBR = param(type.integer(1, 9999), {
  prompt: 'Sequence number',
  help: 'Entries are tried from the lowest number, and the first that fits decides.',
  required: true,
});

const ENTRY_PARAMS = {
  MSGID: param(type.orSpecial(messageId, '*ANY'), {
    prompt: 'Message identifier',
    help: 'The inquiry to answer, such as CPA3394. CPA3300 stands for all that start with CPA33.',
    default: '*ANY',
  }),
  CMPDTA: param(type.orSpecial(type.text(28), '*NONE'), {
    prompt: 'Compare data',
    help: "Text that the message must contain, such as a printer's name.",
    default: '*NONE',
  }),
  RPY: param(type.orSpecial(type.text(32), '*DFT', '*RQD'), {
    prompt: 'Message reply',
    help: "The reply. *DFT is the message's default, and *RQD leaves it to a person.",
    default: '*DFT',
  }),
};

export const replyList: ListType<ReplyListEntry> = {
  title: 'Work with System Reply List Entries',
  id: (row) => row.sequence,
  columns: {
    sequence: {
      heading: 'Sequence\nNumber',
      width: 8,
      align: 'right',
      help: SEQNBR.help,
      value: (row) => row.sequence,
    },
    messageId: { heading: 'Message\nID', width: 7, help: ENTRY_PARAMS.MSGID.help, value: (row) => row.messageId },
    reply: { heading: 'Reply', width: 12, help: ENTRY_PARAMS.RPY.help, value: (row) => row.reply },
    compare: { heading: 'Compare Value', width: 28, help: ENTRY_PARAMS.CMPDTA.help, value: (row) => row.compare },
  },
};

function findEntry(number: number | undefined, site: Site): ReplyListEntry | undefined {
  return site
    .use(ReplyList)
    .all()
    .find(({ sequence }) => sequence === number);
}

function requireEntry(number: number | undefined, site: Site): ReplyListEntry {
  const entry = findEntry(number, site);
  if (entry) return entry;
  throw new Failure('CPF2556', `Sequence number ${number} is not in the reply list.`, {
    cause: 'No entry has that number.',
    remedy: 'WRKRPYLE lists the entries.',
    keyword: 'SEQNBR',
  });
}

const compared = (CMPDTA: string): string => (CMPDTA === '*NONE' ? '' : CMPDTA);

export const ADDRPYLE = command({
  name: 'ADDRPYLE',
  title: 'Add Reply List Entry',
  help: 'Gives an inquiry a standing answer, so that it need not wait for an operator.',
  params: { SEQNBR, ...ENTRY_PARAMS },
  positional: 4,
  needs,
  run({ SEQNBR: sequence, MSGID, CMPDTA, RPY }, { site, say }) {
    if (findEntry(sequence, site)) {
      throw new Failure('CPF2555', `Sequence number ${sequence} is in the reply list already.`, {
        cause: 'Each entry has a number of its own.',
        remedy: 'Choose another number, or change the entry with CHGRPYLE.',
        keyword: 'SEQNBR',
      });
    }
    site.use(ReplyList).set(sequence, { sequence, messageId: MSGID, compare: compared(CMPDTA), reply: RPY });
    say(completion('GBR2440', `Reply list entry ${sequence} added.`));
  },
});

export const CHGRPYLE = command({
  name: 'CHGRPYLE',
  title: 'Change Reply List Entry',
  help: 'Changes which inquiries an entry answers, or its reply.',
  params: { SEQNBR, ...allOrSame(ENTRY_PARAMS) },
  needs,
  current(args, { site }) {
    const entry = requireEntry(args.SEQNBR, site);
    return { MSGID: entry.messageId, CMPDTA: entry.compare || '*NONE', RPY: entry.reply };
  },
  run({ SEQNBR: sequence, MSGID, CMPDTA, RPY }, { site, say }) {
    const changes = given({ messageId: MSGID, compare: CMPDTA && compared(CMPDTA), reply: RPY });
    site.use(ReplyList).set(sequence, { ...requireEntry(sequence, site), ...changes });
    say(completion('GBR2441', `Reply list entry ${sequence} changed.`));
  },
});

export const RMVRPYLE = command({
  name: 'RMVRPYLE',
  title: 'Remove Reply List Entry',
  help: 'Removes a standing answer.',
  params: { SEQNBR },
  needs,
  run({ SEQNBR: sequence }, { site, say }) {
    site.use(ReplyList).set(requireEntry(sequence, site).sequence);
    say(completion('GBR2442', `Reply list entry ${sequence} removed.`));
  },
});

export const WRKRPYLE = command({
  name: 'WRKRPYLE',
  title: 'Work with Reply List Entries',
  help: 'Lists the standing answers to inquiries.',
  params: {},
  run(_, { site }) {
    const list = site.use(ReplyList);
    const empty = 'Every inquiry waits for a person. F6 or ADDRPYLE adds a standing answer.';
    return new ListView(
      replyList,
      arrayRows(replyList, () => list.all()),
      { changes: [list.changed], empty },
    );
  },
});
