import type { Context } from '../engine/cl/command.js';
import type { Session } from '../engine/cl/session.js';
import { explain } from '../engine/core/explain.js';
import { information, type Message } from '../engine/core/messages.js';
import { formatJob } from '../engine/core/names.js';
import { Batch } from '../engine/jobs/batch.js';
import { JobLogs } from '../engine/jobs/job-log.js';
import { type Job, type JobEnding, Jobs } from '../engine/jobs/jobs.js';
import { MessageQueues } from '../engine/jobs/message-queues.js';
import type { Display } from './display/display.js';

/** Work that is quicker than this shows no progress. */
const QUIET_TIME = 250;

export interface WorkPlace {
  display: Display;
  session: Session;
  tell(message: Message): void;
}

/**
 * Runs work while the display waits, with its progress on the message line. Ctrl+C cancels it. If it has a
 * `batchName`, Ctrl+Z makes it a job: the result is then nothing, and its messages go to the user's queue.
 */
export async function runLongWork<Result>(
  place: WorkPlace,
  work: (context: Context) => Promise<Result>,
  batchName?: string,
): Promise<Result | undefined> {
  const { display, session } = place;
  const { site, user } = session;
  const stopper = new AbortController();
  const cancel = (): void => stopper.abort();
  let isSentToBatch = false;
  let job: Job | undefined;
  let isShown = false;
  let progressText = 'Working';
  const show = (): void => {
    if (!isShown) return;
    display.status = `${progressText}...   Ctrl+C=Cancel${batchName ? '   Ctrl+Z=Send to batch' : ''}`;
    display.refresh();
  };
  const say = (message: Message): void => {
    if (!job) return place.tell(message);
    site.use(JobLogs).add(job.id, { ...message, at: site.clock.now() });
    site.use(MessageQueues).send(message, { queue: user, sender: job.name });
  };
  const failed = (error: unknown): JobEnding => {
    say(explain(error));
    return site.stopping.aborted ? 'interrupted' : stopper.signal.aborted ? 'cancelled' : 'failed';
  };
  const progress = (text: string): void => {
    progressText = text;
    show();
  };
  const timer = setTimeout(() => {
    isShown = true;
    show();
  }, QUIET_TIME);
  const sentToBatch = new Promise<undefined>((resolve) => {
    display.onBreak = (key) => {
      if (key === 'Interrupt') return cancel();
      if (!batchName) return;
      isSentToBatch = true;
      resolve(undefined);
    };
  });
  display.gone.addEventListener('abort', cancel);
  site.stopping.addEventListener('abort', cancel);
  const running = work({ site, session, signal: stopper.signal, say, progress }).finally(() =>
    site.stopping.removeEventListener('abort', cancel),
  );
  try {
    return await Promise.race([running, sentToBatch]);
  } finally {
    clearTimeout(timer);
    isShown = false;
    display.gone.removeEventListener('abort', cancel);
    display.onBreak = undefined;
    display.status = undefined;
    display.onActivity?.();
    if (isSentToBatch && batchName) {
      const ending = running.then((): JobEnding => 'normal', failed);
      const begun = site.use(Batch).takeOver(session, batchName, stopper);
      job = begun;
      site.background(`${batchName} in batch`, async () => site.use(Jobs).end(begun, await ending));
      place.tell(information('GBR1040', `${batchName} goes on in batch, as job ${formatJob(begun)}.`));
    }
  }
}
