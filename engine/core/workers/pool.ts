import { Worker } from 'node:worker_threads';
import { cancelled, reasonOf } from '../explain.js';
import { Failure } from '../messages.js';
import type { Site } from '../site.js';
import type { FromWorker, Task, ToWorker } from './task.js';

/** Below this many bytes of input, a task takes less time than handing it to a thread. */
const SMALL_INPUT = 64 * 1024;
/** A page is garbage as soon as it is done. Left alone, V8 lets that garbage grow to 48 MB during a long task. */
const YOUNG_HEAP_MEGABYTES = 8;
const IDLE_THREADS_KEPT = 2;

export interface TaskOptions {
  /** How much the task has to read, where that is known. */
  bytes?: number;
  signal?: AbortSignal;
}

function threadDied(reason: string): Failure {
  return new Failure('GBR0013', `A worker thread ended unexpectedly: ${reason}.`, {
    cause: 'It ran out of memory or met a fault in Greenbar. Stored data is not affected.',
    remedy: 'Try again. If it recurs with the same file, report it.',
  });
}

function ask(thread: Worker, request: ToWorker, signal?: AbortSignal): Promise<FromWorker> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(cancelled());
    if (thread.threadId < 0) return reject(threadDied('it was stopped'));
    const detach = (): void => {
      thread.off('message', onMessage).off('error', onError).off('exit', onExit);
      signal?.removeEventListener('abort', onAbort);
    };
    const fail = (failure: Failure): void => {
      detach();
      reject(failure);
    };
    const onMessage = (reply: FromWorker): void => {
      detach();
      resolve(reply);
    };
    const onError = (error: Error): void => fail(threadDied(reasonOf(error)));
    const onExit = (code: number): void => fail(threadDied(`exit code ${code}`));
    const onAbort = (): void => fail(cancelled());
    thread.on('message', onMessage).on('error', onError).on('exit', onExit);
    signal?.addEventListener('abort', onAbort);
    thread.postMessage(request);
  });
}

/**
 * Runs tasks off the main thread, so that a key press never waits for one. Every running task has a thread of
 * its own: with a fixed number, a few stalled printers would hold up every other conversion.
 */
export class Workers {
  private readonly idle: Worker[] = [];

  constructor(private readonly site: Site) {
    site.stopping.addEventListener('abort', () => {
      for (const thread of this.idle.splice(0)) void thread.terminate();
    });
  }

  /** The task's values. Bytes that cross from a thread arrive as Uint8Array, not as Buffer. */
  async *run<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    options: TaskOptions = {},
  ): AsyncGenerator<Output> {
    const { bytes = Number.POSITIVE_INFINITY, signal } = options;
    if (bytes > SMALL_INPUT) return yield* this.runOnThread(task, input, signal);
    for await (const value of task.run(input, this.site)) {
      if (signal?.aborted) throw cancelled();
      yield value;
    }
  }

  private async *runOnThread<Input, Output>(
    { moduleUrl, name }: Task<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): AsyncGenerator<Output> {
    const thread = this.idle.pop() ?? this.startThread();
    thread.ref();
    let pending = ask(thread, { start: { moduleUrl, name, input } }, signal);
    let isDone = false;
    try {
      for (;;) {
        const reply = await pending;
        isDone = 'done' in reply;
        if ('done' in reply) return;
        if ('failure' in reply) {
          const { id, text, cause = '', remedy = '' } = reply.failure;
          throw new Failure(id, text, { cause, remedy });
        }
        // Asking now lets the thread make the next value while this one is used.
        pending = ask(thread, 'next', signal);
        pending.catch(() => {});
        yield reply.value as Output;
      }
    } finally {
      // A thread that has finished is free at once, or a task that follows would wait for another to start.
      if (!isDone || !this.keep(thread)) void this.retire(thread, pending);
    }
  }

  private startThread(): Worker {
    const thread = new Worker(new URL('./thread.js', import.meta.url), {
      workerData: { directory: this.site.directory },
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    });
    // An error between two questions would otherwise end the process. The next question reports it.
    thread.on('error', () => {});
    // One that dies while it is idle must not cost the next task.
    return thread.on('exit', () => {
      if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    });
  }

  private keep(thread: Worker): boolean {
    if (this.idle.length >= IDLE_THREADS_KEPT || this.site.stopping.aborted) return false;
    thread.unref();
    this.idle.push(thread);
    return true;
  }

  private async retire(thread: Worker, pending: Promise<FromWorker>): Promise<void> {
    thread.unref();
    try {
      await pending;
      await ask(thread, 'stop');
      if (this.keep(thread)) return;
    } catch {
      // A thread that failed or was cancelled in mid-task is not used again.
    }
    await thread.terminate();
  }
}
