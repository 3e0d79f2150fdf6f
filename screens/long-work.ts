import type { Context } from '../engine/cl/command.js';
import type { Session } from '../engine/cl/session.js';
import { explain } from '../engine/core/explain.js';
import { information, type Message } from '../engine/core/messages.js';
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
 * `batchName`, Ctrl+Z leaves it running: the result is then nothing, and its messages go to the user's queue.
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
  let isInBatch = false;
  let isShown = false;
  let progressText = 'Working';
  const show = (): void => {
    if (!isShown) return;
    display.status = `${progressText}...   Ctrl+C=Cancel${batchName ? '   Ctrl+Z=Send to batch' : ''}`;
    display.refresh();
  };
  const say = (message: Message): void =>
    isInBatch
      ? void site.use(MessageQueues).send(message, { queue: user, sender: batchName ?? '' })
      : place.tell(message);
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
      isInBatch = true;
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
    if (isInBatch) {
      site.background(`${batchName} in batch`, () => running.catch((error: unknown) => say(explain(error))));
      place.tell(information('GBR1040', `${batchName} goes on in batch. DSPMSG will show how it ended.`));
    }
  }
}
