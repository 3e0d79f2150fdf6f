import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { noEffect } from '../../cl/no-effect.js';
import { type Param, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { SystemValues } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { formatDate, formatDateTime, formatTime, localTime } from '../../core/dates.js';
import { completion, Failure, information } from '../../core/messages.js';
import { formatJob, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { userProfiles } from '../../security/profiles.js';
import { Batch, storeCommand } from '../batch.js';
import { CurrentJob } from '../current-job.js';
import { descriptionFor, initialAttributes, profileDefaults, resolved } from '../job-attributes.js';
import { JOB_PARAMS, jobDescriptions } from '../job-descriptions.js';
import { requireRunAs } from '../job-naming.js';
import { messageQueueName, requireMessageQueue } from '../message-queue-access.js';
import { libraryName, QUSRLIBL, requireLibraries } from '../system-values.js';

/** The same parameter with more special values, of which the first is the default. */
function orFrom<Value, const Special extends string>(
  { type: own, prompt, help }: Param<Value>,
  ...special: [Special, ...Special[]]
): Param<Value | Special> {
  const sources = "*JOBD is the job description's.";
  const current = special.includes('*CURRENT' as Special) ? " *CURRENT is this job's." : '';
  return param(type.orSpecial(own, ...special), { prompt, help: `${help} ${sources}${current}`, default: special[0] });
}

/** What SBMJOB and the schedule have in common. */
export const SUBMISSION_PARAMS = {
  CMD: param(type.commandString, {
    prompt: 'Command to run',
    help: 'It is checked now. A password in it is stored encrypted, and never shown. A list that it gives is printed.',
    required: true,
  }),
  JOBD: param(type.orSpecial(type.qualifiedName({ of: '*JOBD' }), '*USRPRF'), {
    prompt: 'Job description',
    help: "*USRPRF is the one in the profile of the job's user.",
    default: '*USRPRF',
    additional: true,
  }),
  USER: param(type.orSpecial(type.userName, '*CURRENT'), {
    prompt: 'User',
    help: 'Whose authority it runs with. Naming another needs *ALLOBJ, *SPLCTL and every special authority of theirs.',
    default: '*CURRENT',
    additional: true,
  }),
  MSGQ: param(type.orSpecial(messageQueueName, '*USRPRF', '*NONE'), {
    prompt: 'Message queue',
    help: 'Is told how the job ended. *USRPRF is your own.',
    default: '*USRPRF',
    additional: true,
  }),
  JOBQ: noEffect('Job queue', 'there is one job queue'),
};

export function userToRunAs(USER: string, session: Session): string {
  const user = USER === '*CURRENT' ? session.user : USER;
  requireRunAs(session, user);
  return session.site.use(Definitions).require(userProfiles, user).name;
}

export function queueToTell(MSGQ: string, { site, user }: Session): string | null {
  if (MSGQ === '*NONE') return null;
  return MSGQ === '*USRPRF' ? user : requireMessageQueue(site, MSGQ);
}

export function describedBy(JOBD: QualifiedName | '*USRPRF', session: Session): QualifiedName | null {
  if (JOBD === '*USRPRF') return null;
  const { library, name } = session.site.use(Definitions).require(jobDescriptions, JOBD, session);
  return { library, name };
}

export const NOT_SERVING = information(
  'GBR2410',
  'Jobs run only while greenbar serve, or the green screen, is running.',
);

function dueTime(date: string, time: string, { clock }: Site): number | undefined {
  const now = clock.now();
  if (date === '*CURRENT' && time === '*CURRENT') return undefined;
  const due = localTime(date === '*CURRENT' ? formatDate(now) : date, time === '*CURRENT' ? formatTime(now) : time);
  if (due > now - 1000) return due;
  throw new Failure('CPF1634', `The scheduled time, ${formatDateTime(due)}, has passed.`, {
    cause: 'A job cannot be scheduled for the past.',
    remedy: 'Give a later SCDDATE or SCDTIME, or leave both out to run it now.',
    keyword: 'SCDTIME',
  });
}

const { CMD, ...SHARED } = SUBMISSION_PARAMS;

export const SBMJOB = command({
  name: 'SBMJOB',
  title: 'Submit Job',
  help: 'Runs a command in batch, now or at a set time. A message says how it ended.',
  params: {
    CMD,
    JOB: param(type.orSpecial(type.name(), '*JOBD'), {
      prompt: 'Job name',
      help: '*JOBD is the name of the job description.',
      default: '*JOBD',
    }),
    OUTQ: orFrom(JOB_PARAMS.OUTQ, '*CURRENT', '*JOBD'),
    PRTDEV: orFrom(JOB_PARAMS.PRTDEV, '*CURRENT', '*JOBD'),
    SCDDATE: param(type.orSpecial(type.calendarDate, '*CURRENT'), {
      prompt: 'Schedule date',
      help: 'The day on which it runs.',
      default: '*CURRENT',
    }),
    SCDTIME: param(type.orSpecial(type.timeOfDay, '*CURRENT'), {
      prompt: 'Schedule time',
      help: 'The time at which it runs.',
      default: '*CURRENT',
    }),
    HOLD: orFrom(jobDescriptions.attributes.HOLD, '*JOBD'),
    ...SHARED,
    DATE: { ...orFrom(JOB_PARAMS.DATE, '*JOBD', '*CURRENT'), additional: true },
    OUTPTY: { ...orFrom(JOB_PARAMS.OUTPTY, '*JOBD'), additional: true },
    PRTTXT: { ...orFrom(JOB_PARAMS.PRTTXT, '*CURRENT', '*JOBD'), additional: true },
    INLLIBL: { ...orFrom(jobDescriptions.attributes.INLLIBL, '*CURRENT', '*JOBD'), additional: true },
    CURLIB: param(type.orSpecial(libraryName, '*CURRENT', '*USRPRF', '*CRTDFT'), {
      prompt: 'Current library',
      help: "A library, this job's, that of the profile, or with *CRTDFT none.",
      default: '*CURRENT',
      additional: true,
    }),
    JOBPTY: noEffect('Job priority', 'jobs run in the order in which they were submitted'),
    LOG: noEffect('Message logging', 'every command and message is logged'),
  },

  async run(args, { site, session, say }) {
    const user = userToRunAs(args.USER, session);
    const named = describedBy(args.JOBD, session);
    const description = named
      ? site.use(Definitions).require(jobDescriptions, named).attributes
      : descriptionFor(site, user);
    const current = session.use(CurrentJob).attributes;
    const pick = <Value>(value: Value | '*JOBD' | '*CURRENT', described: Value, own: Value): Value =>
      value === '*JOBD' ? described : value === '*CURRENT' ? own : value;
    const libraries = pick(args.INLLIBL, description.INLLIBL, current.userLibraries);
    const currentLibraries: Record<string, string | null> = {
      '*CURRENT': current.currentLibrary,
      '*USRPRF': initialAttributes(site, { user }).currentLibrary,
      '*CRTDFT': null,
    };
    const attributes = {
      dateFormat: current.dateFormat,
      ...resolved(
        site,
        { user },
        {
          OUTQ: pick(args.OUTQ, description.OUTQ, current.outq),
          PRTDEV: pick(args.PRTDEV, description.PRTDEV, current.printer),
          OUTPTY: args.OUTPTY === '*JOBD' ? description.OUTPTY : args.OUTPTY,
          PRTTXT: pick(args.PRTTXT, description.PRTTXT, current.printText),
          DATE: pick(args.DATE, description.DATE, current.date ?? '*SYSVAL'),
        },
      ),
      userLibraries: libraries === '*SYSVAL' ? site.use(SystemValues).get(QUSRLIBL) : libraries,
      currentLibrary: args.CURLIB.startsWith('*') ? (currentLibraries[args.CURLIB] ?? null) : args.CURLIB,
    };
    if (Array.isArray(args.INLLIBL)) requireLibraries(args.INLLIBL, site);
    if (!args.CURLIB.startsWith('*')) requireLibraries([args.CURLIB], site);
    const request = {
      name: args.JOB === '*JOBD' ? (named ?? profileDefaults(site, user).JOBD).name : args.JOB,
      user,
      submittedBy: session.user,
      attributes,
      messageQueue: queueToTell(args.MSGQ, session),
      hold: args.HOLD === '*JOBD' ? description.HOLD : args.HOLD,
      dueAt: dueTime(args.SCDDATE, args.SCDTIME, site),
    };
    const job = site.use(Batch).submit({ ...request, command: await storeCommand(site, args.CMD) });
    say(completion('CPC1221', `Job ${formatJob(job)} submitted${job.isHeld ? ', and held' : ''}.`));
    if (!site.isServing) say(NOT_SERVING);
  },
});
