import type { Database } from '../store/database.js';

/** What a task may touch: the database, for reading only, and the files of the data directory. */
export interface TaskPlace {
  db: Database;
  directory: string;
}

/**
 * Heavy work that can run on a worker thread. Its input and whatever it yields are copied between threads,
 * so they must be plain data. Its module must export it under `name`.
 */
export interface Task<Input, Output> {
  moduleUrl: string;
  name: string;
  run(input: Input, place: TaskPlace): AsyncIterable<Output>;
}

export type ToWorker = { start: { moduleUrl: string; name: string; input: unknown } } | 'next' | 'stop';

export type FromWorker =
  { value: unknown } | { done: true } | { failure: { id: string; text: string; cause?: string; remedy?: string } };
