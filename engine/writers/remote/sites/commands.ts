import { command } from '../../../cl/command.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { detailsOf, visibleObjects } from '../../../cl/definitions/views.js';
import { param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import * as type from '../../../cl/types.js';
import { arrayRows } from '../../../cl/views/array-rows.js';
import { DetailsView } from '../../../cl/views/details.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { completion, Failure } from '../../../core/messages.js';
import { formatQualified } from '../../../core/names.js';
import { OUTQ } from '../../../spool/attribute-params.js';
import { mayUseFilesOn } from '../../../spool/authority.js';
import { requireControl } from '../../../spool/queue-authority.js';
import { Queues } from '../../../spool/queues.js';
import { print } from '../../../spool/routing/print-views.js';
import { WriterStore } from '../../writer-store.js';
import { Writers } from '../../writers.js';
import { hostKey, publicHalfOf, sendingKey } from '../site-keys.js';
import { type RemoteWriter, remoteWriters, SITE_WRITER } from './definition.js';
import { Links } from './links.js';
import { RemoteLog } from './log.js';

const OPERATORS = ['*JOBCTL', '*SPLCTL', '*IOSYSCFG'];

const RMWTR = param(type.name({ of: remoteWriters.type }), {
  prompt: 'Remote writer',
  help: 'One that MNGRMWTR lists.',
  required: true,
});

const GENERIC_RMWTR = param(type.orSpecial(type.name({ of: remoteWriters.type, generic: true }), '*ALL'), {
  prompt: 'Remote writer',
  help: 'One name, the start of a name followed by *, or *ALL.',
  default: '*ALL',
});

export interface RemoteWriterRow {
  name: string;
  system: string;
  remoteOutq: string;
  outq: string;
  status: 'END' | 'STR' | 'SND' | 'HLD' | 'MSGW' | 'RETRY';
  detail: string;
}

export const remoteWriterList: ListType<RemoteWriterRow> = {
  title: 'Manage Remote Writers',
  id: (row) => row.name,
  columns: {
    name: { heading: 'Writer', width: 10, help: 'The remote writer.', value: (row) => row.name },
    status: {
      heading: 'Sts',
      width: 5,
      help: 'END, STR (started), SND (sending), HLD, RETRY (cannot get through) or MSGW (waits for a reply).',
      value: (row) => row.status,
    },
    outq: { heading: 'Queue', width: 10, help: 'The queue that it sends, while started.', value: (row) => row.outq },
    system: { heading: 'Remote system', width: 24, help: 'Where it sends to.', value: (row) => row.system },
    remoteOutq: { heading: 'Remote queue', width: 12, help: 'The queue there.', value: (row) => row.remoteOutq },
    detail: { heading: 'Detail', width: 30, help: 'What is wrong, or else its text.', value: (row) => row.detail },
  },
};

function rowOf({ site }: Session, { name, attributes }: RemoteWriter): RemoteWriterRow {
  const found = site.use(WriterStore).find(name);
  const record = found?.kind === SITE_WRITER ? found : undefined;
  const trouble = record && site.use(Writers).troubleOf(name);
  const statusOf = (): RemoteWriterRow['status'] => {
    if (!record) return 'END';
    if (record.question) return 'MSGW';
    if (record.heldBy) return 'HLD';
    return trouble ? 'RETRY' : record.fileId === null ? 'STR' : 'SND';
  };
  return {
    name,
    system: `${attributes.RMTSYS}:${attributes.PORT}`,
    remoteOutq: formatQualified(attributes.RMTOUTQ).replace('*LIBL/', ''),
    outq: record?.queue.name ?? '',
    status: statusOf(),
    detail: trouble ?? attributes.TEXT,
  };
}

const MNGRMWTR = command({
  name: 'MNGRMWTR',
  title: 'Manage Remote Writers',
  help: `Lists remote writers, to create, change, start and cancel them. ${remoteWriters.help}`,
  needs: OPERATORS,
  params: { RMWTR: GENERIC_RMWTR },
  run({ RMWTR: name }, { site, session }) {
    const defined = (): RemoteWriter[] =>
      visibleObjects(remoteWriters, { library: '', name }, session) as RemoteWriter[];
    const rows = (): RemoteWriterRow[] => defined().map((writer) => rowOf(session, writer));
    return new ListView(remoteWriterList, arrayRows(remoteWriterList, rows), {
      changes: [site.use(Definitions).changed, site.use(Writers).changed],
      empty: 'There is no remote writer. F6 or CRTRMWTR creates one.',
    });
  },
});

const LSTRMWTR = command({
  name: 'LSTRMWTR',
  title: 'List Remote Writers',
  help: 'Prints the definitions of remote writers, to a spooled file.',
  needs: OPERATORS,
  params: { RMWTR: GENERIC_RMWTR },
  async run({ RMWTR: name }, context) {
    const { session } = context;
    const writers = visibleObjects(remoteWriters, { library: '', name }, session);
    const lines = writers.flatMap((writer) => [...detailsOf(remoteWriters, writer, session).text(), '\n']);
    await print({ title: 'Remote Writers', rows: () => [], text: () => lines }, 'LSTRMWTR', context);
  },
});

const STRRMWTR = command({
  name: 'STRRMWTR',
  title: 'Start Remote Writer to a Site',
  help: 'Starts sending the files of a queue to another Greenbar. For any other system, see STRRMTWTR.',
  needs: OPERATORS,
  params: { RMWTR, OUTQ: { ...OUTQ, help: 'The queue whose files it sends.' } },
  positional: 2,
  run(args, { site, session, say }) {
    const writer = site.use(Definitions).require(remoteWriters, args.RMWTR);
    const queue = site.use(Queues).require(args.OUTQ, session);
    requireControl(session, queue);
    if (!mayUseFilesOn(session, queue, 'read')) {
      throw new Failure('CPF2207', `Not authorized to send the files of ${queue.name} elsewhere.`, {
        cause: `${session.user} may not read them.`,
        remedy: 'Ask a user with *SPLCTL.',
      });
    }
    site.db.transaction(() => {
      site.use(Writers).start({ name: writer.name, kind: SITE_WRITER, device: null, queue, startedBy: session.user });
      site.use(RemoteLog).outgoing(writer, queue, 'STRRMWTR', { detail: `By ${session.user}` });
    });
    const when = site.isServing ? '' : ' It sends once Greenbar is serving.';
    say(completion('GBR2909', `Remote writer ${writer.name} started for ${queue.name}.${when}`));
  },
});

const CNLRMWTR = command({
  name: 'CNLRMWTR',
  title: 'Cancel Remote Writer',
  help: 'Ends a remote writer to another site. A file that it breaks off goes on from there the next time.',
  params: {
    RMWTR,
    OPTION: param(type.choice('*CNTRLD', '*IMMED'), {
      prompt: 'When to end',
      help: '*CNTRLD lets the file that is on its way arrive first.',
      default: '*CNTRLD',
    }),
  },
  positional: 2,
  async run(args, { site, session, say }) {
    const writer = site.use(Definitions).require(remoteWriters, args.RMWTR);
    const record = site.use(WriterStore).find(writer.name);
    if (record?.kind !== SITE_WRITER) {
      throw new Failure('CPF3313', `Writer ${writer.name} is not started.`, {
        cause: 'It has ended, or was never started.',
        remedy: 'MNGRMWTR shows which are.',
      });
    }
    requireControl(session, site.use(Queues).require(record.queue));
    site.use(RemoteLog).outgoing(writer, record.queue, 'CNLRMWTR', { detail: `By ${session.user}` });
    const hasEnded = await site.use(Writers).end(record, args.OPTION);
    if (hasEnded) site.use(Links).close(writer.name);
    say(completion('GBR2910', `Remote writer ${writer.name} ${hasEnded ? 'ended' : 'ends after the present file'}.`));
  },
});

const DSPSITEKEY = command({
  name: 'DSPSITEKEY',
  title: 'Display Site Keys',
  help: 'Shows the two public keys by which other sites know this one. Neither is a secret.',
  params: {},
  async run(_args, { site }) {
    const row = {
      hostKey: (await publicHalfOf(await hostKey(site.directory))).fingerprint,
      sendingKey: (await publicHalfOf(await sendingKey(site))).line,
    };
    const facts = [
      { label: 'Host key', value: row.hostKey, help: 'The HOSTKEY of a remote writer that sends to this site.' },
      {
        label: 'Sending key',
        value: row.sendingKey,
        help: 'The SSHKEY of the profile that this site uses at another.',
      },
    ];
    return new DetailsView('Display Site Keys', () => ({ facts, row }));
  },
});

export const SITE_COMMANDS = [MNGRMWTR, LSTRMWTR, STRRMWTR, CNLRMWTR, DSPSITEKEY];
