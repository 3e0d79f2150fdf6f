import { type Command, command } from '../../cl/command.js';
import { type Args, allOrSame, description, given, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { DetailsView } from '../../cl/views/details.js';
import { ListView } from '../../cl/views/list.js';
import { formatDateTime } from '../../core/dates.js';
import { completion, Failure } from '../../core/messages.js';
import { formatJob, matchesGeneric } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { hasSpecial } from '../../security/authority.js';
import { storeCommand } from '../batch.js';
import { describedBy, NOT_SERVING, queueToTell, SUBMISSION_PARAMS, userToRunAs } from '../commands/sbmjob.js';
import { requireRunAs } from '../job-naming.js';
import type { Timing } from './calendar.js';
import { type EntryRow, entryDetails, entryRow, scheduleList } from './entry-list.js';
import { Schedule, type ScheduleEntry } from './schedule.js';
import { TIMING_PARAMS, timingArgs, timingOf } from './timing-params.js';

const NAMING = {
  JOB: param(type.name(), { prompt: 'Job name', help: 'The name of the entry and of its jobs.', required: true }),
  ENTRYNBR: param(type.orSpecial(type.integer(1, 999_999), '*ONLY'), {
    prompt: 'Entry number',
    help: 'Tells apart entries that have the same name.',
    default: '*ONLY',
  }),
};

const { CMD, JOBQ, ...SUBMISSION } = SUBMISSION_PARAMS;
const ENTRY_PARAMS = {
  CMD,
  ...TIMING_PARAMS,
  RCYACN: param(type.choice('*SBMRLS', '*SBMHLD', '*NOSBM'), {
    prompt: 'Recovery action',
    help: 'If Greenbar was down at its time: submit it once at the next start, submit it held, or skip it.',
    default: '*SBMRLS',
  }),
  TEXT: description,
  SAVE: param(type.yesOrNo, {
    prompt: 'Save',
    help: 'Whether an entry with FRQ(*ONCE) is kept after it has run.',
    default: '*NO',
    additional: true,
  }),
  ...SUBMISSION,
};

function visibleEntries(session: Session): ScheduleEntry[] {
  const isOperator = hasSpecial(session, '*JOBCTL');
  const entries = session.site.use(Schedule).select();
  return entries.filter(({ user, addedBy }) => isOperator || session.user === user || session.user === addedBy);
}

function namedEntry({ JOB, ENTRYNBR = '*ONLY' }: Partial<Args<typeof NAMING>>, session: Session): ScheduleEntry {
  const fits = ({ name, number }: ScheduleEntry): boolean => name === JOB && [number, '*ONLY'].includes(ENTRYNBR);
  const [entry, other] = visibleEntries(session).filter(fits);
  if (entry && !other) return entry;
  const remedy = 'WRKJOBSCDE lists the entries, and its option 5 shows their numbers.';
  if (entry) {
    const cause = `Two of them have the numbers ${entry.number} and ${other?.number}.`;
    throw new Failure('CPF1628', `More than one schedule entry is named ${JOB}.`, {
      cause,
      remedy,
      keyword: 'ENTRYNBR',
    });
  }
  const cause = "There is no such entry, or it is another user's and you lack *JOBCTL.";
  throw new Failure('CPF1628', `Job schedule entry ${JOB} not found.`, { cause, remedy, keyword: 'JOB' });
}

function requireRun(timing: Timing, site: Site): string {
  const first = site.use(Schedule).firstRun(timing);
  if (first !== null) return formatDateTime(first);
  throw new Failure('CPF1634', 'The entry would never run.', {
    cause: 'Its date and time have passed, or the date is omitted.',
    remedy: 'Give a later SCDDATE or SCDTIME, or a frequency such as FRQ(*DAILY).',
    keyword: 'SCDTIME',
  });
}

const ADDJOBSCDE = command({
  name: 'ADDJOBSCDE',
  title: 'Add Job Schedule Entry',
  help: 'Submits a command as a batch job at a set time: once, or every day, week or month.',
  params: { JOB: NAMING.JOB, ...ENTRY_PARAMS, JOBQ },
  positional: 3,
  async run(args, { site, session, say }) {
    const stored = await storeCommand(site, args.CMD);
    const timing = timingOf(args, site.clock.now());
    const first = requireRun(timing, site);
    const number = site.use(Schedule).add({
      name: args.JOB,
      user: userToRunAs(args.USER, session),
      addedBy: session.user,
      command: stored,
      timing,
      recovery: args.RCYACN,
      isKept: args.SAVE,
      jobDescription: describedBy(args.JOBD, session),
      messageQueue: queueToTell(args.MSGQ, session),
      text: args.TEXT,
    });
    say(completion('CPC1238', `Job schedule entry ${args.JOB} number ${number} added. It runs ${first}.`));
    if (!site.isServing) say(NOT_SERVING);
  },
});

const CHGJOBSCDE = command({
  name: 'CHGJOBSCDE',
  title: 'Change Job Schedule Entry',
  help: 'Changes what an entry runs, or when. It takes the authority to run a job as its user.',
  params: { ...NAMING, ...allOrSame(ENTRY_PARAMS), JOBQ },
  positional: 2,
  current(args, { session }) {
    const { command: stored, timing, recovery, text, isKept, user } = namedEntry(args, session);
    // A command that has lost its password must not come back as the new one.
    const CMD = stored.sealed === null ? stored.text : undefined;
    return { CMD, ...timingArgs(timing), RCYACN: recovery, TEXT: text, SAVE: isKept, USER: user };
  },
  async run(args, { site, session, say }) {
    const stored = args.CMD === undefined ? undefined : await storeCommand(site, args.CMD);
    const entry = namedEntry(args, session);
    requireRunAs(session, entry.user);
    const { FRQ, SCDDATE, SCDDAY, SCDTIME, RELDAYMON, OMITDATE } = args;
    const asked = given({ FRQ, SCDDATE, SCDDAY, SCDTIME, RELDAYMON, OMITDATE });
    const timing =
      Object.keys(asked).length > 0 ? timingOf({ ...timingArgs(entry.timing), ...asked }, site.clock.now()) : undefined;
    if (timing) requireRun(timing, site);
    const changes = given({
      command: stored,
      timing,
      recovery: args.RCYACN,
      isKept: args.SAVE,
      text: args.TEXT,
      user: args.USER && userToRunAs(args.USER, session),
      jobDescription: args.JOBD && describedBy(args.JOBD, session),
      messageQueue: args.MSGQ && queueToTell(args.MSGQ, session),
    });
    site.use(Schedule).change(entry, changes);
    say(completion('CPC1237', `Job schedule entry ${entry.name} changed.`));
  },
});

/** A command that does one thing to one entry. `act` returns what to say that it did. */
function onEntry(
  name: string,
  verb: string,
  help: string,
  act: (entry: ScheduleEntry, session: Session) => string,
): Command {
  return command({
    name,
    title: `${verb} Job Schedule Entry`,
    help,
    params: NAMING,
    positional: 2,
    run(args, { session, say }) {
      const entry = namedEntry(args, session);
      say(completion('GBR2422', `Job schedule entry ${entry.name} ${act(entry, session)}.`));
    },
  });
}

function setHeld(entry: ScheduleEntry, { site }: Session, isHeld: boolean): string {
  if (entry.isHeld === isHeld) {
    throw new Failure('GBR2423', `Job schedule entry ${entry.name} is ${isHeld ? 'held already' : 'not held'}.`, {
      cause: 'Someone else may have acted on it a moment ago.',
      remedy: 'Look at the list again.',
    });
  }
  site.use(Schedule).setHeld(entry, isHeld);
  return isHeld ? 'held' : 'released';
}

const DSPJOBSCDE = command({
  name: 'DSPJOBSCDE',
  title: 'Display Job Schedule Entry',
  help: 'Shows what an entry runs, when it last ran and when it next will.',
  params: NAMING,
  positional: 2,
  run(args, { session }) {
    const { name, number } = namedEntry(args, session);
    const read: DetailsView['read'] = () => entryDetails(namedEntry({ JOB: name, ENTRYNBR: number }, session));
    return new DetailsView('Display Job Schedule Entry', read, `CHGJOBSCDE JOB(${name}) ENTRYNBR(${number})`);
  },
});

const WRKJOBSCDE = command({
  name: 'WRKJOBSCDE',
  title: 'Work with Job Schedule Entries',
  help: 'Lists the jobs that run at set times. Without *JOBCTL it lists your own.',
  params: {
    JOB: param(type.orSpecial(type.name({ generic: true }), '*ALL'), {
      prompt: 'Job name',
      help: 'One name, the start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
  },
  run({ JOB }, { site, session }) {
    const rows = (): EntryRow[] =>
      visibleEntries(session)
        .filter(({ name }) => matchesGeneric(JOB, name))
        .map(entryRow);
    return new ListView(
      scheduleList,
      arrayRows(scheduleList, rows, ({ job }) => [job]),
      { changes: [site.use(Schedule).changed], empty: 'Nothing is scheduled. F6 or ADDJOBSCDE adds an entry.' },
    );
  },
});

export const SCHEDULE_COMMANDS: readonly Command[] = [
  ADDJOBSCDE,
  CHGJOBSCDE,
  DSPJOBSCDE,
  WRKJOBSCDE,
  onEntry('HLDJOBSCDE', 'Hold', 'Keeps an entry from running until it is released.', (entry, session) =>
    setHeld(entry, session, true),
  ),
  onEntry(
    'RLSJOBSCDE',
    'Release',
    'Lets a held entry run again. Runs that it missed are not made up for.',
    (entry, session) => setHeld(entry, session, false),
  ),
  onEntry('RMVJOBSCDE', 'Remove', 'Removes an entry. A job that it has already submitted stays.', (entry, { site }) => {
    site.use(Schedule).remove(entry.number);
    return 'removed';
  }),
  onEntry('SBMJOBSCDE', 'Submit', "Submits an entry's job now. Its schedule stays as it is.", (entry, session) => {
    requireRunAs(session, entry.user);
    return `submitted as job ${formatJob(session.site.use(Schedule).submit(entry))}`;
  }),
];
