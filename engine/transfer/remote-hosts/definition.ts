import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param, textOrBlank } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { exitProgramName, exitPrograms } from '../../jobs/exit-programs.js';
import { requireSpecial } from '../../security/authority.js';

/** Any one of these lets a user see, start and end remote hosts. Backup operators must be able to stop one. */
export const OPERATES_HOSTS = ['*JOBCTL', '*SAVSYS', '*ALLOBJ'];

export const remoteHosts = definition({
  type: '*RMTHOST',
  noun: 'remote host',
  help: 'A remote host is a link task: an exit program that Greenbar keeps running, in a job of its own.',
  keyword: 'RMTHOST',
  suffix: 'CCRMTH',
  commandNames: { list: null },
  attributes: {
    EXITPGM: param(exitProgramName, {
      prompt: 'Exit program',
      help: 'The program to keep running. Its time limit does not apply here. A change counts from its next start.',
      required: true,
    }),
    PARM: param(textOrBlank(256), {
      prompt: 'Parameter',
      help: 'Text for the program, which gets it as `parameter` in its JSON. It is shown and exported, so keep passwords out of it.',
      default: '*BLANK',
    }),
    RESTART: param(type.choice('*ALWAYS', '*FAILURE', '*NO'), {
      prompt: 'Restart',
      help: 'When the program is started again: whenever it ends, only when its status is not 0, or never.',
      default: '*ALWAYS',
    }),
    MAXDLY: param(type.integer(1, 86_400), {
      prompt: 'Longest delay in seconds',
      help: 'The wait before a restart is one second, and doubles up to this. A run of a minute sets it back.',
      default: '60',
    }),
    ENDDLY: param(type.integer(1, 3600), {
      prompt: 'Seconds allowed to end',
      help: 'The time between SIGTERM and SIGKILL.',
      default: '30',
    }),
    TEXT: description,
  },
  listed: { EXITPGM: 10, TEXT: 40 },

  authorize(action, session) {
    requireSpecial(session, `${action} a remote host`, ...(action === 'display' ? OPERATES_HOSTS : ['*ALLOBJ']));
  },

  check: ({ attributes }, site) => void site.use(Definitions).require(exitPrograms, attributes.EXITPGM),
});

export type RemoteHost = Defined<typeof remoteHosts.attributes>;
