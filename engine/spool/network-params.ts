// The attributes that join an output queue to other systems. Listeners and remote writers obey them.
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';

export const hostName = type.scalar({
  hint: 'Host name or address',
  length: 255,
  isText: true,
  expected: 'a host name or an IP address',
  read: ({ text }) => (/^[\w.:%-]{1,255}$/.test(text) ? text : undefined),
});

export const MESSAGE_QUEUE = type.scalar({
  hint: 'QSYSOPR, user',
  length: 43,
  expected: 'QSYSOPR or the name of a user',
  // @compat Message queues are in no library here, so QSYS/QSYSOPR is QSYSOPR.
  read: ({ text }) => /^(?:[^/]+\/)?([A-Z$#@][\w$#@.]{0,31})$/.exec(text.toUpperCase())?.[1],
});

const remoteQueueName = type.scalar({
  hint: 'Name',
  length: 128,
  isText: true,
  expected: 'a queue name of up to 128 characters, with no blanks',
  read: ({ kind, text }) => {
    if (!/^[^\s*\p{Cc}][^\s\p{Cc}]{0,127}$/u.test(text)) return undefined;
    return kind === 'word' ? text.toUpperCase() : text;
  },
});

/** Where and how files are sent by LPR. SNDTCPSPLF takes them too. */
export const LPR_PARAMS = {
  RMTSYS: param(type.orSpecial(hostName, '*NONE', '*INTNETADR'), {
    prompt: 'Remote system',
    help: 'The host that files are sent to by LPR. With *INTNETADR, INTNETADR gives it.',
    default: '*NONE',
  }),
  RMTPRTQ: param(type.orSpecial(remoteQueueName, '*SYSTEM', '*USER'), {
    prompt: 'Remote printer queue',
    help: "The queue on that host. Put it in apostrophes to keep small letters. *SYSTEM and *USER are 'lp', or QPRINT with DESTTYPE(*OS400).",
    default: '*SYSTEM',
  }),
  INTNETADR: param(type.orSpecial(hostName, '*NONE'), {
    prompt: 'Internet address',
    help: 'The address of the host, for RMTSYS(*INTNETADR).',
    default: '*NONE',
    additional: true,
  }),
  PORT: param(type.integer(1, 65_535), {
    prompt: 'Remote port',
    help: 'The port of the LPD server. Greenbar itself listens on 5515 unless told otherwise.',
    default: '515',
    additional: true,
  }),
  DESTTYPE: param(type.choice('*OTHER', '*OS400'), {
    prompt: 'Destination type',
    help: "It only chooses the default remote queue. Greenbar always sends plain LPR, without IBM i's attributes.",
    default: '*OTHER',
    additional: true,
  }),
  TRANSFORM: param(type.yesOrNo, {
    prompt: 'Transform the data',
    help: 'With *YES pages are sent in the language that MFRTYPMDL names. With *NO the file goes as it arrived.',
    default: '*YES',
    additional: true,
  }),
  MFRTYPMDL: param(
    type.scalar({
      hint: '*TEXT, *PDF, *PCL, *PS, *HP4...',
      length: 15,
      expected: 'a special value such as *TEXT, *PDF, *PCL, *PS or *HP4',
      read: ({ text }) => (/^\*\w{1,14}$/.test(text) ? text.toUpperCase() : undefined),
    }),
    {
      prompt: 'Manufacturer type and model',
      help: 'The language to transform to: *TEXT, *PDF, *PCL or *PS. An IBM i model name such as *HP4 stands for its language.',
      default: '*TEXT',
      additional: true,
    },
  ),
  PAPER: param(type.choice('*LETTER', '*LEGAL', '*A4', '*A3'), {
    prompt: 'Paper size at remote system',
    help: 'Transformed pages are turned and reduced to fit this paper.',
    default: '*LETTER',
    additional: true,
  }),
  DESTOPT: param(type.orSpecial(type.text(128), '*NONE'), {
    prompt: 'Destination options',
    help: 'Words that become lines of the control file. XAIX sends each copy as a job of its own, for servers that ignore a repeated print line.',
    default: '*NONE',
    additional: true,
  }),
  SEPPAGE: param(type.yesOrNo, {
    prompt: 'Print separator page',
    help: 'Whether the remote system is asked for a banner page.',
    default: '*NO',
    additional: true,
  }),
};

export function remoteHostOf({ RMTSYS, INTNETADR }: Pick<Args<typeof LPR_PARAMS>, 'RMTSYS' | 'INTNETADR'>): string {
  if (RMTSYS !== '*INTNETADR') return RMTSYS;
  if (INTNETADR !== '*NONE') return INTNETADR;
  throw new Failure('GBR2951', 'RMTSYS(*INTNETADR) needs INTNETADR.', {
    cause: 'Nothing says where the files are to go.',
    remedy: 'Give the address in INTNETADR, or in RMTSYS itself.',
    keyword: 'INTNETADR',
  });
}

export const NETWORK_ATTRIBUTES = {
  ...LPR_PARAMS,
  AUTOSTRWTR: param(type.orSpecial(type.integer(1, 10), '*NONE'), {
    prompt: 'Writers to autostart',
    help: 'For a remote queue: how many writers start when it is created or changed, and when Greenbar starts.',
    default: '*NONE',
  }),
  MSGQ: param(MESSAGE_QUEUE, {
    prompt: 'Queue for writer messages',
    help: 'Where the writers of a remote queue report and ask.',
    default: 'QSYSOPR',
    additional: true,
  }),
  CNNTYPE: param(type.choice('*IP'), {
    prompt: 'Connection type',
    help: 'Greenbar sends over TCP/IP only.',
    default: '*IP',
    additional: true,
  }),
  ACCEPT: param(type.yesOrNo, {
    prompt: 'Accept files from network',
    help: 'With *NO, LPD, IPP, raw ports, watched folders and other sites are refused, and keep their files.',
    default: '*YES',
    additional: true,
  }),
};
