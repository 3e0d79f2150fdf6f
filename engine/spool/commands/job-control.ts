// The commands on a job that reach its spooled files too.
import { type Context, command } from '../../cl/command.js';
import { noEffect } from '../../cl/no-effect.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import { CurrentJob, RunningJobs } from '../../jobs/current-job.js';
import { JOB, namedJob, requireUnfinished } from '../../jobs/job-naming.js';
import { type Job, Jobs } from '../../jobs/jobs.js';
import { usableFiles } from '../authority.js';
import { actOnAll } from '../mass-action.js';
import { Spool } from '../spool.js';

const REQUIRED_JOB = { ...JOB, default: undefined, required: true };

function refusal(id: string, job: Job, what: string, cause: string): Failure {
  return new Failure(id, `Job ${formatJob(job)} ${what}.`, { cause, remedy: 'WRKJOB shows its status.' });
}

function controlledJob(name: Parameters<typeof namedJob>[0], { session }: Context): Job {
  const job = namedJob(name, session);
  requireUnfinished(job);
  if (job.type !== 'print') return job;
  throw refusal('GBR2413', job, 'cannot be held or ended', 'A QPRTJOB runs nothing. It only owns spooled files.');
}

/** Acts on those of a job's files that the user controls, and gives the words that say so. */
async function onFiles(
  job: Job,
  context: Context,
  event: 'hold' | 'release' | 'delete',
  outcome: string,
): Promise<string> {
  const { site, session } = context;
  const spool = site.use(Spool);
  const which = event === 'release' ? "status = 'HLD' AND extras ->> 'isHeldWithJob'" : "status <> 'SAV'";
  const conditions = [
    { sql: `job_id = ? AND ${event === 'delete' ? 'TRUE' : which}`, values: [job.id] },
    usableFiles(session, 'control'),
  ];
  const { done } = await actOnAll(conditions, context, ({ id }) => {
    spool.apply(id, event, session.user);
    if (event !== 'delete')
      spool.change(id, { extras: { isHeldWithJob: event === 'hold' || undefined } }, session.user);
  });
  return done > 0 ? ` ${counted(done, 'spooled file')} ${outcome}.` : '';
}

export const HLDJOB = command({
  name: 'HLDJOB',
  title: 'Hold Job',
  help: 'Keeps a waiting job from starting. A running job finishes its command, and waits before its next.',
  params: {
    JOB: REQUIRED_JOB,
    SPLFILE: param(type.yesOrNo, {
      prompt: 'Hold spooled files',
      help: 'With *YES the files that it has now are held too, until RLSJOB.',
      default: '*NO',
    }),
  },
  positional: 2,
  async run(args, context) {
    const { site, session, say } = context;
    const job = controlledJob(args.JOB, context);
    if (job.isHeld) throw refusal('CPF1346', job, 'is held already', 'Someone else may have held it a moment ago.');
    if (job.id === session.use(CurrentJob).peek()?.id) {
      throw refusal('GBR2414', job, 'is your own, and cannot hold itself', 'It could then never release itself.');
    }
    site.use(Jobs).setHeld(job, true);
    const files = args.SPLFILE ? await onFiles(job, context, 'hold', 'held') : '';
    const when = job.startedAt === null ? '' : ' from its next command';
    say(completion('GBR2415', `Job ${formatJob(job)} held${when}.${files}`));
  },
});

export const RLSJOB = command({
  name: 'RLSJOB',
  title: 'Release Job',
  help: 'Lets a held job run, and releases the spooled files that were held with it.',
  params: { JOB: REQUIRED_JOB },
  async run(args, context) {
    const job = controlledJob(args.JOB, context);
    if (!job.isHeld) throw refusal('CPF1349', job, 'is not held', 'It was never held, or someone has released it.');
    context.site.use(Jobs).setHeld(job, false);
    const files = await onFiles(job, context, 'release', 'released');
    context.say(completion('CPC1163', `Job ${formatJob(job)} released.${files}`));
  },
});

export const ENDJOB = command({
  name: 'ENDJOB',
  title: 'End Job',
  help: 'Takes a waiting job off the job queue, cancels what a running one is doing, or signs a terminal off.',
  params: {
    JOB: REQUIRED_JOB,
    OPTION: param(type.choice('*CNTRLD', '*IMMED'), {
      prompt: 'How to end',
      help: 'The two are the same here: the job stops at the next point where that leaves nothing half written.',
      default: '*CNTRLD',
    }),
    SPLFILE: param(type.yesOrNo, {
      prompt: 'Delete spooled files',
      help: 'With *YES the files that it has made are deleted.',
      default: '*NO',
    }),
    DELAY: noEffect('Delay time', 'a job is told to end at once'),
  },
  positional: 2,
  async run(args, context) {
    const { site, say } = context;
    const job = controlledJob(args.JOB, context);
    // The files go first, since the end of the job would let those with SCHEDULE(*JOBEND) print.
    const files = args.SPLFILE ? await onFiles(job, context, 'delete', 'deleted') : '';
    const running = site.use(RunningJobs).byId.get(job.id);
    if (running) running.ender.abort();
    else site.use(Jobs).end(job, 'cancelled');
    say(completion('CPC1231', `Job ${formatJob(job)} ${running ? 'is ending' : 'ended'}.${files}`));
  },
});
