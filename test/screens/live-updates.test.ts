import { expect, test } from 'vitest';
import { LiveUpdates } from '#screens/live-updates.js';

test('screens update one at a time and in order, and one that has closed loses its turn', async () => {
  const turns = new LiveUpdates();
  const done = [];
  const [first, closed, last] = ['first', 'closed', 'last'].map((name) => () => {
    done.push(name);
    setImmediate(() => done.push('other work'));
  });
  for (const update of [first, closed, last, last]) turns.add(update);
  turns.remove(closed);
  await expect.poll(() => done).toEqual(['first', 'other work', 'last', 'other work']);
});
