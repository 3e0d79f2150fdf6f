// The program of a worker thread: runs one task at a time, and yields a value only when asked for one.
import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { explain } from '../explain.js';
import { Database } from '../store/database.js';
import type { FromWorker, Task, ToWorker } from './task.js';

const NICENESS_ADDED = 10;
const NICEST = 19;

try {
  // On Linux this is the thread's own priority, so senders and key presses get a core before any task does.
  setPriority(Math.min(NICEST, getPriority() + NICENESS_ADDED));
} catch {
  // A sandbox may forbid it, and tasks run as well without.
}

const { directory } = workerData as { directory: string };
const place = { directory, db: Database.openForReading(directory) };
let running: AsyncIterator<unknown> | undefined;

async function answer(request: ToWorker): Promise<FromWorker> {
  if (request === 'stop') {
    await running?.return?.();
    return { done: true };
  }
  if (request !== 'next') {
    const { moduleUrl, name, input } = request.start;
    const exported = (await import(moduleUrl)) as Record<string, Task<unknown, unknown> | undefined>;
    const task = exported[name];
    if (!task) throw new Error(`${moduleUrl} exports no task named ${name}`);
    running = task.run(input, place)[Symbol.asyncIterator]();
  }
  const next = await running?.next();
  return !next || next.done ? { done: true } : { value: next.value };
}

parentPort?.on('message', async (request: ToWorker) => {
  const reply = await answer(request).catch((error: unknown) => ({ failure: explain(error) }));
  parentPort?.postMessage(reply);
});
