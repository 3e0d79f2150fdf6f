import { getPriority } from 'node:os';

/** Gives the niceness of the thread that runs it. */
export const priorityTask = {
  moduleUrl: import.meta.url,
  name: 'priorityTask',
  async *run() {
    yield getPriority();
  },
};
