import { bindValues } from '../cl/bind.js';
import { Commands } from '../cl/commands.js';
import { Session } from '../cl/session.js';
import { SystemValues } from '../cl/system-values.js';
import type { Cancel } from '../core/clock.js';
import { explain } from '../core/explain.js';
import { completion, type Message, warning } from '../core/messages.js';
import { formatJob } from '../core/names.js';
import type { Site } from '../core/site.js';
import { redactCommand } from '../security/audit/commands-wrapper.js';
import { Secrets } from '../security/secrets.js';
import { CurrentJob, RunningJobs } from './current-job.js';
import type { JobAttributes } from './job-attributes.js';
import { JobLogs } from './job-log.js';
import { type Job, type JobEnding, Jobs } from './jobs.js';
import { MessageQueues } from './message-queues.js';
import { QMAXACTJOB } from './system-values.js';

/** A command that is kept for later. `sealed` is the whole of it, where `text` has had a secret taken out. */
export interface StoredCommand {
  text: string;
  sealed: string | null;
}

/** Checks a command now, so that a mistake in it is not first found at night. */
export async function storeCommand(site: Site, source: string): Promise<StoredCommand> {
  const { command, written } = site.use(Commands).parse(source);
  bindValues(command.params, written);
  const text = redactCommand(site, source);
  return { text, sealed: text === source ? null : await site.use(Secrets).seal(source) };
}

export interface BatchRequest {
  name: string;
  /** Whose authority it runs with. */
  user: string;
  submittedBy: string;
  command: StoredCommand;
  attributes: JobAttributes;
  /** Is told how the job ended. */
  messageQueue: string | null;
  hold?: boolean;
  dueAt?: number;
}

/** The wall clock can jump, and a machine can sleep, so no wait for a time of day is longer than this. */
export const LONGEST_WAIT = 15 * 60_000;

const ENDINGS: Record<Exclude<JobEnding, 'normal'>, string> = {
  failed: 'ended abnormally',
  cancelled: 'was ended before it had finished',
  interrupted: 'was cut short when Greenbar stopped',
};

function endingMessage(job: Job): Message {
  const name = formatJob(job);
  if (job.ending === null || job.ending === 'normal') return completion('CPF1241', `Job ${name} completed normally.`);
  return warning('CPF1240', `Job ${name} ${ENDINGS[job.ending]}.`, {
    cause: `It ran ${job.command}. It is not run again by itself, since part of it may have been done.`,
    remedy: `DSPJOBLOG JOB(${name}) shows how far it came.`,
  });
}

/** The job queue. A submitted job is durable, and runs once: when it is due, released, and has its turn. */
export class Batch {
  private running = 0;
  private cancelTimer: Cancel | undefined;

  constructor(private readonly site: Site) {}

  /** It checks no authority. */
  submit({ name, user, command, attributes, hold, ...request }: BatchRequest): Job {
    const { db } = this.site;
    const jobs = this.site.use(Jobs);
    return db.transaction(() => {
      const job = jobs.begin('batch', user, name, { attributes, command: command.text, isQueued: true });
      db.insert('submissions', {
        job_id: job.id,
        submitted_by: request.submittedBy,
        sealed_command: command.sealed,
        message_queue: request.messageQueue,
        // Not the present time, or a clock that is set back would keep the job waiting.
        due_at: request.dueAt ?? 0,
      });
      if (hold) jobs.setHeld(job, true);
      return jobs.find(job.id) as Job;
    });
  }

  /** Shows work that is already under way as a job, which ENDJOB cancels. Whoever calls it ends the job. */
  takeOver(session: Session, name: string, ender: AbortController): Job {
    const { site } = this;
    const { user } = session;
    const job = site.db.transaction(() => {
      const { attributes } = session.use(CurrentJob);
      const command = { text: name, sealed: null };
      const queued = this.submit({ name, user, submittedBy: user, command, attributes, messageQueue: user });
      site.use(Jobs).start(queued);
      return queued;
    });
    site.use(RunningJobs).byId.set(job.id, { activity: name, ender });
    return job;
  }

  /** Runs in the transaction that ends a job. */
  ended(job: Job): void {
    const { site } = this;
    site.db.afterCommit(() => site.use(RunningJobs).byId.delete(job.id));
    const sql = 'UPDATE submissions SET sealed_command = NULL WHERE job_id = ? RETURNING message_queue';
    const queue = site.db.value<string | null>(sql, job.id);
    if (queue === undefined) return;
    const message = endingMessage(job);
    site.db.afterCommit(() => site.use(JobLogs).add(job.id, { ...message, at: site.clock.now() }));
    if (queue !== null) site.use(MessageQueues).send(message, { queue, sender: job.name, about: `job:${job.id}` });
  }

  serve(): void {
    const soon = (): void => this.dispatchSoon();
    this.site.use(Jobs).changed.listen(soon);
    this.site.use(SystemValues).changed.listen(soon);
    soon();
  }

  private dispatchSoon(): void {
    this.site.persist('Job queue', () => Promise.resolve().then(() => this.dispatch()));
  }

  private dispatch(): void {
    const { site } = this;
    const waiting = `FROM jobs JOIN submissions ON job_id = id
      WHERE type = 'batch' AND ended_at IS NULL AND started_at IS NULL AND NOT is_held`;
    this.cancelTimer?.();
    while (!site.stopping.aborted && this.running < site.use(SystemValues).get(QMAXACTJOB)) {
      const sql = `SELECT id, due_at AS dueAt, sealed_command AS sealed ${waiting} ORDER BY max(due_at, ?), id LIMIT 1`;
      const next = site.db.get<{ id: number; dueAt: number; sealed: string | null }>(sql, site.clock.now());
      if (!next) return;
      const delay = next.dueAt - site.clock.now();
      if (delay > 0) {
        this.cancelTimer = site.later('Job queue', Math.min(delay, LONGEST_WAIT), () => this.dispatchSoon());
        return;
      }
      const job = site.use(Jobs).find(next.id) as Job;
      site.use(Jobs).start(job);
      this.running++;
      site.background(`Job ${formatJob(job)}`, () =>
        this.run(job, next.sealed).finally(() => {
          this.running--;
          this.dispatchSoon();
        }),
      );
    }
  }

  private async run(job: Job, sealed: string | null): Promise<void> {
    const { site } = this;
    const session = new Session(site, { user: job.user, via: 'system' });
    const current = session.use(CurrentJob);
    current.adopt(job);
    current.isSubmitted = true;
    let ending: JobEnding = 'normal';
    try {
      // Jobs that never wait for anything must not keep key presses waiting.
      await new Promise(setImmediate);
      const source = sealed === null ? job.command : site.use(Secrets).open(sealed);
      await site.use(Commands).run(source, { site, session, signal: site.stopping, say() {}, progress() {} });
    } catch (error) {
      current.log(explain(error));
      ending = current.ender.signal.aborted ? 'cancelled' : site.stopping.aborted ? 'interrupted' : 'failed';
    }
    site.persist(`Ending job ${formatJob(job)}`, () => {
      site.use(Jobs).end(job, ending);
      session.end();
    });
  }
}
