import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, Failure, information } from '../../core/messages.js';
import { formatJob, matchesGeneric } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { nextAnnouncement } from '../../core/until.js';
import { NOT_SERVING } from '../../jobs/commands/sbmjob.js';
import { OPERATES_HOSTS, type RemoteHost, remoteHosts } from './definition.js';
import { type LinkStatus, Links } from './links.js';

const hostName = type.name({ of: remoteHosts.type });
const isDown = (status: LinkStatus): boolean => status === 'ENDED' || status === 'FAILED';

export const STRCCRMTH = command({
  name: 'STRCCRMTH',
  title: 'Start Remote Host',
  help: 'Starts the program of a remote host and keeps it running, also after Greenbar is restarted.',
  needs: OPERATES_HOSTS,
  params: {
    RMTHOST: param(hostName, { prompt: 'Remote host to start', help: 'WRKCCRMTH lists them.', required: true }),
  },
  run({ RMTHOST }, { site, say }) {
    const { name } = site.use(Definitions).require(remoteHosts, RMTHOST);
    const links = site.use(Links);
    const status = links.statusOf(name);
    if (!isDown(status)) {
      throw new Failure(
        'GBR4060',
        `Remote host ${name} is ${status === 'ENDING' ? 'still ending' : 'started already'}.`,
        {
          cause: 'Its program runs only once at a time.',
          remedy: `To start it afresh, run ENDCCRMTH ${name} WAITEND(*YES) first.`,
        },
      );
    }
    links.start(name);
    const job = links.find(name)?.job;
    if (!job) say(NOT_SERVING);
    say(completion('GBR4061', `Remote host ${name} started${job ? ` as job ${formatJob(job)}` : ''}.`));
  },
});

export const ENDCCRMTH = command({
  name: 'ENDCCRMTH',
  title: 'End Remote Host',
  help: 'Asks the program of a remote host to end, and kills it if it does not. For one that has ended it does nothing.',
  needs: OPERATES_HOSTS,
  params: {
    RMTHOST: param(hostName, { prompt: 'Remote host to end', help: 'WRKCCRMTH lists them.', required: true }),
    WAITEND: param(type.yesOrNo, {
      prompt: 'Wait until ended to continue',
      help: 'With *YES the command ends only when the program has, so that a script can go on to a backup.',
      default: '*NO',
    }),
  },
  positional: 2,
  async run({ RMTHOST, WAITEND }, { site, say, signal, progress }) {
    const { name } = site.use(Definitions).require(remoteHosts, RMTHOST);
    const links = site.use(Links);
    const status = links.statusOf(name);
    if (status === 'FAILED') links.acknowledge(name);
    if (isDown(status)) return say(information('GBR4062', `Remote host ${name} is not started.`));
    const link = links.find(name);
    links.end(name);
    while (WAITEND && link && links.find(name) === link) {
      progress(`Waiting for ${name} to end`);
      await nextAnnouncement(links.changed, signal);
      signal.throwIfAborted();
    }
    say(completion('GBR4063', `Remote host ${name} ${link && !WAITEND ? 'is ending' : 'ended'}.`));
  },
});

export interface RemoteHostRow {
  name: string;
  status: LinkStatus;
  program: string;
  /** NUMBER/USER/NAME, of its job or of its last one. */
  job: string | null;
  restarts: number;
  lastEnd: string;
  text: string;
}

export const remoteHostList: ListType<RemoteHostRow> = {
  title: 'Work with Remote Hosts',
  id: (row) => row.name,
  columns: {
    name: { heading: 'Host', width: 10, help: remoteHosts.help, value: (row) => row.name },
    status: {
      heading: 'Status',
      width: 7,
      help: 'ACTIVE is running. RETRY waits to start again. STARTED runs when Greenbar next serves. FAILED has stopped by itself, until it is started or ended.',
      value: (row) => row.status,
    },
    program: { heading: 'Program', width: 10, help: 'Its exit program.', value: (row) => row.program },
    restarts: {
      heading: 'Restarts',
      width: 8,
      align: 'right',
      help: 'How often its program has been started again in this job.',
      value: (row) => row.restarts,
    },
    text: { heading: 'Text', width: 28, help: 'What it is for.', value: (row) => row.text },
    lastEnd: { heading: 'Last run', width: 24, help: 'How its program last ended.', value: (row) => row.lastEnd },
    job: { heading: 'Job', width: 22, help: 'Its job, or its last one.', value: (row) => row.job ?? '' },
  },
};

function rowOf({ name, attributes }: RemoteHost, site: Site): RemoteHostRow {
  const links = site.use(Links);
  const job = links.jobOf(name);
  const { restarts = 0, lastEnd = '' } = links.find(name) ?? {};
  const described = { program: attributes.EXITPGM, text: attributes.TEXT };
  return { name, status: links.statusOf(name), job: job ? formatJob(job) : null, restarts, lastEnd, ...described };
}

export const WRKCCRMTH = command({
  name: 'WRKCCRMTH',
  title: 'Work with Remote Hosts',
  help: 'Lists the link tasks, to define, start and end them and to read their job logs.',
  needs: OPERATES_HOSTS,
  params: {
    RMTHOST: param(type.orSpecial(type.name({ of: remoteHosts.type, generic: true }), '*ALL'), {
      prompt: 'Remote host',
      help: 'One name, the start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
  },
  run({ RMTHOST }, { site }) {
    const definitions = site.use(Definitions);
    const rows = (): RemoteHostRow[] =>
      definitions
        .list(remoteHosts)
        .filter(({ name }) => matchesGeneric(RMTHOST, name))
        .map((host) => rowOf(host, site));
    return new ListView(remoteHostList, arrayRows(remoteHostList, rows), {
      changes: [definitions.changed, site.use(Links).changed],
      empty: 'There is no remote host to show. Register its program with ADDEXITPGM, then press F6 or run CRTCCRMTH.',
    });
  },
});
