/** Gives one value, and then its thread ends in the way that is asked for. */
export const dyingTask = {
  moduleUrl: import.meta.url,
  name: 'dyingTask',
  async *run(how) {
    yield 'alive';
    if (how === 'exit') process.exit(3);
    if (how === 'throw') await new Promise(() => setImmediate(() => JSON.parse('{')));
  },
};
