import { Definitions } from '../../cl/definitions/definitions.js';
import { backOff } from '../../core/clock.js';
import { explain } from '../../core/explain.js';
import { completion, counted, information, warning } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { nextAnnouncement } from '../../core/until.js';
import { RunningJobs } from '../../jobs/current-job.js';
import { exitPrograms } from '../../jobs/exit-programs.js';
import { type Job, Jobs } from '../../jobs/jobs.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { type RemoteHost, remoteHosts } from './definition.js';
import { LinkLog } from './link-log.js';
import { type Ending, type ProcessMark, runProcess } from './process.js';

/** A run that lasted this long was no failure to start. */
const STEADY = 60_000;

/** One started remote host: its job, and the loop that keeps its program running. */
export class Link {
  readonly job: Job;
  /** Aborted by ENDCCRMTH and by ENDJOB. */
  readonly ender = new AbortController();
  isRunning = false;
  restarts = 0;
  /** How the program last ended. */
  lastEnd = '';
  private readonly log: LinkLog;

  constructor(
    private readonly site: Site,
    readonly name: string,
    /** Is told of each start and end of the program. */
    private readonly changed: (process?: ProcessMark) => void,
  ) {
    this.job = site.use(Jobs).begin('batch', SYSTEM_OWNER, name, { command: `STRCCRMTH ${name}` });
    this.log = new LinkLog(site, this.job.id);
    site.use(RunningJobs).byId.set(this.job.id, { activity: 'STRCCRMTH', ender: this.ender });
  }

  private async runOnce({ attributes }: RemoteHost, signal: AbortSignal): Promise<Ending> {
    const { site, log } = this;
    const { PATH, ARGS } = site.use(Definitions).require(exitPrograms, attributes.EXITPGM).attributes;
    const input = {
      remoteHost: this.name,
      parameter: attributes.PARM,
      job: formatJob(this.job),
      restarts: this.restarts,
    };
    const ending = await runProcess({
      path: PATH,
      args: ARGS,
      input,
      signal,
      grace: attributes.ENDDLY * 1000,
      clock: site.clock,
      started: (mark) => {
        this.isRunning = true;
        log.add(information('GBR4053', `Program ${attributes.EXITPGM} started as process ${mark.pid}.`));
        this.changed(mark);
      },
      wrote: (line, isError) => log.output(line, isError),
    });
    this.isRunning = false;
    this.lastEnd = ending.how;
    this.changed();
    return ending;
  }

  /** Returns whether the last run ended well. */
  private async keepRunning(signal: AbortSignal): Promise<boolean> {
    const { site, name, log } = this;
    const jobs = site.use(Jobs);
    for (let failures = 0; !signal.aborted; this.restarts++) {
      const host = site.use(Definitions).require(remoteHosts, name);
      const { EXITPGM, RESTART, MAXDLY } = host.attributes;
      const startedAt = site.clock.elapsed();
      const { isNormal, how } = await this.runOnce(host, signal);
      if (signal.aborted) {
        log.add(information('GBR4054', `Program ${EXITPGM} was asked to end, and ${how}.`));
        break;
      }
      failures = site.clock.elapsed() - startedAt >= STEADY ? 1 : failures + 1;
      const restarts = RESTART === '*ALWAYS' || (RESTART === '*FAILURE' && !isNormal);
      const delay = backOff(failures, MAXDLY * 1000);
      const sequel = restarts ? `It starts again in ${counted(delay / 1000, 'second')}.` : 'It is not started again.';
      const message = (isNormal ? information : warning)('GBR4055', `Remote host ${name} ${how}. ${sequel}`, {
        cause: `Its program ${EXITPGM} stopped without being asked to.`,
        remedy: `DSPJOBLOG JOB(${formatJob(this.job)}) shows what it wrote.`,
      });
      log.add(message);
      // One message for a row of failures.
      if (failures === 1 && !isNormal) site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: name });
      if (!restarts) return isNormal;
      await site.clock.sleep(delay, signal);
      while (!signal.aborted && jobs.find(this.job.id)?.isHeld) await nextAnnouncement(jobs.changed, signal);
    }
    return true;
  }

  /** Resolves when the program has gone for good, and the job has ended. */
  async run(): Promise<void> {
    const { site, job, log } = this;
    let isWell = false;
    try {
      isWell = await this.keepRunning(AbortSignal.any([this.ender.signal, site.stopping]));
    } catch (error) {
      log.add(explain(error));
    }
    log.add(completion('GBR4056', `Remote host ${this.name} ended.`));
    site.use(RunningJobs).byId.delete(job.id);
    site.use(Jobs).end(job, isWell ? 'normal' : 'failed');
  }
}
