import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { hasSpecial, requireSpecial } from '../../security/authority.js';
import { requireControl } from '../../spool/output-queues.js';
import { Queues } from '../../spool/queues.js';
import { MON as MONITOR, type Monitor, monitors } from '../definitions.js';
import { ownerSession } from '../owner-session.js';
import { Watch } from '../watch.js';

const MON = param(type.orSpecial(MONITOR.type, '*ALL'), {
  prompt: 'Monitor',
  help: 'One monitor, or *ALL those that you may control.',
  required: true,
});

const OPERATOR = ['*JOBCTL', '*SPLCTL'];

/** The named monitor, or all that the user may control, that are or are not active. */
function chosen(name: string, session: Session, isActive: boolean): Monitor[] {
  const { site, user } = session;
  const watch = site.use(Watch);
  if (name === '*ALL') {
    const controlled = site
      .use(Definitions)
      .list(monitors)
      .filter(({ owner }) => owner === user || hasSpecial(session, ...OPERATOR));
    return controlled.filter((monitor) => watch.isActive(monitor.name) === isActive);
  }
  const monitor = site.use(Definitions).require(monitors, name);
  if (monitor.owner !== user) requireSpecial(session, `control monitor ${name}`, ...OPERATOR);
  if (watch.isActive(name) === isActive) return [monitor];
  throw new Failure('GBR3240', `Monitor ${name} is ${isActive ? 'not active' : 'active already'}.`, {
    cause: 'A monitor stays as it was started or ended, also through a restart.',
    remedy: 'DSPSOMSTS shows them all.',
  });
}

const named = (name: string, count: number): string =>
  name === '*ALL' ? counted(count, 'monitor') : `Monitor ${name}`;

export const STRSOMON = command({
  name: 'STRSOMON',
  title: 'Start Monitor',
  help: 'Starts a monitor, which begins with the ready files that are on its queues. It stays active through a restart.',
  params: { MON },
  run(args, { site, session, say }) {
    const starting = chosen(args.MON, session, false);
    site.db.transaction(() => {
      for (const monitor of starting) {
        const { FROMOUTQ } = monitor.attributes;
        for (const queue of FROMOUTQ) requireControl(ownerSession(site, monitor), site.use(Queues).require(queue));
        site.use(Watch).start(monitor.name, FROMOUTQ);
      }
    });
    say(completion('GBR3241', `${named(args.MON, starting.length)} started.`));
    if (!site.isServing) say(warning('GBR3242', 'Monitors act only while Greenbar is running. Run greenbar serve.'));
  },
});

export const ENDSOMON = command({
  name: 'ENDSOMON',
  title: 'End Monitor',
  help: 'Ends a monitor. Files that arrive meanwhile wait for it, unless a writer prints from their queue.',
  params: {
    MON,
    OPTION: param(type.choice('*CNTRLD', '*IMMED'), {
      prompt: 'When to end',
      help: '*CNTRLD lets it finish the file that it has. After *IMMED it goes on with that file when it is next started.',
      default: '*CNTRLD',
    }),
  },
  positional: 2,
  run(args, { site, session, say }) {
    const watch = site.use(Watch);
    const ending = chosen(args.MON, session, true);
    for (const { name } of ending) {
      watch.end(name);
      if (args.OPTION === '*IMMED') watch.handling.get(name)?.ender.abort();
    }
    say(completion('GBR3243', `${named(args.MON, ending.length)} ended.`));
  },
});
