import { type Defined, definition } from '../../../cl/definitions/definition.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { description, param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import * as type from '../../../cl/types.js';
import { Failure } from '../../../core/messages.js';
import { exitProgramName, exitPrograms } from '../../../jobs/exit-programs.js';
import { requireSpecial } from '../../../security/authority.js';
import { sealSecret } from '../../../security/secrets.js';
import { mayUseFilesOn } from '../../../spool/authority.js';
import { hostName } from '../../../spool/network-params.js';
import { Queues } from '../../../spool/queues.js';
import { WriterStore } from '../../writer-store.js';

const fingerprint = type.scalar({
  hint: 'SHA256:...',
  length: 60,
  isText: true,
  expected: "a fingerprint such as 'SHA256:…', as DSPSITEKEY shows it at the other site",
  read: ({ text }) => /^SHA256:[A-Za-z0-9+/]{43}/.exec(text.replaceAll(' ', ''))?.[0],
});

const formType = type.orSpecial(type.text(10), '*STD');
const optionalExit = type.orSpecial(exitProgramName, '*NONE');

const attributes = {
  RMTSYS: param(hostName, { prompt: 'Remote address', help: 'The host of the other Greenbar.', required: true }),
  PORT: param(type.integer(1, 65_535), { prompt: 'Server port', help: 'Its SSH port.', default: '2222' }),
  HOSTKEY: param(fingerprint, {
    prompt: 'Host key of remote system',
    help: 'What DSPSITEKEY shows there. Nothing is sent to a host that has another key, not even the password.',
    required: true,
  }),
  RMTOUTQ: param(type.qualifiedName(), {
    prompt: 'Outq at the remote system',
    help: 'The queue that gets the files.',
    required: true,
  }),
  USER: param(type.userName, {
    prompt: 'User at the remote system',
    help: 'The profile to sign on as. The system value QRMTUSER there must name it.',
    required: true,
  }),
  PASSWORD: param(type.orSpecial(type.secret(), '*NONE'), {
    prompt: 'Password',
    help: "That profile's password, which is stored encrypted. With *NONE the writer signs on with this site's sending key.",
    default: '*NONE',
    seal: sealSecret,
  }),
  TEXT: description,
  RTYDLY: param(type.orSpecial(type.integer(1, 99_999), '*BACKOFF', '*NONE'), {
    prompt: 'Comm. error retry delay',
    help: 'Seconds to wait after a failure. *BACKOFF waits one second, doubling up to a minute. *NONE ends the writer.',
    default: '*BACKOFF',
  }),
  HOLD: param(type.choice('*FILE', '*YES', '*NO'), {
    prompt: 'Hold on remote system',
    help: 'Whether files arrive held. With *FILE, one that was held here is held there.',
    default: '*FILE',
  }),
  ERRACN: param(type.choice('*NONE', '*HOLD', '*DELETE'), {
    prompt: 'Remote system error action',
    help: 'After a transfer breaks off: *NONE goes on where it stopped, *HOLD does so and holds the file there, and *DELETE starts again. Part of a file is never spooled.',
    default: '*NONE',
  }),
  SNDHLD: param(type.yesOrNo, {
    prompt: 'Send held entries',
    help: 'With *YES, held files are sent too, once no file is ready.',
    default: '*NO',
  }),
  COMPRESS: param(type.yesOrNo, {
    prompt: 'Data compression',
    help: 'Whether the data is compressed on the way.',
    default: '*YES',
    additional: true,
  }),
  LOG: param(type.yesOrNo, {
    prompt: 'Log operations',
    help: 'Whether DSPRSLOG gets its files, at each site whose system value QRMTLOGOUT or QRMTLOGIN is *SELECT.',
    default: '*YES',
    additional: true,
  }),
  FORMMAP: param(
    type.listOf(
      type.elements({
        from: { type: type.orSpecial(formType, '*OTHER'), prompt: 'Form type here' },
        to: { type: formType, prompt: 'Form type there' },
      }),
      100,
      '*NONE',
    ),
    {
      prompt: 'Form translation',
      help: 'Pairs such as (INVOICE INV_A4). *OTHER stands for every form type that no pair names.',
      default: '*NONE',
      additional: true,
    },
  ),
  OWNERMAP: param(
    type.listOf(
      type.elements({
        from: { type: type.orSpecial(type.userName, '*OTHER'), prompt: 'Owner here' },
        to: { type: type.userName, prompt: 'Owner there' },
      }),
      100,
      '*NONE',
    ),
    {
      prompt: 'Owner mapping',
      help: 'Pairs such as (ALICE ASMITH). *OTHER stands for every owner that no pair names.',
      default: '*NONE',
      additional: true,
    },
  ),
  BEFOREPGM: param(optionalExit, {
    prompt: 'Exit program before sending',
    help: 'Gets the attributes of each file, and may answer with others for it to have at the remote system.',
    default: '*NONE',
    additional: true,
  }),
  AFTERPGM: param(optionalExit, {
    prompt: 'Exit program after sending',
    help: 'Runs when a file has arrived, before it is removed here. It may answer {"keep":true} to have it saved.',
    default: '*NONE',
    additional: true,
  }),
};

export type RemoteWriter = Defined<typeof attributes>;

export const SITE_WRITER = 'site';

function authorizeChange(session: Session, { name, attributes: now }: RemoteWriter, proposed: RemoteWriter): void {
  const { HOSTKEY, PASSWORD } = proposed.attributes;
  // Otherwise the stored password could be had by pointing the writer at a host of one's own.
  if (HOSTKEY !== now.HOSTKEY && PASSWORD !== '*NONE' && PASSWORD === now.PASSWORD) {
    throw new Failure('GBR2901', 'With a new host key, the password must be given again.', {
      cause: 'A stored password goes only to the host that it was entered for.',
      remedy: 'Give PASSWORD too.',
      keyword: 'PASSWORD',
    });
  }
  const started = session.site.use(WriterStore).find(name);
  if (started?.kind !== SITE_WRITER) return;
  if (mayUseFilesOn(session, session.site.use(Queues).require(started.queue), 'read')) return;
  throw new Failure('CPF2207', `Not authorized to redirect the files of ${started.queue.name}.`, {
    cause: `${name} is sending a queue whose files ${session.user} may not read.`,
    remedy: 'Ask someone who may, or have the writer ended first.',
  });
}

export const remoteWriters = definition<typeof attributes>({
  type: '*RMWTR',
  noun: 'remote writer',
  help: 'A remote writer sends the files of a queue to another Greenbar over SSH, each exactly once and with its attributes.',
  keyword: 'RMWTR',
  suffix: 'RMWTR',
  attributes,
  listed: { RMTSYS: 24, RMTOUTQ: 21 },

  authorize(action, session, writer, proposed) {
    if (action === 'display')
      return requireSpecial(session, 'display remote writers', '*IOSYSCFG', '*JOBCTL', '*SPLCTL');
    requireSpecial(session, `${action} a remote writer`, '*IOSYSCFG');
    if (action === 'change' && proposed) authorizeChange(session, writer, proposed);
  },

  check({ attributes: { BEFOREPGM, AFTERPGM } }, site) {
    for (const program of [BEFOREPGM, AFTERPGM])
      if (program !== '*NONE') site.use(Definitions).require(exitPrograms, program);
  },

  deleting({ name }, site) {
    if (site.use(WriterStore).find(name)?.kind !== SITE_WRITER) return;
    throw new Failure('GBR2902', `Remote writer ${name} not deleted: it is started.`, {
      cause: 'It may be sending a file.',
      remedy: `End it first, with CNLRMWTR ${name}.`,
    });
  },
});
