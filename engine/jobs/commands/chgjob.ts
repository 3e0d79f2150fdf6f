import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { noEffect } from '../../cl/no-effect.js';
import { type Args, given, orSame, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { choice } from '../../cl/types.js';
import { completion, Failure } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import { requireSpecial } from '../../security/authority.js';
import { RunningJobs } from '../current-job.js';
import { type JobAttributes, resolved } from '../job-attributes.js';
import { JOB_PARAMS } from '../job-descriptions.js';
import { JOB, namedJob, requireUnfinished } from '../job-naming.js';
import { Jobs } from '../jobs.js';
import { workstationOf } from '../workstations.js';

function asParams({ outq, printer, outputPriority, printText, date }: JobAttributes): Args<typeof JOB_PARAMS> {
  return { OUTQ: outq, PRTDEV: printer, OUTPTY: outputPriority, PRTTXT: printText, DATE: date ?? '*SYSVAL' };
}

/** Queues and printers belong to higher subjects, so they are looked up by their type. */
function existing(
  type: string,
  reference: Parameters<Definitions['require']>[1],
  session: Session,
): { library: string; name: string } {
  const definitions = session.site.use(Definitions);
  const kind = definitions.kindOf(type);
  if (!kind) throw new Error(`${type} is not registered`);
  const { library, name } = definitions.require(kind, reference, session);
  return { library, name };
}

const DATE_FORMAT = param(choice('*SYSVAL', '*MDY', '*DMY', '*YMD'), {
  prompt: 'Date format',
  help: 'The order of day, month and year that is assumed where the dates of a report do not show it. *SYSVAL is QDATFMT.',
  default: '*SYSVAL',
});

export const CHGJOB = command({
  name: 'CHGJOB',
  title: 'Change Job',
  help: "Changes a job's date, or where its output goes from now on. No other job sees the change.",
  params: {
    JOB,
    DATE: orSame(JOB_PARAMS.DATE),
    DATFMT: orSame(DATE_FORMAT),
    OUTQ: orSame(JOB_PARAMS.OUTQ),
    PRTDEV: orSame(JOB_PARAMS.PRTDEV),
    OUTPTY: orSame(JOB_PARAMS.OUTPTY),
    PRTTXT: orSame(JOB_PARAMS.PRTTXT),
    LOG: noEffect('Message logging', 'every command and message is logged'),
    LOGCLPGM: noEffect('Log CL program commands', 'every command and message is logged'),
    RUNPTY: noEffect('Run priority', 'all jobs share the machine alike'),
    INQMSGRPY: noEffect('Inquiry message reply', 'the reply list applies to every inquiry'),
  },

  current({ JOB: name = '*' }, { session }) {
    const { attributes } = namedJob(name, session);
    return { ...asParams(attributes), DATFMT: attributes.dateFormat ?? '*SYSVAL' };
  },

  run({ JOB: name, DATE, DATFMT, OUTQ, PRTDEV, OUTPTY, PRTTXT }, { site, session, say }) {
    const outq = typeof OUTQ === 'object' ? existing('*OUTQ', OUTQ, session) : OUTQ;
    if (PRTDEV && !PRTDEV.startsWith('*')) existing('*DEVD', PRTDEV, session);
    const job = namedJob(name, session);
    requireUnfinished(job);
    if (job.type === 'print') {
      throw new Failure('GBR2411', `Job ${formatJob(job)} cannot be changed.`, {
        cause: "A QPRTJOB follows its user's profile and job description.",
        remedy: 'Change those, with CHGUSRPRF or CHGJOBD.',
      });
    }
    // Otherwise an operator could send a payroll job's output to a queue that they can read.
    if (job.user !== session.user && (OUTQ || PRTDEV))
      requireSpecial(session, "redirect another user's output", '*SPLCTL');
    const running = site.use(RunningJobs).byId.get(job.id)?.session;
    const origin = { user: job.user, workstation: running && workstationOf(running) };
    const asked = { ...asParams(job.attributes), ...given({ DATE, OUTQ: outq, PRTDEV, OUTPTY, PRTTXT }) };
    const changes = { ...resolved(site, origin, asked), ...given({ dateFormat: DATFMT }) };
    site.use(Jobs).setAttributes(job, { ...job.attributes, ...changes }, session.user);
    say(completion('GBR2412', `Job ${formatJob(job)} changed.`));
  },
});
