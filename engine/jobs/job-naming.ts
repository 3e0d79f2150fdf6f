import { param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import { formatJob, type JobName } from '../core/names.js';
import { hasSpecial, identityOf, requireSpecial } from '../security/authority.js';
import { CurrentJob } from './current-job.js';
import { type Job, Jobs } from './jobs.js';

export const JOB = param(type.orSpecial(type.jobName, '*'), {
  prompt: 'Job name',
  help: 'NUMBER/USER/NAME, or as much of it as tells the job from others. * is this job.',
  default: '*',
});

/** Finds the job that a command names. Another user's needs *JOBCTL. */
export function namedJob(name: JobName | '*', session: Session): Job {
  if (name === '*') return session.use(CurrentJob).get();
  const all = session.site.use(Jobs).matching(name);
  const isOperator = hasSpecial(session, '*JOBCTL');
  const allowed = all.filter(({ user }) => isOperator || user === session.user);
  const unfinished = allowed.filter(({ endedAt }) => endedAt === null);
  const [job, other] = unfinished.length > 0 ? unfinished : allowed;
  const written = type.jobName.format(name);
  if (job && !other) return job;
  if (job) {
    throw new Failure('CPF1069', `More than one job is named ${written}.`, {
      cause: `The newest is ${formatJob(job)}.`,
      remedy: 'Give its number and user too. WRKUSRJOB lists them.',
      keyword: 'JOB',
    });
  }
  if (all.length > 0) requireSpecial(session, "work with another user's job", '*JOBCTL');
  throw new Failure('CPF1070', `Job ${written} not found.`, {
    cause: 'No job has that name, user and number.',
    remedy: 'WRKUSRJOB lists your jobs, and WRKACTJOB all that are running.',
    keyword: 'JOB',
  });
}

export function requireUnfinished(job: Job): void {
  if (job.endedAt === null) return;
  throw new Failure('CPF1362', `Job ${formatJob(job)} has ended.`, {
    cause: 'Only a job that is waiting or running can be changed, held, released or ended.',
    remedy: 'WRKJOB still shows its log and its spooled files.',
  });
}

/** A job can do all that its user can, so no one gains anything by running one as somebody else. */
export function requireRunAs(session: Session, user: string): void {
  if (user === session.user) return;
  for (const authority of ['*ALLOBJ', '*SPLCTL', ...identityOf({ site: session.site, user }).special]) {
    requireSpecial(session, `run a job as ${user}`, authority);
  }
}
